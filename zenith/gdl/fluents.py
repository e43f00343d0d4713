"""Declaring a translation's fluents: by ranges where they nearly fill a box, or else by facts."""

import math
from collections.abc import Mapping, Sequence

from zenith.gdl.writing import NameAllocator, clause_text
from zenith.logic.printing import write
from zenith.logic.terms import Indicator, Term, arguments, make_list, skeleton, struct
from zenith.theory.module import Row

_LONGEST_LIST = 200


def declarations(families: Mapping[Indicator, Sequence[Row]], names: NameAllocator) -> list[str]:
    """A clause of `fluent/1` for each family, and then the facts that those clauses call."""
    clauses, facts = [], []
    for (name, arity), tuples in families.items():
        fluent = skeleton((name, arity))
        domains = [sorted(set(column), key=_natural) for column in zip(*tuples, strict=True)]
        goals = list(map(_ranging, arguments(fluent), domains))
        if None in goals or math.prod(map(len, domains)) > 4 * len(tuples):
            # Mode analysis is quick on a predicate that has only facts, however many.
            table = names.claim(f"possible_{name}", arity)
            goals = [struct(table, *arguments(fluent))]
            rows = sorted(tuples, key=lambda row: list(map(_natural, row)))
            facts += [f"{write(struct(table, *row))}." for row in rows]
        clauses.append(clause_text(struct("fluent", fluent), *filter(None, goals)))
    return clauses + facts


def _natural(value: Term) -> tuple[int, str]:
    """Numbers in order, and `c9` before `c10`, so that neighbouring cells get neighbouring bits."""
    return (value, "") if isinstance(value, int) else (2**63 + len(str(value)), str(value))


def _ranging(variable: Term, values: list[Term]) -> Term | None:
    """A goal that gives the variable each of the values, unless they are too many to list."""
    first, last = values[0], values[-1]
    if isinstance(first, int) and isinstance(last, int) and last - first + 1 == len(values):
        return struct("between", first, last, variable)
    return struct("member", variable, make_list(values)) if len(values) <= _LONGEST_LIST else None
