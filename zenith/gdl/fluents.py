"""Declaring a translation's fluents: by ranges where they nearly fill a box, or else in a list."""

import math
from collections.abc import Iterator, Sequence

from zenith.gdl.writing import clause_text
from zenith.logic.printing import write
from zenith.logic.terms import Term, arguments, make_list, skeleton, struct

_LONGEST_LIST = 200


def declarations(name: str, tuples: Sequence[tuple[Term, ...]]) -> Iterator[str]:
    own = arguments(skeleton((name, len(tuples[0]))))
    domains = [sorted(set(column), key=_natural) for column in zip(*tuples, strict=True)]
    ranges = list(map(_ranging, own, domains))
    if None in ranges or math.prod(map(len, domains)) > 4 * len(tuples):
        rows = sorted(tuples, key=lambda row: list(map(_natural, row)))
        yield from (f"{write(struct('fluent', struct(name, *row)))}." for row in rows)
    else:
        yield clause_text(struct("fluent", struct(name, *own)), *filter(None, ranges))


def _natural(value: Term) -> tuple[int, str]:
    """Numbers in order, and `c9` before `c10`, so that neighbouring cells get neighbouring bits."""
    return (value, "") if isinstance(value, int) else (2**63 + len(str(value)), str(value))


def _ranging(variable: Term, values: list[Term]) -> Term | None:
    """A goal that gives the variable each of the values, unless they are too many to list."""
    first, last = values[0], values[-1]
    if isinstance(first, int) and isinstance(last, int) and last - first + 1 == len(values):
        return struct("between", first, last, variable)
    return struct("member", variable, make_list(values)) if len(values) <= _LONGEST_LIST else None
