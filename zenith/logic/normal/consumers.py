"""The goals that use a list, each rewritten to use the comprehension that would have made it."""

from collections.abc import Callable
from typing import NamedTuple

from zenith.logic import formulas
from zenith.logic.formulas import FALSE, conjoin, disjoin, equation, negate
from zenith.logic.modes import Modes
from zenith.logic.normal import sets, traversals
from zenith.logic.normal.closures import call, reduced, shared_variables
from zenith.logic.normal.comprehensions import AGGREGATE_ALL, ASCENDING, DESCENDING, Comprehension
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.terms import (
    CONS,
    NIL,
    Indicator,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    occurrences,
    split_list,
    struct,
    substitute,
    variables,
)

TOTALS = {
    ("length", 2): "count",
    ("sum_list", 2): "sum",
    ("sumlist", 2): "sum",
    ("max_list", 2): "max",
    ("min_list", 2): "min",
}
_SORTS: dict[Term, tuple[str, bool]] = {
    "@<": (ASCENDING, True),
    "@=<": (ASCENDING, False),
    "@>": (DESCENDING, True),
    "@>=": (DESCENDING, False),
}
_REVERSED = {ASCENDING: DESCENDING, DESCENDING: ASCENDING}


class Use(NamedTuple):
    """A goal that uses a list. Each method gives the goal without that list, or None."""

    goal: Term
    items: Var
    """The variable that stands for the list."""
    source: Comprehension
    scope: Scope
    modes: Modes
    is_set: bool
    """Whether the list is known to hold no element twice."""

    def fused(self) -> Term | None:
        rewrite = CONSUMERS.get(indicator(self.goal))
        return rewrite(self) if rewrite else None

    def beside(self, position: int) -> list[Term] | None:
        """The goal's other arguments, if the list is at this position and nowhere else."""
        own = list(arguments(self.goal))
        return (
            own if own.pop(position) == self.items and self.items not in variables(*own) else None
        )

    def total(self) -> Term | None:
        if (others := self.beside(0)) is None:
            return None
        name, source = TOTALS[indicator(self.goal)], self.source
        operation = name if name == "count" else struct(name, source.template)
        if name in ("count", "sum"):
            return source.total(operation, others[0])
        return struct(AGGREGATE_ALL[0], operation, source.generator, others[0])

    def member(self) -> Term | None:
        item, whole = arguments(self.goal)
        if indicator(whole) == (CONS, 2):
            first, rest = arguments(whole)
            return disjoin([equation(item, first), struct("member", item, rest)])
        if self.beside(1) is None:
            return None
        source = self._giving(item)
        goal = source.elements
        return goal if source.template == item else conjoin([goal, equation(item, source.template)])

    def memberchk(self) -> Term | None:
        item, whole = arguments(self.goal)
        search = struct("member", item, whole)
        is_test = all(v in self.scope.bound or self.scope.is_spare(v) for v in variables(item))
        return negate(negate(search)) if is_test else struct("once", search)

    def unification(self) -> Term | None:
        """The list against a pattern, of which only the length and the first element matter."""
        if (others := self.beside(0) or self.beside(1)) is None:
            return None
        (pattern,), source = others, self.source
        elements, tail = split_list(pattern)
        uses, name = occurrences(pattern), indicator(self.goal)[0]
        unused = [v for v in uses if self.scope.is_spare(v) and uses.count(v) == 1]
        if name == "==" and not self.scope.is_ground(pattern):
            return None
        if self.scope.is_free(pattern):
            return source.into(pattern)
        if not elements:
            return negate(source.generator) if tail == NIL else None if variables(tail) else FALSE
        if any(part not in unused for part in elements[1:]) or tail not in (NIL, *unused):
            return None
        sized = self._sized(len(elements), is_exact=tail == NIL)
        if elements[0] in unused:
            return sized
        first = self._first(source.order, elements[0], is_only=pattern == _only(elements[0]))
        return first if tail != NIL and len(elements) == 1 else conjoin([sized, first])

    def difference(self) -> Term | None:
        name = "=" if indicator(self.goal)[0] == "\\=" else "=="
        return negate(struct(name, *arguments(self.goal)))

    def sort(self) -> Term | None:
        name, (*options, _, result) = indicator(self.goal)[0], arguments(self.goal)
        key, comparison = options or (0, "@<" if name == "sort" else "@=<")
        if self.beside(-2) is None or key != 0 or comparison not in _SORTS:
            return None
        order, is_distinct = _SORTS[comparison]
        is_distinct |= self.source.is_distinct
        return self.source._replace(order=order, is_distinct=is_distinct).into(result)

    def nth(self) -> Term | None:
        """An element whose index nothing uses."""
        if (others := self.beside(1)) is None or not self.scope.is_spare(others[0]):
            return None
        index, item = others
        return None if index in variables(item) else struct("member", item, self.items)

    def reverse(self) -> Term | None:
        if (others := self.beside(0)) is None or not self.source.order:
            return None
        return self.source._replace(order=_REVERSED[self.source.order]).into(others[0])

    def last(self) -> Term | None:
        if (others := self.beside(0)) is None or not self.source.order:
            return None
        return self._first(_REVERSED[self.source.order], others[0])

    def extreme_member(self) -> Term | None:
        if (others := self.beside(1)) is None:
            return None
        is_least = indicator(self.goal)[0] == "min_member"
        return self._first(ASCENDING if is_least else DESCENDING, others[0])

    def filter(self) -> Term | None:
        if self.beside(1) is None or shared_variables(arguments(self.goal)[0], self.scope):
            return None
        return filtered(self.goal, self.source)

    def maplist(self) -> Term | None:
        """A map by a function, which has one value for each element, or else fails."""
        closure, _, result = arguments(self.goal)
        is_independent = self.beside(1) is not None and not shared_variables(closure, self.scope)
        if not is_independent or self.scope.demand != Demand.ANSWERS:
            return None
        source, image = self.source, fresh("Image")
        applied, inner = call(closure, source.template, image), self.scope.binding(source.template)
        body = reduced(applied, inner)
        if body is None or image not in self.modes.functional(body, inner.bound):
            return None
        every = negate(conjoin([source.generator, negate(applied)]))
        images = Comprehension(image, conjoin([source.elements, struct("once", applied)]))
        return conjoin([every, images.into(result)])

    def list_to_set(self) -> Term | None:
        others = self.beside(0)
        return None if others is None else self.source._replace(is_distinct=True).into(others[0])

    def select(self) -> Term | None:
        """An element and the others, of a list that has no element twice."""
        if (others := self.beside(1)) is None or not self.is_set:
            return None
        (item, result), source = others, self.source
        rest = conjoin([source.generator, struct("\\==", source.template, item)])
        search = "member" if indicator(self.goal)[0] == "select" else "memberchk"
        return conjoin(
            [struct(search, item, self.items), source._replace(generator=rest).into(result)]
        )

    def list_to_assoc(self) -> Term | None:
        """The pairs stand for their association list, which Prolog's `get_assoc/3` would refuse."""
        others = self.beside(0)
        return self.source.into(others[0]) if others and self.scope.is_compiled else None

    def get_assoc(self) -> Term | None:
        if (others := self.beside(1)) is None or not self.scope.is_ground(others[0]):
            return None
        return struct("member", struct("-", *others), self.items)

    def by_definition(self) -> Term | None:
        inputs, define = sets.DEFINITIONS[indicator(self.goal)]
        own = arguments(self.goal)
        is_moded = self.scope.is_ground(*own[:inputs]) and self.items not in variables(
            *own[inputs:]
        )
        return define(*own) if is_moded else None

    def _giving(self, item: Term) -> Comprehension:
        """The comprehension with the item for its template, if that changes nothing else."""
        template, generator = self.source[:2]
        if not isinstance(template, Var) or not self.scope.is_free(template):
            return self.source
        if self.scope.is_free(item) or self.modes.only_filters(
            [template], generator, self.scope.bound
        ):
            return self.source._replace(
                template=item, generator=substitute(generator, {template: item})
            )
        return self.source

    def _sized(self, length: int, *, is_exact: bool) -> Term:
        source = self.source.apart(self.scope)
        if is_exact:
            return source.total("count", length)
        if length == 1:
            return negate(negate(source.generator))
        count = fresh("Count")
        return conjoin([source.total("count", count), struct(">=", count, length)])

    def _first(self, order: str, result: Term, *, is_only: bool = False) -> Term:
        """The goal that finds the element that comes first in an order, or else is found first."""
        source, rival = self.source, self.source.apart(self.scope)
        goal = source.generator
        if order and not is_only:
            beats = struct("@<" if order == ASCENDING else "@>", rival.template, source.template)
            goal = conjoin([goal, negate(conjoin([rival.generator, beats]))])
        is_unique = (order or is_only) and self.scope.demand == Demand.ANSWERS
        return conjoin(
            [goal if is_unique else struct("once", goal), equation(result, source.template)]
        )


