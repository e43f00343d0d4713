"""Relaxed reachability: what a game might reach if no negation of a changing literal failed."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from zenith.errors import TooLargeError
from zenith.gdl.description import Description
from zenith.gdl.domains import Domains, members, size
from zenith.gdl.kif import BECOMES, DOES, INIT, NEXT, TRUE, atom_of, body_atoms, is_frame_rule
from zenith.gdl.program import goal, load_program
from zenith.gdl.recursion import needs_table
from zenith.gdl.worklist import saturate
from zenith.logic.formulas import conjoin, conjuncts, negated
from zenith.logic.rules import Clause
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    make_list,
    skeleton,
    struct,
    variables,
)

_ANSWER = Var("Answer")
_FEW_ATOMS = 100


class Relaxation:
    """Runs the relaxed rules to their fixpoint. Past its inferences, it raises `TooLargeError`."""

    def __init__(
        self, description: Description, inferences: int, coarse: Domains | None = None
    ) -> None:
        """With `coarse` domains, the changing rules are sliced, or give way to those domains."""
        self._description, self._inferences, self._coarse = description, inferences, coarse
        self._direct_reads: dict[Indicator, set[Term]] = defaultdict(set)
        for rule in description.rules:
            self._direct_reads[indicator(rule.head)].update(*map(_kinds, body_atoms(rule)))
        self._rigid = _rigid_families(description)
        rules = [rule for relation in description.reaches for rule in self._rules(relation)]
        self._producers = [rule for rule in rules if indicator(rule.head) in BECOMES]
        self._producers.sort(key=lambda rule: indicator(rule.head) != INIT)
        clauses = [(goal(rule.head), self._projected(rule)) for rule in rules]
        for number, rule in enumerate(self._producers):
            fact = goal(struct(BECOMES[indicator(rule.head)][0], *arguments(rule.head)))
            clauses.append((struct("gdl produces", number, fact), self._projected(rule)))
        tabled = [
            relation
            for relation in description.reaches
            if description.depends(relation, TRUE, DOES) or needs_table(description, relation)
        ]
        self._module = load_program(description, clauses, tabled, Path(__file__).with_suffix(".pl"))

    def fluents(self, seeds: Iterable[Term]) -> list[Term]:
        """The least fixpoint that has the seeds, which save the rounds that would reach them."""
        atoms = (struct(TRUE[0], seed) for seed in seeds)
        given = [(goal(atom),) for atom in atoms if self._rigid.isdisjoint(_kinds(atom))]
        adding = struct("add", make_list([_ANSWER]), fresh("Kind"))
        self._module.solve(adding, (), [_ANSWER], given)
        saturate([self._reads(body_atoms(rule)) for rule in self._producers], self._grow)
        return self.answers(_ANSWER, struct(TRUE[0], _ANSWER))

    def answers(self, template: Term, atom: Term) -> list[Term]:
        """The template for each way in which an atom might hold, at the fixpoint."""
        return self._ask("answer", template, goal(atom))

    def _grow(self, rule: int) -> list[Term]:
        return self._ask("grow", rule)

    def _ask(self, name: str, *inputs: Term) -> list[Term]:
        left, answer = self._inferences - self._module.inferences, fresh("Answer")
        question = struct(name, *inputs, left, answer)
        found = [each for (each,) in self._module.findall(question, answer)]
        if found == ["gdl unfinished"]:
            raise TooLargeError("relaxed reachability takes too long")
        return found

    def _reads(self, atoms: list[Term]) -> set[Term]:
        """The kinds of fact that some atoms read, in any number of steps."""
        called = set(map(indicator, atoms))
        called = called.union(*(self._description.reaches[each] for each in called))
        return {kind for atom in atoms for kind in _kinds(atom)}.union(
            *(self._direct_reads.get(relation, ()) for relation in called)
        )

    def _rules(self, relation: Indicator) -> list[Clause]:
        rules, general = self._description.defining(relation), skeleton(relation)
        if self._coarse and rules and relation not in BECOMES and self._is_changing(general):
            atoms = self._coarse.values(general, [general])
            if size(atoms) <= _FEW_ATOMS:
                return [Clause(atom, conjoin([])) for atom in members(atoms)]
        # A rule that only keeps a fluent reaches nothing new.
        return [self._relaxed(rule) for rule in rules if not is_frame_rule(rule)]

    def _relaxed(self, rule: Clause) -> Clause:
        kept = [each for each in conjuncts(rule.body) if not self._denies_change(each)]
        if self._coarse and self._is_changing(rule.head):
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
            or (self._is_cheap(atom_of(literal)) and needed.issuperset(variables(literal)))
        ]

    def _is_cheap(self, atom: Term) -> bool:
        return self._description.is_lookup(atom) or not self._is_changing(atom)

    def _denies_change(self, literal: Term) -> bool:
        return negated(literal) is not None and self._is_changing(atom_of(literal))

    def _is_changing(self, atom: Term) -> bool:
        """Whether a move might change an atom. Any other is kept exact, so it can be denied."""
        return not self._reads([atom]) <= self._rigid

    def _projected(self, rule: Clause) -> Term:
        """A rule's body, which goes on only once for each binding of the variables still needed."""
        literals = conjuncts(rule.body)
        # A cut must not reach into a table that is still being filled.
        may_cut = not self._description.is_recursive(indicator(rule.head))
        goals: list[Term] = []
        live: set[Var] = set()
        for at, literal in enumerate(literals):
            if may_cut and live.issuperset(variables(rule.head)):
                rest = (_counted(literals, later) for later in range(at, len(literals)))
                return conjoin([*goals, struct("once", conjoin(rest))])
            goals.append(_counted(literals, at))
            bound = live.union(variables(literal))
            needed = [v for v in variables(rule.head, *literals[at + 1 :]) if v in bound]
            if len(live := set(needed)) < len(bound) and at + 1 < len(literals):
                trie = fresh("Trie")
                is_new = struct("trie_insert", trie, make_list(needed))
                goals = [struct("trie_new", trie), *goals, is_new]
        return conjoin(goals)


def _counted(literals: list[Term], at: int) -> Term:
    """A literal's goal, after a test of the limit if it begins a loop within another."""
    earlier = set(variables(*literals[:at]))
    is_nested = earlier and not earlier.issuperset(variables(literals[at]))
    return conjoin(["in_time", goal(literals[at])]) if is_nested else goal(literals[at])


def _kinds(atom: Term) -> list[Term]:
    """The kind of fact that an atom reads directly, as the Prolog names it, if it reads one."""
    if indicator(atom) == TRUE:
        return [struct("/", *indicator(arguments(atom)[0]))]
    return [DOES[0]] if indicator(atom) == DOES else []


def _rigid_families(description: Description) -> set[Term]:
    """The fluents, such as walls, that always stay as they start: each rule just keeps them all."""
    kept: set[Term] = set()
    changed: set[Term] = set()
    for rule in description.defining(NEXT):
        (fluent,) = arguments(rule.head)
        keeps_all = rule.body == struct(TRUE[0], fluent) and variables(fluent) == arguments(fluent)
        (kept if keeps_all else changed).update(_kinds(struct(TRUE[0], fluent)))
    return kept - changed
