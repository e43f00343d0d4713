"""A theory's clauses as terms, and what can be read off their call graph."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Literal, NamedTuple

from zenith.logic.formulas import (
    BUILTIN_MODES,
    CUT,
    EQUALS,
    FALSE,
    TRUE,
    calls,
    conditional,
    conjoin,
    conjuncts,
    disjoin,
    equation,
    has_cut,
    is_choice,
    subgoals,
)
from zenith.logic.terms import (
    CONS,
    Indicator,
    Term,
    Var,
    arguments,
    indicator,
    is_ground,
    renaming,
    substitute,
    subterms,
    variables,
)
from zenith.logic.unify import clash, unify

_TRAVERSALS = ("maplist", "foldl", "include", "exclude", "partition")


class Clause(NamedTuple):
    head: Term
    body: Term
    line: int = 0


class TableModes(NamedTuple):
    """Moded tabling, which keeps one answer for each binding of the other arguments."""

    operation: str
    """`max` or `min`, or `other` for any other way to choose or combine the answers."""
    positions: tuple[int, ...]
    """The arguments that have a mode."""


Strategy = Literal["plain", "tabled", "committed"] | TableModes
"""How Prolog runs a predicate. Rules written with `=>` commit to the first clause that matches."""


@dataclass(frozen=True)
class Rules:
    """The clauses of a theory, with its declarations about them.

    A mode is a string with a character an argument: `+` must be bound, and the others need not.
    """

    clauses: Mapping[Indicator, Sequence[Clause]]
    fluents: frozenset[Indicator]
    operational: frozenset[Indicator] = frozenset()
    modes: Mapping[Indicator, Sequence[str]] = field(default_factory=dict)
    determinate: Mapping[Indicator, Sequence[str]] = field(default_factory=dict)
    supplied: frozenset[Indicator] = frozenset()
    """The predicates that Zenith derived, and that the theory knows nothing of."""
    evaluations: Mapping[Indicator, Strategy] = field(default_factory=dict)
    """The strategy of each predicate that Prolog does not run plainly."""
    written: Mapping[Indicator, Sequence[Clause]] = field(default_factory=dict)
    """The theory's own clauses, if `clauses` holds their normal form."""
    called: Mapping[Indicator, Sequence[Clause]] = field(default_factory=dict)
    """What a call runs, for an operator whose answers depend on what the call binds.

    Its `clauses` say instead what Zenith's own call, with the second argument unbound, would give.
    """

    def defines(self, goal: Term) -> bool:
        return indicator(goal) in self.clauses or self.is_fluent(goal)

    def is_fluent(self, goal: Term) -> bool:
        return indicator(goal) in self.fluents

    def is_listed(self, goal: Term) -> bool:
        """Whether the goal's clauses are all ground facts."""
        return indicator(goal) in self._listed

    def is_tabled(self, goal: Term) -> bool:
        """Whether the goal gives each answer once, however many proofs the answer has."""
        return self.evaluations.get(indicator(goal), "plain") not in ("plain", "committed")

    def table_modes(self, goal: Term) -> TableModes | None:
        evaluation = self.evaluations.get(indicator(goal))
        return evaluation if isinstance(evaluation, TableModes) else None

    def prunes_answers(self, goal: Term) -> bool:
        """Whether a call of the theory's own predicate may give less than its `definition`."""
        is_whole = self.is_disjunctive(goal) and indicator(goal) not in self.called
        return indicator(goal) in self.clauses and not is_whole

    def is_disjunctive(self, goal: Term) -> bool:
        """Whether the goal means the disjunction of its clauses: none cuts, or has table modes."""
        return indicator(goal) in self._disjunctive

    def may_choose(self, formula: Term) -> bool:
        """Whether a formula may keep only some of a goal's answers, as a condition does."""
        return self._chooses(formula) or not self._choosing.isdisjoint(self.reached(formula))

    def structural_arguments(self, goal: Term) -> list[Term]:
        """The arguments that the goal's recursion takes apart, such as a list.

        Left unbound, they would be built instead, without end.
        """
        return [arguments(goal)[i] for i in self._structural.get(indicator(goal), ())]

    def is_static(self, formula: Term) -> bool:
        """Whether the formula has the same answers in every state."""
        return self._changing.isdisjoint(self._callees(formula))

    def is_recursive(self, goal: Term) -> bool:
        return indicator(goal) in self._reachable.get(indicator(goal), ())

    def reached(self, formula: Term) -> set[Indicator]:
        """The theory's predicates that a formula may call, in any number of steps."""
        direct = set(self._callees(formula))
        return direct.union(*(self._reachable.get(callee, ()) for callee in direct))

    def recursions(self, goal: Term) -> list[Indicator]:
        """The recursive predicates that a goal may reach, those that read the state first."""
        reached = self._reachable.get(indicator(goal), set())
        recursive = (each for each in sorted(reached) if each in self._reachable.get(each, ()))
        return sorted(recursive, key=lambda each: each not in self._changing)

    def is_base_case(self, goal: Term, body: Term) -> bool:
        """Whether one body of a recursive goal never leads back to it."""
        return not any(
            indicator(goal) == callee or indicator(goal) in self._reachable.get(callee, ())
            for callee in self._callees(body)
        )

    def is_derived(self, goal: Term) -> bool:
        """Whether the goal depends on the state and means the disjunction of its clauses."""
        is_changing = indicator(goal) in self._changing or self._takes_changing_closure(goal)
        return is_changing and indicator(goal) in self.clauses and not self.prunes_answers(goal)

    def is_transparent(self, goal: Term) -> bool:
        """Whether a transformation may replace the goal with its clauses."""
        is_open = indicator(goal) in self.clauses and indicator(goal) not in self.operational
        return is_open and not self.prunes_answers(goal)

    def is_formula(self, term: Term) -> bool:
        """Whether a term calls only what a formula may: the theory, and harmless built-ins."""
        return all(self.defines(goal) or indicator(goal) in BUILTIN_MODES for goal in calls(term))

    def definition(self, goal: Term) -> list[Term]:
        """The body of each clause that fits the goal, after the equations that its head implies."""
        return _bodies(self.clauses.get(indicator(goal), ()), goal)

    def as_called(self, goal: Term) -> list[Term]:
        """Like `definition`, but for an operator it is what this very call would run."""
        clauses = self.called.get(indicator(goal))
        return self.definition(goal) if clauses is None else _bodies(clauses, goal)

    def as_written(self, goal: Term) -> list[Term]:
        """Like `definition`, with the theory's own clauses."""
        clauses = self.written.get(indicator(goal)) if indicator(goal) in self.rewritten else None
        return self.definition(goal) if clauses is None else _bodies(clauses, goal)

    def as_formula(self, goal: Term) -> Term | None:
        """The written clauses as one formula, where a clause with one cut is an if-then-else."""
        if indicator(goal) in self.evaluations or indicator(goal) not in self.clauses:
            return None
        formula: Term = FALSE
        for goals in map(conjuncts, reversed(self.as_written(goal))):
            at = goals.index(CUT) if CUT in goals else 0
            before, after = conjoin(goals[:at]), conjoin(goals[at + (CUT in goals) :])
            if has_cut(before) or has_cut(after):
                return None
            formula = (
                conditional(before, after, formula) if CUT in goals else disjoin([after, formula])
            )
        return formula

    def steadfast(self, operator: Term) -> Term:
        """A call of an operator, as a formula that its second argument only filters."""
        return (
            disjoin(self.definition(operator)) if indicator(operator) in self.called else operator
        )

    @cached_property
    def rewritten(self) -> frozenset[Indicator]:
        """The predicates whose normal form differs from their own clauses."""
        differing = (
            name for name, own in self.written.items() if self.clauses[name][: len(own)] != own
        )
        return frozenset(differing)

    def _callees(self, formula: Term) -> Iterator[Indicator]:
        for goal in calls(formula):
            if self.defines(goal):
                yield indicator(goal)
                if indicator(goal) in self._higher_order:
                    yield from self._mentioned(goal)
            elif indicator(goal) not in BUILTIN_MODES:
                yield from self._mentioned(goal)

    def _mentioned(self, goal: Term) -> Iterator[Indicator]:
        """What a library predicate such as `maplist/2` might call: whatever it names."""
        is_call = indicator(goal)[0] == "call" and arguments(goal)
        if isinstance(arguments(goal)[0] if is_call else goal, Var):
            yield from self.fluents
        names = {indicator(part)[0] for part in subterms(*arguments(goal))}
        yield from (known for known in (*self.clauses, *self.fluents) if known[0] in names)

    def _chooses(self, formula: Term) -> bool:
        return not self.is_formula(formula) or any(map(is_choice, subgoals(formula)))

    @cached_property
    def _choosing(self) -> frozenset[Indicator]:
        return frozenset(
            name
            for name, clauses in self.clauses.items()
            if name not in self._disjunctive or any(self._chooses(c.body) for c in clauses)
        ).union(self.rewritten)

    def _takes_changing_closure(self, goal: Term) -> bool:
        return indicator(goal) in self._higher_order and not self.is_static(goal)

    @cached_property
    def _higher_order(self) -> set[Indicator]:
        """The predicates whose arguments may end up as the closure of a library's traversal."""
        passing = [
            (name, goal, set(variables(head)))
            for name, clauses in self.clauses.items()
            for head, body, _ in clauses
            for goal in calls(body)
            if goal != TRUE
        ]
        found = {
            name
            for name, goal, own in passing
            if indicator(goal)[0] in _TRAVERSALS and own.intersection(arguments(goal)[:1])
        }
        while new := {
            name
            for name, goal, own in passing
            if indicator(goal) in found and name not in found and own.intersection(arguments(goal))
        }:
            found |= new
        return found

    @cached_property
    def _reachable(self) -> dict[Indicator, set[Indicator]]:
        # Prolog runs the written clauses, which may call what their normal form has dropped.
        direct = {
            caller: {
                callee
                for clause in (
                    *clauses,
                    *(self.written[caller] if caller in self.rewritten else ()),
                )
                for callee in self._callees(clause.body)
            }
            for caller, clauses in self.clauses.items()
        }
        return reachable(direct)

    @cached_property
    def _changing(self) -> frozenset[Indicator]:
        readers = (caller for caller, callees in self._reachable.items() if callees & self.fluents)
        return self.fluents.union(readers)

    @cached_property
    def _listed(self) -> frozenset[Indicator]:
        return frozenset(
            name
            for name in self._disjunctive
            if all(c.body == TRUE and is_ground(c.head) for c in self.clauses[name])
        )

    @cached_property
    def _disjunctive(self) -> frozenset[Indicator]:
        """The predicates that mean the disjunction of their clauses."""
        return frozenset(
            name
            for name, clauses in {**self.clauses, **self.called}.items()
            for how in [self.evaluations.get(name, "plain")]
            if how in ("plain", "tabled") or (how == "committed" and name in self.rewritten)
            if not any(has_cut(clause.body) for clause in clauses)
        )

    @cached_property
    def _structural(self) -> dict[Indicator, list[int]]:
        recursive = (name for name, callees in self._reachable.items() if name in callees)
        return {
            name: sorted({i for clause in self.clauses[name] for i in self._shrinking(clause)})
            for name in recursive
        }

    def _shrinking(self, clause: Clause) -> Iterator[int]:
        """The positions in the head of which a recursive call gets a proper part."""
        goals, name = calls(clause.body), indicator(clause.head)
        recursive = [goal for goal in goals if name in self._reachable.get(indicator(goal), ())]
        equations = [arguments(goal) for goal in goals if indicator(goal) == EQUALS]
        for sides, call in product([(TRUE, TRUE), *equations], recursive):
            unifier = unify(*sides) or {}
            passed = _depths(*arguments(substitute(call, unifier)))
            for position, argument in enumerate(arguments(substitute(clause.head, unifier))):
                # Between two predicates, `p(X-Y) :- q(X, Y)` more often unwraps than recurses.
                may_recurse = indicator(call) == name or indicator(argument) == (CONS, 2)
                own = _depths(argument).items()
                if may_recurse and any(passed.get(v, depth) < depth for v, depth in own):
                    yield position


