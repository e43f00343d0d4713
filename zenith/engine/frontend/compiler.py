"""The compiler, which runs a formula as Prolog would, but on every binding and state at once.

A relation holds the bindings so far. Each goal joins, filters or extends it, and a variable is
projected away as soon as no later goal needs it.
"""

from collections.abc import Iterable, Sequence, Set
from contextlib import suppress

from zenith import limits
from zenith.engine.frontend.aggregates import Aggregates
from zenith.engine.frontend.arithmetic import on_numbers, range_size, ranges
from zenith.engine.frontend.conditions import Conditions
from zenith.engine.frontend.goals import (
    UnboundListError,
    UnboundVariableError,
    among,
    as_totals,
    best_answer,
    cases,
    generalised,
    independent,
    is_constraint,
    normal_step,
    reordered,
    unified,
)
from zenith.engine.frontend.scheduling import MANY_ANSWERS, guided, is_inlinable, postponed
from zenith.engine.frontend.tables import Tables
from zenith.engine.ir.circuit import Node
from zenith.engine.relations import numbers
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.computed import tagged
from zenith.engine.relations.numbers import NoInstructionError
from zenith.engine.relations.relation import COMPUTED, Relation, empty, unit
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError, TooLargeError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, conjuncts
from zenith.logic.terms import Term, Var, arguments, indicator, variables
from zenith.parallel.interpreter import tuned_interpreter

_Progress = tuple[Relation, list[Term]]
"""The bindings so far, and the goals that are left."""


