"""Relaxed reachability: what a game might reach if no negation of a changing literal failed."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from zenith.errors import TooLargeError
from zenith.gdl.description import Description
from zenith.gdl.kif import BECOMES, DOES, TRUE, atom_of, body_atoms, is_frame_rule
from zenith.gdl.program import goal, load_program
from zenith.gdl.recursion import needs_table
from zenith.gdl.worklist import saturate
from zenith.logic.formulas import conjoin, conjuncts, negated
from zenith.logic.rules import Clause
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    make_list,
    struct,
    variables,
)

_ANSWER = Var("Answer")


class Relaxation:
    """Runs the relaxed rules to their fixpoint. Past its inferences, it raises `TooLargeError`."""

    def __init__(self, description: Description, inferences: int, *, sliced: bool) -> None:
        """If `sliced`, a changing rule keeps little more than what binds its head."""
        self._description, self._inferences, self._sliced = description, inferences, sliced
        # A rule that only keeps a fluent reaches nothing new.
        self._rules = [self._relaxed(r) for r in description.rules if not is_frame_rule(r)]
        self._producers = [rule for rule in self._rules if indicator(rule.head) in BECOMES]
        clauses = [(goal(rule.head), self._projected(rule)) for rule in self._rules]
        for number, rule in enumerate(self._producers):
            fact = goal(struct(BECOMES[indicator(rule.head)][0], *arguments(rule.head)))
            clauses.append((struct("gdl produces", number, fact), self._projected(rule)))
        tabled = [
            relation
            for relation in description.reaches
            if description.depends(relation, TRUE, DOES) or needs_table(description, relation)
        ]
        self._module = load_program(description, clauses, tabled, Path(__file__).with_suffix(".pl"))

    def fluents(self, seeds: Sequence[Term]) -> list[Term]:
        """The least fixpoint that has the seeds, which save the rounds that would reach them."""
        given = [(goal(struct(TRUE[0], seed)),) for seed in seeds]
        adding = struct("add", make_list([_ANSWER]), fresh("Kind"))
        self._module.solve(adding, (), [_ANSWER], given)
        saturate([self._reads(rule) for rule in self._producers], self._grow)
        return self.answers(_ANSWER, struct(TRUE[0], _ANSWER))

    def answers(self, template: Term, atom: Term) -> list[Term]:
        """The template for each way in which an atom might hold, at the fixpoint."""
        return self._ask("answer", template, goal(atom))

    def _grow(self, rule: int) -> list[Term]:
        return self._ask("grow", rule)

    def _ask(self, name: str, *inputs: Term) -> list[Term]:
        left, answer = max(1, self._inferences - self._module.inferences), fresh("Answer")
        found = [
            each for (each,) in self._module.findall(struct(name, *inputs, left, answer), answer)
        ]
        if found == ["gdl unfinished"]:
            raise TooLargeError("relaxed reachability takes too long")
        return found

    def _reads(self, rule: Clause) -> Iterable[Term]:
        """The kinds of fact that a rule reads, in any number of steps."""
        called = set(map(indicator, body_atoms(rule)))
        called = called.union(*(self._description.reaches[each] for each in called))
        for each in (rule, *(each for each in self._rules if indicator(each.head) in called)):
            for atom in body_atoms(each):
                if indicator(atom) == TRUE:
                    yield struct("/", *indicator(arguments(atom)[0]))
                elif indicator(atom) == DOES:
                    yield DOES[0]

    def _relaxed(self, rule: Clause) -> Clause:
        kept = [each for each in conjuncts(rule.body) if not self._denies_change(each)]
        if self._sliced and self._description.depends(indicator(rule.head), TRUE, DOES):
            kept = self._slice(rule.head, kept)
        return rule._replace(body=conjoin(kept))

    def _slice(self, head: Term, literals: list[Term]) -> list[Term]:
        """The backward slice: the literals that bind the head's variables, and cheap tests."""
        needed, binders = set(variables(head)), []
        for at, literal in reversed(list(enumerate(literals))):
            if needed.intersection(variables(literal)).difference(variables(*literals[:at])):
                binders.append(literal)
                needed.update(variables(literal))
        return [
            literal
            for literal in literals
            if literal in binders
            or (self._description.is_lookup(atom_of(literal)) and needed >= {*variables(literal)})
        ]

    def _denies_change(self, literal: Term) -> bool:
        is_changing = self._description.depends(indicator(atom_of(literal)), TRUE, DOES)
        return negated(literal) is not None and is_changing

    def _projected(self, rule: Clause) -> Term:
        """A rule's body, which goes on only once for each binding of the variables still needed."""
        literals = conjuncts(rule.body)
        # A cut must not reach into a table that is still being filled.
        may_cut = not self._description.is_recursive(indicator(rule.head))
        goals: list[Term] = []
        live: set[Var] = set()
        for at, literal in enumerate(literals):
            if may_cut and set(variables(rule.head)) <= live:
                return conjoin([*goals, struct("once", conjoin(map(goal, literals[at:])))])
            goals.append(goal(literal))
            bound = live.union(variables(literal))
            needed = [v for v in variables(rule.head, *literals[at + 1 :]) if v in bound]
            if len(live := set(needed)) < len(bound) and at + 1 < len(literals):
                trie = fresh("Trie")
                goals = [
                    struct("trie_new", trie),
                    *goals,
                    struct("trie_insert", trie, make_list(needed)),
                ]
        return conjoin(goals)