def filtered(goal: Term, source: Comprehension) -> Term:
    """The comprehensions of `include`, `exclude` or `partition`, from that of its input."""
    tests = traversals.tests(goal, source.template)
    parts = (source._replace(generator=conjoin([source.generator, test])) for test in tests)
    return conjoin(map(Comprehension.into, parts, arguments(goal)[2:]))


def _only(element: Term) -> Term:
    return struct(CONS, element, NIL)


CONSUMERS: dict[Indicator, Callable[[Use], Term | None]] = {
    **dict.fromkeys(TOTALS, Use.total),
    **dict.fromkeys([formulas.EQUALS, ("==", 2)], Use.unification),
    **dict.fromkeys([("\\=", 2), ("\\==", 2)], Use.difference),
    **dict.fromkeys([("sort", 2), ("msort", 2), ("sort", 4)], Use.sort),
    **dict.fromkeys([("max_member", 2), ("min_member", 2)], Use.extreme_member),
    **dict.fromkeys(traversals.FILTERS, Use.filter),
    ("maplist", 3): Use.maplist,
    ("member", 2): Use.member,
    ("memberchk", 2): Use.memberchk,
    **dict.fromkeys([("nth0", 3), ("nth1", 3)], Use.nth),
    ("reverse", 2): Use.reverse,
    ("last", 2): Use.last,
    ("list_to_set", 2): Use.list_to_set,
    ("list_to_assoc", 2): Use.list_to_assoc,
    ("get_assoc", 3): Use.get_assoc,
    **dict.fromkeys([("select", 3), ("selectchk", 3)], Use.select),
    **dict.fromkeys(sets.DEFINITIONS, Use.by_definition),
}