class Compiler:
    """Compiles the formulas of one theory into one circuit, so that they share their work."""

    def __init__(
        self, layout: Layout, possible: Set[Term] | None = None, budget: int | None = None
    ) -> None:
        """If `possible` is given, no other fluent is supposed ever to hold.

        A `budget` limits the effort of all formulas together, so their order then matters.
        """
        self.layout = layout
        self.algebra = Algebra(layout.board, budget)
        self.circuit = self.algebra.circuit
        self._theory = layout.theory
        self._rules = layout.theory.rules
        self._tables = Tables(layout, self.algebra, self._solve, possible)
        self._builtins, self.registers = self._tables.builtins, self._tables.registers
        self._aggregates = Aggregates(
            layout.theory.normaliser, self.algebra, self._tables, self._solve
        )
        self._conditions = Conditions(layout, self.algebra, self._solve)
        self._unit = unit(layout.board)
        self._depth = 0

    def value(self, feature: Feature, allowance: int = limits.COMPILE_WORK) -> Node:
        """The node that holds the feature's value."""
        length = self.range_length(feature, allowance)
        return self.size(self.answers(feature, allowance)) if length is None else length

    def range_length(self, feature: Feature, allowance: int) -> Node | None:
        """The value of a feature such as `[K] store(N), between(1, N, K)`, without listing K."""
        for others, listed, low, high in ranges(feature):
            ends = variables(low, high)
            with suppress(CompileError):
                found = self.relation(others, variables(*listed, *ends), None, allowance, ends)
                if size := range_size(self.algebra, found, listed, low, high):
                    return size.node
        return None

    def size(self, relation: Relation) -> Node:
        """The node that holds the number of a relation's tuples."""
        rows = self.algebra.countable(relation).rows.items()
        return numbers.total(self.circuit, (self.algebra.size(*row) for row in rows)).node

    def answers(self, feature: Feature, allowance: int = limits.COMPILE_WORK) -> Relation:
        """The bindings of the feature's variables that satisfy its formula."""
        return self.relation(feature.formula, feature.variables, allowance=allowance)

    def bindings(self, feature: Feature, allowance: int = limits.COMPILE_WORK) -> Relation:
        """The feature's answers, with a case for each value of a computed number."""
        return self.algebra.concrete(self.answers(feature, allowance), feature.variables)

    @tuned_interpreter()  # The deepest inlining needs more frames than Python allows by default.
    def relation(
        self,
        formula: Term,
        wanted: Sequence[Var],
        given: Relation | None = None,
        allowance: int = limits.COMPILE_WORK,
        numeric: Iterable[Var] = (),
    ) -> Relation:
        """The wanted variables' bindings. `given` binds some variables beforehand.

        The `numeric` variables are computed as numbers where a register supplies them.
        """
        self.algebra.begin(allowance)
        self._tables.begin(frozenset(numeric), by_cases=False)
        try:
            return self._solve(formula, given or self._unit, wanted)
        except CompileError:
            if self.algebra.effort.is_exhausted or not self.registers.may_read(formula):
                raise
        # A number's bounds may admit values that raise an error or prolong a recursion.
        self.algebra.allowance, self.algebra.words.origins = allowance, {}
        self._tables.begin(frozenset(), by_cases=True)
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
        goals = self._ordered(goals, relation)
        rewritten = normal_step(self._theory.normaliser, goals, bound, wanted)
        if rewritten is None:
            rewritten = unified(goals, bound, wanted)
        if rewritten is None and not self._rules.is_static(goals[0]):
            rewritten = as_totals(goals, bound, wanted)
            if rewritten is not None and (progress := self._extreme(goals, relation)):
                return progress
        if rewritten is not None:
            return relation, rewritten
        with self._tables.running(goals):
            return self._run(goals, relation, wanted)

    def _ordered(self, goals: list[Term], relation: Relation) -> list[Term]:
        """The goals, with the one that is to run next at their head."""
        rules, tables = self._rules, self._tables
        goals = reordered(goals, relation.columns, tables.is_tabulable)
        goals = guided(self.layout, goals, relation, tables.is_tabulable)
        if len(goals) > 1 and relation.size() >= MANY_ANSWERS:
            goals = postponed(rules, goals, relation.columns, tables.size)
        if rules.is_recursive(goals[0]) and rules.is_derived(goals[0]):
            general = generalised(rules, goals[0])
            return [*general, *goals[1:]] if tables.is_tabulable(general[0]) else goals
        return goals

    def _run(self, goals: list[Term], relation: Relation, wanted: Sequence[Var]) -> _Progress:
        goal, *rest = goals
        if self._tables.is_tabulable(goal):
            # A table cannot hold a list of answers, so such a goal is inlined instead.
            with suppress(UnboundListError):
                if joined := self._tables.joined(goals, relation, variables(*wanted, *rest)):
                    return joined, rest
        if self._rules.is_static(goal) and not formulas.is_disjunction(goal):
            progress = self._on_numbers(goals, relation, wanted)
            return progress or self._static(goals, relation, wanted)
        return self._compound(goals, relation, wanted)

    def _compound(self, goals: list[Term], relation: Relation, wanted: Sequence[Var]) -> _Progress:
        """Run a goal that is made of others."""
        goal, *rest = goals
        if self._rules.table_modes(goal):
            return relation, [*best_answer(self._rules, goal, relation.columns), *rest]
        if (denied := formulas.negated(goal)) is not None:
            return self._negation(denied, relation), rest
        if indicator(goal) in formulas.AGGREGATES:
            with self._tables.closed():
                relation, result = self._aggregates.apply(goal, relation)
            return relation, [result, *rest]
        kept = among(variables(*wanted, *rest), (*relation.columns, *formulas.exposed(goal)))
        if indicator(goal) == formulas.ONCE:
            return self._conditions.once(arguments(goal)[0], relation, kept), rest
        is_call = self._rules.defines(goal) and self._rules.is_static(goal)
        alternatives = self._rules.definition(goal) if is_call else cases(self._rules, goal)
        try:
            return self._any_of(alternatives, relation, kept), rest
        except UnboundVariableError:
            if not rest:
                raise
            # The cases bind different variables, so each must meet the later goals by itself.
            continued = [conjoin([case, *rest]) for case in alternatives]
            return self._any_of(continued, relation, wanted), []

    def _extreme(self, goals: list[Term], relation: Relation) -> _Progress | None:
        with self._tables.running(goals), self._tables.closed(), suppress(NoInstructionError):
            if found := self._aggregates.extreme(goals[0], relation):
                return found[0], [found[1], *goals[1:]]
        return None

    def _on_numbers(
        self, goals: list[Term], relation: Relation, wanted: Sequence[Var]
    ) -> _Progress | None:
        """Compile a static goal that is given a computed number, to spare Prolog all its values."""
        goal, rules = goals[0], self._rules
        if all(relation.kind(v) != COMPUTED for v in among(variables(goal), relation.columns)):
            return None
        if not rules.defines(goal) and (result := on_numbers(self.algebra, goal, relation)):
            return result, goals[1:]
        is_control = formulas.is_conditional(goal) or formulas.negated(goal) is not None
        if not (is_control or is_inlinable(rules, goal)):
            return None
        try:
            return self._compound(goals, relation, wanted)
        except TooLargeError:
            raise
        except CompileError:
            return None

    def _static(self, goals: list[Term], relation: Relation, wanted: Sequence[Var]) -> _Progress:
        """Run a static goal, together with later goals if it leaves a variable unbound."""
        goal, *rest = goals
        while True:
            try:
                return self._builtins.apply(goal, relation, variables(*wanted, *rest)), rest
            except UnboundVariableError:
                if rest and self._rules.is_static(rest[0]):
                    goal = conjoin([goal, rest.pop(0)])
                elif (
                    rest and self._tables.is_tabulable(rest[0]) and is_constraint(self._rules, goal)
                ):
                    return relation, [rest[0], *conjuncts(goal), *rest[1:]]
                else:
                    raise

    def _any_of(self, options: list[Term], relation: Relation, wanted: Sequence[Var]) -> Relation:
        parts = [self._solve(option, relation, wanted) for option in options]
        return self.algebra.union([empty(wanted), *parts])

    def _negation(self, denied: Term, relation: Relation) -> Relation:
        shared = among(relation.columns, variables(denied))
        relation, keys = tagged(relation, shared)
        given = self.algebra.project(relation.possible(), variables(*shared, *keys))
        with self._tables.closed():
            found = self._solve(denied, given, keys)
        return self.algebra.subtract(relation, found)
