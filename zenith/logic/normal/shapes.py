"""Lists that static goals supply, spelt out element by element so that loops over them unroll."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import takewhile

from zenith.logic import formulas
from zenith.logic.formulas import conjoin, disjoin
from zenith.logic.modes import Modes
from zenith.logic.normal import traversals
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    CONS,
    NIL,
    Indicator,
    Struct,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    make_list,
    split_list,
    substitute,
    variables,
)

StaticSolver = Callable[[Term], Sequence[tuple[Term, ...]] | None]
"""Every binding of a static goal's variables, or None where they cannot be listed."""

LONGEST = 12
"""A longer list is better left as a value than spelt out."""
_MOST_LENGTHS = 8
_SEARCHES = {("member", 2), ("memberchk", 2)}
_Positions = dict[Indicator, set[int]]


class Shapes:
    """Turns `line(L), maplist(p, L)` into `line([A, B, C]), maplist(p, [A, B, C])`."""

    def __init__(self, rules: Rules, modes: Modes, answers: StaticSolver) -> None:
        self._rules = rules
        self._modes = modes
        self._answers = answers

    def spelt_out(self, goals: list[Term], scope: Scope) -> list[Term] | None:
        """The goals, with a shape for a list that the first few supply and later ones walk."""
        if not any(isinstance(each, Var) for each in _walked(conjoin(goals[1:]), self._positions)):
            return None
        supplying = list(takewhile(self._rules.is_static, goals))
        later = [goal for goal in goals[len(supplying) :] if not self._rules.is_static(goal)]
        walked = set(_walked(conjoin(later), self._positions))
        for items in (v for v in variables(*supplying) if v in walked and scope.is_spare(v)):
            end = next(i for i, goal in enumerate(goals) if items in variables(goal))
            shapes = self._shapes(conjoin(goals[: end + 1]), items, scope)
            if len(shapes) == 1 or (shapes and scope.demand < Demand.ORDER):
                cases = (substitute(conjoin(goals), {items: shape}) for shape in shapes)
                return formulas.conjuncts(disjoin(cases))
        return None

    def _shapes(self, supplier: Term, items: Var, scope: Scope) -> list[Term]:
        """A pattern for each length that the list may have, or none if it is best left alone."""
        if not scope.is_known(supplier) or not self._can_list(supplier, scope):
            return []
        own, rows = variables(supplier), self._answers(supplier) or ()
        by_length: dict[int, list[Term]] = {}
        for value in (row[own.index(items)] for row in rows):
            if not is_short_list(value):
                return []
            by_length.setdefault(len(split_list(value)[0]), []).append(value)
        if len(by_length) > _MOST_LENGTHS:
            return []
        shapes = [_pattern(values, _singular(items.stem)) for values in by_length.values()]
        # A supplier with a cut may answer otherwise once its list has a shape.
        shaped = [row for shape in shapes for row in self._rows(supplier, items, shape)]
        is_same = shaped == list(rows) if len(shapes) == 1 else Counter(shaped) == Counter(rows)
        return shapes if is_same else []

    def _can_list(self, supplier: Term, scope: Scope) -> bool:
        """Whether the supplier's answers with nothing bound include those of this call."""
        given = scope.bound.intersection(variables(supplier))
        return not given or self._modes.only_filters(variables(supplier), supplier, frozenset())

    def _rows(self, supplier: Term, items: Var, shape: Term) -> Iterator[tuple[Term, ...]]:
        shaped = substitute(supplier, {items: shape})
        old = [shape if variable == items else variable for variable in variables(supplier)]
        for row in self._answers(shaped) or ():
            values = dict(zip(variables(shaped), row, strict=True))
            yield tuple(substitute(term, values) for term in old)

    @cached_property
    def _positions(self) -> _Positions:
        """The least fixpoint of the arguments that each predicate walks as lists."""
        rules = self._rules
        positions: _Positions = {name: set() for name in (*rules.clauses, *rules.fluents)}
        clauses = [c for own in rules.clauses.values() for c in own if not rules.is_static(c.head)]
        while True:
            new = [
                (indicator(head), position)
                for head, body, _ in clauses
                for walked in [set(_walked(body, positions))]
                for position, argument in enumerate(arguments(head))
                if _is_cell(argument) or argument in walked
                if position not in positions[indicator(head)]
            ]
            if not new:
                return positions
            for predicate, position in new:
                positions[predicate].add(position)


def _walked(formula: Term, positions: _Positions) -> Iterator[Term]:
    """The terms that a formula takes as lists, to do something for each element."""
    for goal in formulas.calls(formula):
        if indicator(goal) in positions:
            yield from (arguments(goal)[i] for i in positions[indicator(goal)])
        elif indicator(goal) in traversals.TRAVERSALS:
            yield from traversals.traversed(goal)
        elif indicator(goal) in _SEARCHES:
            yield arguments(goal)[1]
        elif indicator(goal) == formulas.EQUALS and _is_cell(arguments(goal)[1]):
            yield arguments(goal)[0]


def is_short_list(term: Term) -> bool:
    elements, tail = split_list(term)
    return tail == NIL and len(elements) <= LONGEST


def _is_cell(term: Term) -> bool:
    return indicator(term) == (CONS, 2)


def _singular(name: str) -> str:
    """A name for an element of a list: one of `Squares` is a `Square`."""
    return name[:-1] if len(name) > 2 and name.endswith("s") else "X"


def _pattern(lists: list[Term], name: str) -> Term:
    """The shape that lists of one length share. A single list is its own."""
    if len(set(lists)) == 1:
        return lists[0]
    columns = zip(*(split_list(each)[0] for each in lists), strict=True)
    return make_list(_outline(column, name) for column in columns)


def _outline(values: Sequence[Term], name: str = "X") -> Term:
    first = values[0]
    if isinstance(first, Struct) and len(set(map(indicator, values))) == 1:
        return Struct(first.name, tuple(map(_outline, zip(*map(arguments, values), strict=True))))
    return fresh(name)
