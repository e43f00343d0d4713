"""The compiler, which runs a formula as Prolog would, but on every binding and state at once.

A relation holds the bindings so far. Each goal joins, filters or extends it, and a variable is
projected away as soon as no later goal needs it.
"""

from collections.abc import Sequence, Set

from zenith import limits
from zenith.engine.frontend.aggregates import Aggregates
from zenith.engine.frontend.builtins import Builtins
from zenith.engine.frontend.conditions import Conditions
from zenith.engine.frontend.goals import (
    UnboundVariableError,
    among,
    as_totals,
    best_answer,
    cases,
    generalised,
    independent,
    is_constraint,
    reordered,
    unified,
)
from zenith.engine.frontend.tabling import Tabling
from zenith.engine.ir.circuit import Node
from zenith.engine.relations import numbers
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.relation import Relation, empty, unit
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError, TooLargeError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, conjuncts, equation
from zenith.logic.terms import Term, Var, arguments, indicator, variables

_Progress = tuple[Relation, list[Term]]
"""The bindings so far, and the goals that are left."""


class Compiler:
    """Compiles the formulas of one theory into one circuit, so that they share their work."""

    def __init__(self, layout: Layout, possible: Set[Term] | None = None) -> None:
        """If `possible` is given, no other fluent is supposed ever to hold."""
        self._possible = possible
        self.layout = layout
        self.algebra = Algebra(layout.board)
        self.circuit = self.algebra.circuit
        self._theory = layout.theory
        self._rules = layout.theory.rules
        self._tabling = Tabling(self.algebra)
        self._builtins = Builtins(layout.theory, self.algebra)
        self._aggregates = Aggregates(self._rules, self.algebra, self._builtins, self._solve)
        self._conditions = Conditions(layout, self.algebra, self._solve)
        self._unit = unit(layout.board)
        self._depth = 0

    def value(self, feature: Feature, allowance: int = limits.COMPILE_WORK) -> Node:
        """The node that holds the feature's value."""
        return self.size(self.bindings(feature, allowance))

    def size(self, relation: Relation) -> Node:
        """The node that holds the number of a relation's tuples."""
        sizes = (self.algebra.size(*row) for row in relation.rows.items())
        return numbers.total(self.circuit, sizes).node

    def bindings(self, feature: Feature, allowance: int = limits.COMPILE_WORK) -> Relation:
        """The bindings of the feature's variables that satisfy its formula."""
        relation = self.relation(feature.formula, feature.variables, allowance=allowance)
        return self.algebra.concrete(relation, feature.variables)

    def relation(
        self,
        formula: Term,
        wanted: Sequence[Var],
        given: Relation | None = None,
        allowance: int = limits.COMPILE_WORK,
    ) -> Relation:
        """The wanted variables' bindings. `given` binds some variables beforehand."""
        self.algebra.begin(allowance)
        return self._solve(formula, given or self._unit, wanted)

    def _solve(self, formula: Term, relation: Relation, wanted: Sequence[Var]) -> Relation:
        """The wanted variables' bindings, once the formula has run on those of the relation."""
        if self._depth > limits.INLINE_DEPTH:
            raise TooLargeError("a recursion that depends on its inputs goes too deep")
        self._depth += 1
        goals = conjuncts(formula)
        try:
            self.algebra.effort.add_goals(goals)
            while goals and relation.rows:
                relation, goals = self._advance(goals, relation, wanted)
                self.algebra.effort.add_goals(goals)
                needed = variables(*wanted, *goals)
                relation = self.algebra.project(relation, among(relation.columns, needed))
        except CompileError as error:
            error.goals = (*error.goals, *goals[:1])
            raise
        finally:
            self._depth -= 1
        if not relation.rows:
            return empty(wanted)
        for variable in wanted:
            if variable not in relation.columns:
                raise UnboundVariableError(f"{variable.stem} can be left unbound")
        return self.algebra.project(relation, wanted)

    def _advance(self, goals: list[Term], relation: Relation, wanted: Sequence[Var]) -> _Progress:
        """Rewrite the goals if that helps, and otherwise run the next."""
        bound = relation.columns
        if apart := independent(goals, bound):
            part = conjoin(goals[i] for i in apart)
            found = self._solve(part, self._unit, among(wanted, formulas.exposed(part)))
            rest = [goal for i, goal in enumerate(goals) if i not in apart]
            return self.algebra.join(relation, found), rest
        goals = reordered(goals, bound, self._is_tabulable)
        if self._rules.is_recursive(goals[0]) and self._rules.is_derived(goals[0]):
            general = generalised(self._rules, goals[0])
            goals = [*general, *goals[1:]] if self._is_tabulable(general[0]) else goals
        rewritten = unified(goals, bound, wanted)
        if rewritten is None and not self._rules.is_static(goals[0]):
            rewritten = as_totals(goals, bound, wanted)
        return self._run(goals, relation, wanted) if rewritten is None else (relation, rewritten)

    def _run(self, goals: list[Term], relation: Relation, wanted: Sequence[Var]) -> _Progress:
        goal, *rest = goals
        needed = variables(*wanted, *rest)
        if self._is_tabulable(goal):
            return self._lookup(goal, relation, needed, rest), rest
        if self._rules.is_static(goal) and not formulas.is_disjunction(goal):
            return self._static(goals, relation, wanted)
        if self._rules.table_modes(goal):
            return relation, [*best_answer(self._rules, goal, relation.columns), *rest]
        if (denied := formulas.negated(goal)) is not None:
            return self._negation(denied, relation), rest
        if indicator(goal) in formulas.AGGREGATES:
            with self._tabling.closed():
                relation, result = self._aggregates.apply(goal, relation)
            return relation, [result, *rest]
        kept = among(needed, (*relation.columns, *formulas.exposed(goal)))
        if indicator(goal) == formulas.ONCE:
            return self._conditions.once(arguments(goal)[0], relation, kept), rest
        alternatives = cases(self._rules, goal)
        try:
            return self._any_of(alternatives, relation, kept), rest
        except UnboundVariableError:
            if not rest:
                raise
            # The cases bind different variables, so each must meet the later goals by itself.
            continued = [conjoin([case, *rest]) for case in alternatives]
            return self._any_of(continued, relation, wanted), []

    def _static(self, goals: list[Term], relation: Relation, wanted: Sequence[Var]) -> _Progress:
        """Run a static goal, together with later goals if it leaves a variable unbound."""
        goal, *rest = goals
        while True:
            try:
                return self._builtins.apply(goal, relation, variables(*wanted, *rest)), rest
            except UnboundVariableError:
                if rest and self._rules.is_static(rest[0]):
                    goal = conjoin([goal, rest.pop(0)])
                elif rest and self._is_tabulable(rest[0]) and is_constraint(self._rules, goal):
                    return relation, [rest[0], *conjuncts(goal), *rest[1:]]
                else:
                    raise

    def _any_of(self, options: list[Term], relation: Relation, wanted: Sequence[Var]) -> Relation:
        parts = [self._solve(option, relation, wanted) for option in options]
        return self.algebra.union([empty(wanted), *parts])

    def _is_tabulable(self, goal: Term) -> bool:
        """Whether the goal can be tabled: compiled to one relation that serves all callers."""
        if not self._rules.defines(goal) or not self._theory.modes.is_relation(goal):
            return False
        if self._rules.is_static(goal):
            return self._builtins.has_facts(goal)
        return self._rules.is_fluent(goal) or self._rules.is_derived(goal)

    def _lookup(
        self, goal: Term, relation: Relation, needed: Sequence[Var], rest: list[Term]
    ) -> Relation:
        if self._rules.is_static(goal):
            # Packing a table as its neighbours are packed saves a row for each coordinate.
            kinds = self.layout.axes_of(rest) | dict(
                zip(relation.columns, relation.kinds, strict=True)
            )
            table = self._builtins.facts(goal, kinds)
        else:
            table = self._tabling.relation(goal, self._derive)
        table = self.algebra.project(table, among(table.columns, (*relation.columns, *needed)))
        return self.algebra.join(relation, table)

    def _derive(self, goal: Term) -> Relation:
        if self._rules.is_fluent(goal):
            family = self.layout.families.index(indicator(goal))
            stored = self.layout.packing.read(self.algebra, family)
            if self._possible is not None:
                stored = self.algebra.join(stored, self.layout.restricted(family, self._possible))
            matching = conjoin(map(equation, arguments(goal), stored.columns))
            return self._solve(matching, stored, variables(goal))
        return self._any_of(self._rules.definition(goal), self._unit, variables(goal))

    def _negation(self, denied: Term, relation: Relation) -> Relation:
        shared = among(relation.columns, variables(denied))
        with self._tabling.closed():
            found = self._solve(denied, self.algebra.project(relation.possible(), shared), shared)
        return self.algebra.subtract(relation, found)
