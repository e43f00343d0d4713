"""The cells that a feature is about in a state, which `show` and the report mark on the board."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from zenith.arrays import Bitboards
from zenith.engine.evaluator import Evaluator
from zenith.engine.relations.board import Cell
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, arguments, indicator, substitute, variables

_MOST_GOALS = 2000
"""The goals of a formula and of its definitions that are searched for fluents."""
_MOST_UNFOLDINGS = 12
"""The depth to which definitions, and so recursions, are followed."""
_MOST_QUERIES = 48


class _CellQuery(NamedTuple):
    """Each solution of the formula binds the cell's variables, and so gives a cell to mark."""

    formula: Term
    cell: Cell


class _Occurrence(NamedTuple):
    """A goal within a formula, with the goals that must hold before and after it in a proof."""

    goal: Term
    before: tuple[Term, ...] = ()
    after: tuple[Term, ...] = ()
    enclosing: Term | None = None
    """The formula, if the goal lies in a negation or an aggregate, and so need not hold."""
    unfoldings: int = 0

    @property
    def formula(self) -> Term:
        return self.enclosing or formulas.conjoin([*self.before, self.goal, *self.after])


def marked_cells(evaluator: Evaluator, feature: Feature, states: Bitboards) -> list[set[Cell]]:
    """In each state, the cells that a feature counts, or if it lists none, those that prove it."""
    if len(evaluator.layout.board.axes) > 1:
        queries = _fluent_queries(evaluator.layout, feature)
    else:
        queries = _variable_queries(evaluator, feature)
    marked: list[set[Cell]] = [set() for _ in states]
    for formula, cell in queries:
        names = variables(*cell)
        with suppress(CompileError):
            solutions = evaluator.holding(Feature(formula, names), states)
            for cells, rows in zip(marked, solutions, strict=True):
                bindings = (dict(zip(names, row, strict=True)) for row in rows)
                cells.update(tuple(substitute(part, each) for part in cell) for each in bindings)
    return marked


def _variable_queries(evaluator: Evaluator, feature: Feature) -> list[_CellQuery]:
    """Where a cell is one argument, any variable that ranges over the cells names one."""
    for listed in (feature.variables, formulas.exposed(feature.formula)):
        with suppress(CompileError):
            if cells := evaluator.cells(Feature(feature.formula, listed)):
                return [_CellQuery(feature.formula, cell) for cell in cells]
    return []


def _fluent_queries(layout: Layout, feature: Feature) -> list[_CellQuery]:
    """Where a cell is several arguments, only a fluent says which coordinates belong together.

    Cells whose coordinates are all listed come first. Failing those, the fluents that hold in a
    proof give the cells, and failing those, the fluents that are denied of a cell that it binds.
    """
    counted, proving, denied = [], [], []
    for found in _fluent_occurrences(layout.theory.rules, feature.formula):
        own, listed = arguments(found.goal), _listed_terms(feature, found.formula)
        for positions in layout.board.cell_positions(layout.shape(found.goal).kinds):
            query = _CellQuery(found.formula, tuple(own[i] for i in positions))
            if listed.issuperset(query.cell):
                counted.append(query)
            elif found.enclosing is None:
                proving.append(query)
            elif set(query.cell) <= set(formulas.exposed(query.formula)):
                denied.append(query)
    return list(dict.fromkeys(counted or proving or denied))[:_MOST_QUERIES]


def _listed_terms(feature: Feature, formula: Term) -> set[Term]:
    """The listed variables, and the terms that the formula equates with them."""
    listed = set[Term](feature.variables)
    for goal in formulas.conjuncts(formula):
        if indicator(goal) == formulas.EQUALS and not listed.isdisjoint(arguments(goal)):
            listed.update(arguments(goal))
    return listed


def _fluent_occurrences(rules: Rules, formula: Term) -> Iterator[_Occurrence]:
    """The fluents that a formula reads, found by unfolding its definitions breadth first."""
    queue = deque([_Occurrence(formula)])
    for _ in range(_MOST_GOALS):
        if not queue:
            return
        if rules.is_fluent((found := queue.popleft()).goal):
            yield found
        elif not rules.is_static(found.goal):
            queue.extend(_parts(rules, found))


def _parts(rules: Rules, whole: _Occurrence) -> Iterator[_Occurrence]:
    """The goals directly within a connective, or the clauses of a derived predicate."""
    goal, before, after, _, unfoldings = whole
    if indicator(goal) == formulas.AND:
        parts = formulas.conjuncts(goal)
        for i, part in enumerate(parts):
            earlier, later = (*before, *parts[:i]), (*parts[i + 1 :], *after)
            yield whole._replace(goal=part, before=earlier, after=later)
    elif formulas.is_conditional(goal):
        # The conditional itself goes first, so that its cases keep to the solution that it chose.
        condition, consequence, otherwise = formulas.branches(goal)
        for case in ([condition, consequence], [formulas.negate(condition), otherwise]):
            yield whole._replace(goal=formulas.conjoin(case), before=(*before, goal))
    elif formulas.is_disjunction(goal):
        yield from (whole._replace(goal=case) for case in formulas.disjuncts(goal))
    elif positions := formulas.GOAL_ARGUMENTS.get(indicator(goal)):
        for position in positions:
            yield whole._replace(goal=arguments(goal)[position], enclosing=whole.formula)
    elif rules.is_derived(goal) and unfoldings < _MOST_UNFOLDINGS:
        for body in rules.definition(goal):
            yield whole._replace(goal=body, unfoldings=unfoldings + 1)
