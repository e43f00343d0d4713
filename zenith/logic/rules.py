"""A theory's clauses as terms, and what can be read off their call graph."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from zenith.logic.formulas import BUILTIN_MODES, TRUE, calls, conjoin, equation
from zenith.logic.graphs import reachable
from zenith.logic.terms import (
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


class Clause(NamedTuple):
    head: Term
    body: Term
    line: int = 0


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

    def defines(self, goal: Term) -> bool:
        return indicator(goal) in self.clauses or self.is_fluent(goal)

    def is_fluent(self, goal: Term) -> bool:
        return indicator(goal) in self.fluents

    def is_listed(self, goal: Term) -> bool:
        """Whether the goal's clauses are all ground facts."""
        return indicator(goal) in self._listed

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
        return indicator(goal) in self._changing and indicator(goal) in self._uncut

    def is_transparent(self, goal: Term) -> bool:
        """Whether a transformation may replace the goal with its clauses."""
        bodies = (clause.body for clause in self.clauses.get(indicator(goal), ()))
        is_open = indicator(goal) in self._uncut and indicator(goal) not in self.operational
        return is_open and all(map(self.is_formula, bodies))

    def is_formula(self, term: Term) -> bool:
        """Whether a term calls only what a formula may: the theory, and harmless built-ins."""
        return all(self.defines(goal) or indicator(goal) in BUILTIN_MODES for goal in calls(term))

    def definition(self, goal: Term) -> list[Term]:
        """The body of each clause that fits the goal, after the equations that its head implies."""
        bodies = []
        own = variables(goal)
        for clause in self.clauses.get(indicator(goal), ()):
            if clash(clause.head, goal):
                continue
            apart = renaming(variables(clause.head, clause.body))
            unifier = unify(substitute(clause.head, apart), goal)
            if unifier is not None:
                equations = [equation(v, unifier[v]) for v in own if v in unifier]
                body = substitute(substitute(clause.body, apart), unifier)
                bodies.append(conjoin([*equations, body]))
        return bodies

    def _callees(self, formula: Term) -> Iterator[Indicator]:
        for goal in calls(formula):
            if self.defines(goal):
                yield indicator(goal)
            elif indicator(goal) not in BUILTIN_MODES:
                yield from self._mentioned(goal)

    def _mentioned(self, goal: Term) -> Iterator[Indicator]:
        """What a library predicate such as `maplist/2` might call: whatever it names."""
        if isinstance(goal, Var) or indicator(goal)[0] == "call":
            yield from self.fluents
        names = {indicator(part)[0] for part in subterms(*arguments(goal))}
        yield from (known for known in (*self.clauses, *self.fluents) if known[0] in names)

    @cached_property
    def _reachable(self) -> dict[Indicator, set[Indicator]]:
        direct = {
            caller: {callee for clause in clauses for callee in self._callees(clause.body)}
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
            for name, clauses in self.clauses.items()
            if all(clause.body == TRUE and is_ground(clause.head) for clause in clauses)
        )

    @cached_property
    def _uncut(self) -> frozenset[Indicator]:
        return frozenset(
            name
            for name, clauses in self.clauses.items()
            if not any("!" in calls(clause.body) for clause in clauses)
        )
