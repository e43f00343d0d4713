"""The goals that are compiled to one relation, a table, which serves all their callers."""

from collections.abc import Callable, Iterator, Sequence, Set
from contextlib import AbstractContextManager, contextmanager
from copy import copy

from zenith.engine.frontend.builtins import Builtins
from zenith.engine.frontend.calls import Call
from zenith.engine.frontend.goals import among
from zenith.engine.frontend.registers import RegisterAccess
from zenith.engine.frontend.tabling import Tabling
from zenith.engine.relations.algebra import Algebra, TooManyRowsError
from zenith.engine.relations.relation import COMPUTED, Relation, empty, unit
from zenith.engine.states.layout import Layout
from zenith.logic.formulas import conjoin, equation
from zenith.logic.terms import Term, Var, arguments, indicator, variables, variant


class Tables:
    """The tables of static predicates, fluents and derived predicates."""

    def __init__(
        self,
        layout: Layout,
        algebra: Algebra,
        solve: Callable[[Term, Relation, Sequence[Var]], Relation],
        possible: Set[Term] | None,
    ) -> None:
        """`solve` is the compiler. If `possible` is given, no other fluent ever holds."""
        self.builtins = Builtins(layout.theory, algebra)
        self.registers = RegisterAccess(layout, algebra)
        self._layout, self._algebra, self._solve, self._possible = layout, algebra, solve, possible
        self._theory, self._rules = layout.theory, layout.theory.rules
        self._tablings = {by_cases: Tabling(algebra) for by_cases in (False, True)}
        self._too_large: dict[tuple[Term, bool], TooManyRowsError] = {}
        self._by_cases = False
        self._calculated: Set[Var] = frozenset()
        """The variables that the goals around the present one would like as numbers."""

    def begin(self, numeric: Set[Var], *, by_cases: bool) -> None:
        """Start an attempt at a formula. An attempt `by_cases` reads no register as a number."""
        self._by_cases, self._calculated = by_cases, numeric
        if self._algebra.effort.budget is None:
            self._too_large.clear()

    def running(self, goals: Sequence[Term]) -> AbstractContextManager[None]:
        """A scope for running the first goal, in which the others' need of numbers is known."""
        return self._calculating(self.registers.calculated(goals, self._calculated))

    def closed(self) -> AbstractContextManager[None]:
        """A scope, such as a negation, that needs complete tables."""
        return self._tablings[self._by_cases].closed()

    def is_tabulable(self, goal: Term) -> bool:
        if not self._rules.defines(goal) or not self._theory.modes.is_relation(goal):
            return False
        if self._rules.is_static(goal):
            return self.builtins.has_facts(goal)
        return self._rules.is_fluent(goal) or self._rules.is_derived(goal)

    def size(self, goal: Term) -> int:
        """How many answers a fluent or a static table might have. It is 0 for any other goal."""
        if not self.is_tabulable(goal) or self._rules.is_derived(goal):
            return 0
        if self._rules.is_static(goal):
            return len(self._theory.answers(goal) or ())
        return self._tablings[self._by_cases].relation(goal, self._derive).size()

    def joined(
        self, goals: Sequence[Term], relation: Relation, needed: Sequence[Var]
    ) -> Relation | None:
        """The relation joined with the first goal's table, or None if that is too large to make."""
        kinds = dict(zip(relation.columns, relation.kinds, strict=True))
        goal, kept = goals[0], (*relation.columns, *needed)
        if self._rules.is_static(goal):
            # Packing a table as its neighbours are packed saves a row for each coordinate.
            table = self.builtins.facts(goal, self._layout.axes_of(goals[1:]) | kinds)
        else:
            try:
                table = self._table(self._call(goal, kinds, kept))
            except TooManyRowsError:
                is_bound = self._rules.is_derived(goal) and among(relation.columns, variables(goal))
                if not is_bound or self._algebra.allowance < 0:
                    raise
                return None
        return self._algebra.join(
            relation, self._algebra.project(table, among(table.columns, kept))
        )

    def _call(self, goal: Term, kinds: dict[Var, int], needed: Sequence[Var]) -> Term:
        calculated = {variable for variable in self._calculated if variable not in kinds}
        calculated.update(column for column, kind in kinds.items() if kind == COMPUTED)
        numeric = [] if self._by_cases else self.registers.numeric(goal, calculated)
        return Call.of(self._rules, goal, needed, numeric).term()

    def _table(self, call: Term) -> Relation:
        if error := self._too_large.get(key := (variant(call), self._by_cases)):
            raise copy(error)
        try:
            return self._tablings[self._by_cases].relation(call, self._derive)
        except TooManyRowsError as error:
            if self._algebra.allowance >= 0:  # Otherwise the caller's own allowance has run out.
                self._too_large[key] = copy(error)
            raise

    def _derive(self, pattern: Term) -> Relation:
        goal, wanted, numeric = Call.parse(pattern)
        with self._calculating(frozenset(numeric)):
            if self._rules.is_fluent(goal):
                return self._matched(goal, self._stored(goal, as_number=bool(numeric)))
            start = unit(self._layout.board)
            parts = [self._solve(body, start, wanted) for body in self._rules.definition(goal)]
            return self._algebra.union([empty(wanted), *parts])

    def _matched(self, fluent: Term, stored: Relation) -> Relation:
        """The stored fluents that fit a call. A variable's first occurrence just names a column."""
        own = arguments(fluent)
        columns = [
            term if isinstance(term, Var) and term not in own[:i] else stored.columns[i]
            for i, term in enumerate(own)
        ]
        matching = (equation(a, b) for a, b in zip(own, columns, strict=True) if a != b)
        return self._solve(conjoin(matching), stored.renamed(columns), variables(fluent))

    def _stored(self, fluent: Term, *, as_number: bool) -> Relation:
        """All the fluents of a family that the state holds."""
        if as_number and self._possible is None:
            return self.registers.read(indicator(fluent))
        family = self._layout.families.index(indicator(fluent))
        stored = self._layout.packing.read(self._algebra, family)
        if self._possible is None:
            return stored
        return self._algebra.join(stored, self._layout.restricted(family, self._possible))

    @contextmanager
    def _calculating(self, calculated: Set[Var]) -> Iterator[None]:
        outer, self._calculated = self._calculated, calculated
        try:
            yield
        finally:
            self._calculated = outer
