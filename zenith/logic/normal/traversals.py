"""The traversals of library(apply), such as `maplist/2` and `foldl/4`, unrolled over lists."""

from collections.abc import Sequence

from zenith.logic.formulas import conditional, conjoin, disjoin, equation, negate
from zenith.logic.normal.closures import call
from zenith.logic.terms import (
    CONS,
    NIL,
    Term,
    arguments,
    fresh,
    indicator,
    make_list,
    split_list,
    struct,
)

MAPS = frozenset(("maplist", arity) for arity in range(2, 8))
FOLDS = frozenset(("foldl", arity) for arity in range(4, 8))
FILTERS = frozenset({("include", 3), ("exclude", 3), ("partition", 4)})
TRAVERSALS = MAPS | FOLDS | FILTERS


def traversed(goal: Term) -> Sequence[Term]:
    """The lists that a traversal walks in step."""
    if indicator(goal) in FILTERS:
        return arguments(goal)[1:2]
    return arguments(goal)[1 : -2 if indicator(goal) in FOLDS else None]


def unrolled(goal: Term) -> Term | None:
    """A map or a fold as a call for each element, if the length of one of its lists is known."""
    lengths = (len(items) for items, tail in map(split_list, traversed(goal)) if tail == NIL)
    if indicator(goal) in FILTERS or (length := next(lengths, None)) is None:
        return None
    closure = arguments(goal)[0]
    rows = [_elements(each, length) for each in traversed(goal)]
    pairs = zip(traversed(goal), map(make_list, rows), strict=True)
    shapes = [equation(*pair) for pair in pairs if pair[0] != pair[1]]
    columns = list(zip(*rows, strict=True))
    if indicator(goal) in MAPS:
        return conjoin([*shapes, *(call(closure, *column) for column in columns)])
    *_, start, result = arguments(goal)
    values = [start, *(fresh("Value") for _ in columns)]
    steps = (call(closure, *column, *values[i : i + 2]) for i, column in enumerate(columns))
    return conjoin([*shapes, *steps, equation(result, values[-1])])


def by_cases(goal: Term) -> Term:
    """A traversal as the library defines it: the empty list, or one element and then the rest."""
    name, (closure, *own) = indicator(goal)[0], arguments(goal)
    lists = own[:-2] if indicator(goal) in FOLDS else own
    heads, tails = ([fresh(stem) for _ in lists] for stem in ("Item", "Rest"))
    ended = [equation(each, NIL) for each in lists]
    opened = [
        equation(whole, struct(CONS, *parts))
        for whole, *parts in zip(lists, heads, tails, strict=True)
    ]
    if indicator(goal) in FOLDS:
        start, result, value = own[-2], own[-1], fresh("Value")
        ended.append(equation(result, start))
        opened += [
            call(closure, *heads, start, value),
            struct(name, closure, *tails, value, result),
        ]
    elif indicator(goal) in MAPS:
        opened += [call(closure, *heads), struct(name, closure, *tails)]
    else:
        sorting = _sorting(goal, heads[0], tails[1:])
        opened = [opened[0], sorting, struct(name, closure, *tails)]
    return disjoin([conjoin(ended), conjoin(opened)])


def tests(goal: Term, item: Term) -> list[Term]:
    """For each list that a filter makes, the test that an item belongs in it."""
    fails = negate(call(arguments(goal)[0], item))
    by_name = {"include": [negate(fails)], "exclude": [fails], "partition": [negate(fails), fails]}
    return by_name[indicator(goal)[0]]


def _sorting(goal: Term, item: Term, tails: Sequence[Term]) -> Term:
    """The goal that puts one item in front of the right one of a filter's results."""
    closure, _, *results = arguments(goal)

    def into(chosen: int) -> Term:
        parts = (struct(CONS, item, t) if i == chosen else t for i, t in enumerate(tails))
        return conjoin(map(equation, results, parts))

    passing, failing = (1, 0) if indicator(goal)[0] == "exclude" else (0, 1)
    return conditional(call(closure, item), into(passing), into(failing))


def _elements(term: Term, length: int) -> list[Term]:
    items, tail = split_list(term)
    return items if tail == NIL and len(items) == length else [fresh("X") for _ in range(length)]
