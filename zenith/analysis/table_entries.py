"""The entries of a pattern table that have the highest and the lowest weights."""

from typing import NamedTuple

import numpy as np

from zenith.arrays import Floats
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.records import PatternTable
from zenith.engine.configurations import Group, digits, entry_numbers
from zenith.learning.rows import VISITS

_RAREST = 1e-4
"""An entry with a smaller share of its table's visits has too uncertain a weight to show."""


class TableEntry(NamedTuple):
    """One configuration of a table's cells, with its weights and its `share` of the visits."""

    contents: list[int]
    """For each cell, one more than the index of its content, or 0 if it holds none."""
    weights: Floats
    """By knot, less the table's mean there. Only differences bear on a choice of move."""
    share: float


def extreme_entries(
    function: EvaluationFunction, table: PatternTable, count: int
) -> list[list[TableEntry]]:
    """For each view, the `count` best entries and the `count` worst, by falling mean weight."""
    model = function.linear
    assert model is not None, "only a weighted sum has tables"
    group, base = _group(table), len(function.contents) + 1
    firsts = np.unique(entry_numbers(group, base), return_index=True)[1]
    contents = digits(len(group.lanes), base)[firsts]
    by_view = []
    for rows in model.tables[function.tables.index(table)].astype(np.float64):
        shares = rows[:, VISITS] / max(rows[:, VISITS].sum(), 1)
        weights = rows[:, : max(len(model.knots), 1)]
        weights = weights - shares @ weights
        known = np.flatnonzero(shares >= _RAREST)
        order = known[np.argsort(-weights[known].mean(axis=1), kind="stable")].tolist()
        shown = dict.fromkeys([*order[:count], *order[-count:]])
        entries = [TableEntry(contents[i].tolist(), weights[i], float(shares[i])) for i in shown]
        by_view.append(entries)
    return by_view


def entry_formula(function: EvaluationFunction, table: PatternTable, entry: TableEntry) -> str:
    """The conjunction that holds where the table's first copy selects an entry."""
    terms = []
    for cell, content in zip(table.images[0], entry.contents, strict=True):
        fluents = [each.at(cell) for each in function.contents]
        terms += [fluents[content - 1]] if content else [f"\\+ {each}" for each in fluents]
    return ", ".join(terms)


def cell_names(table: PatternTable) -> str:
    return " ".join(map(",".join, table.images[0]))


def copy_count(table: PatternTable) -> int:
    return len(_group(table).copies)


def _group(table: PatternTable) -> Group:
    """A table's group with its cells numbered arbitrarily, as the true lanes need the theory."""
    numbers: dict[tuple[str, ...], int] = {}
    images = ([numbers.setdefault(tuple(c), len(numbers)) for c in image] for image in table.images)
    return Group(tuple(map(tuple, images)))