def _bodies(clauses: Sequence[Clause], goal: Term) -> list[Term]:
    bodies = []
    own = variables(goal)
    for clause in clauses:
        if clash(clause.head, goal):
            continue
        apart = renaming(variables(clause.head, clause.body))
        unifier = unify(substitute(clause.head, apart), goal)
        if unifier is not None:
            equations = [equation(v, unifier[v]) for v in own if v in unifier]
            body = substitute(substitute(clause.body, apart), unifier)
            bodies.append(conjoin([*equations, body]))
    return bodies


def _depths(*terms: Term) -> dict[Var, int]:
    """How deep in the terms each variable lies, at its deepest."""
    depths: dict[Var, int] = {}
    level, depth = list(terms), 0
    while level:
        depths |= {term: depth for term in level if isinstance(term, Var)}
        level, depth = [argument for term in level for argument in arguments(term)], depth + 1
    return depths


def reachable(direct: Mapping[Indicator, set[Indicator]]) -> dict[Indicator, set[Indicator]]:
    """A call graph's transitive closure: all that each predicate calls in one or more steps."""
    closure = {}
    for caller, callees in direct.items():
        seen, frontier = set(callees), callees
        while frontier:
            frontier = {callee for each in frontier for callee in direct.get(each, ())} - seen
            seen |= frontier
        closure[caller] = seen
    return closure
