"""The weightiest entries of a run's tables."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from zenith.arrays import Floats
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import PatternTable
from zenith.engine.configurations import Group, digits, entry_numbers
from zenith.learning.rows import VISITS

_RAREST = 1e-4
"""An entry with a smaller share of its table's visits has too uncertain a weight to show."""


class Configuration(NamedTuple):
    contents: list[int]
    """For each cell, one more than the position of its content, or 0 if it holds none."""
    weights: Floats
    """By knot, less the table's mean there. Only differences bear on a choice of move."""
    share: float
    """Of the table's visits in training."""


def weightiest(state: Checkpoint, table: PatternTable, count: int) -> Iterator[list[Configuration]]:
    """For each view, so many of the best entries and of the worst, from the best down."""
    model = state.function.linear
    assert model is not None, "only a weighted sum has tables"
    group, base = _group(table), len(state.function.contents) + 1
    firsts = np.unique(entry_numbers(group, base), return_index=True)[1]
    contents = digits(len(group.lanes), base)[firsts]
    for rows in model.tables[state.function.tables.index(table)].astype(np.float64):
        shares = rows[:, VISITS] / max(rows[:, VISITS].sum(), 1)
        weights = rows[:, : max(len(model.knots), 1)]
        weights = weights - shares @ weights
        known = np.flatnonzero(shares >= _RAREST)
        order = known[np.argsort(-weights[known].mean(axis=1), kind="stable")].tolist()
        shown = dict.fromkeys([*order[:count], *order[-count:]])
        yield [Configuration(contents[i].tolist(), weights[i], float(shares[i])) for i in shown]


def formula(state: Checkpoint, table: PatternTable, configuration: Configuration) -> str:
    """The conjunction that holds where the table's first copy selects an entry."""
    terms = []
    for cell, content in zip(table.images[0], configuration.contents, strict=True):
        fluents = [each.at(cell) for each in state.function.contents]
        terms += [fluents[content - 1]] if content else [f"\\+ {each}" for each in fluents]
    return ", ".join(terms)


def copies(table: PatternTable) -> int:
    return len(_group(table).copies)


def _group(table: PatternTable) -> Group:
    """Any numbers will do for the cells, and the true lanes would need the theory."""
    numbers: dict[tuple[str, ...], int] = {}
    return Group(
        tuple(
            tuple(numbers.setdefault(tuple(cell), len(numbers)) for cell in image)
            for image in table.images
        )
    )
