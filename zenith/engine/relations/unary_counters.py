"""Counting for every cell at once, such as each disc's empty neighbours, with unary counters."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from zenith.engine.ir.words import EMPTY, Word, WordBuilder
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.board import PLAIN
from zenith.engine.relations.relation import Key, Relation, axes_of
from zenith.logic.terms import Var, variables

_MOST_ROWS = 64
"""A unary counter grows as the square of its inputs, and would lose to a popcount for each cell."""


def unary_count(
    algebra: Algebra, groups: Relation, parts: Iterable[Relation], total: Var
) -> Relation | None:
    """The groups with a column for how many of the parts' tuples each has.

    The result is None unless a group's tuples lie in a few rows, with at most one in each.
    """
    members: dict[Key, list[Word]] = defaultdict(list)
    for part in parts:
        for key, word in _by_group(algebra, part, groups).rows.items():
            group = key[: len(groups.columns)]
            members[group].append(word)
            if axes_of(key) != axes_of(group) or len(members[group]) > _MOST_ROWS:
                return None
    algebra.spend(sum(map(len, members.values())))
    return Relation((*groups.columns, total), (*groups.kinds, PLAIN), {}).holding(
        ((*group, count), exactly)
        for group, lanes in groups.rows.items()
        for count, exactly in enumerate(_by_count(algebra.words, lanes, members[group]))
    )


def _by_group(algebra: Algebra, part: Relation, groups: Relation) -> Relation:
    """The part with the groups' columns first, so that each tuple lies in its group's lane."""
    part = algebra.concrete(part, part.columns)
    for column, kind in zip(groups.columns, groups.kinds, strict=True):
        part = algebra.retyped(part, column, kind)
    return algebra.project(part, variables(*groups.columns, *part.columns))


def _by_count(words: WordBuilder, lanes: Word, members: Sequence[Word]) -> list[Word]:
    """The lanes in which none of the members is set, those in which one is, and so on.

    Only the gates that a formula goes on to use are run, so a small count stays cheap.
    """
    at_least = [lanes]
    for member in members:
        carried = [words.both(word, member) for word in at_least]
        at_least = [lanes, *map(words.either, zip([*at_least[1:], EMPTY], carried, strict=True))]
    return list(map(words.without, at_least, [*at_least[1:], EMPTY]))
