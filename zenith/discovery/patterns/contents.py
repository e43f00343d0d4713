"""What a cell can hold: the fluents at one cell that tables tell apart."""

from collections import defaultdict

import numpy as np

from zenith.arrays import Bitboards
from zenith.discovery.records import CellContent
from zenith.engine.states.layout import Layout
from zenith.logic.printing import write
from zenith.logic.terms import Indicator, arguments, indicator

_SYMBOLS = "XOABCD"
"""The symbol of each kind of content. Their number limits the kinds."""

_Kind = tuple[str, tuple[str | int, ...]]
_Family = dict[_Kind, dict[int, int]]
"""For each kind, the number of its fluent in each lane."""


def find_contents(layout: Layout, states: Bitboards) -> list[CellContent]:
    """The kinds of the families that hold most often, as far as no cell holds two at once."""
    held = np.zeros((len(states), len(layout.theory.fluents)), np.int8)
    for row, fluents in zip(held, layout.unpack(states), strict=True):
        row[fluents] = 1
    occupied = np.zeros((len(states), layout.board.size), np.int64)
    chosen: dict[_Kind, int] = {}
    totals = held.sum(axis=0)

    def rarity(family: _Family) -> int:
        return -sum(int(totals[list(places.values())].sum()) for places in family.values())

    for family in sorted(_families(layout), key=rarity):
        fuller, frequencies = occupied.copy(), {}
        for kind, places in family.items():
            if np.ptp(there := held[:, list(places.values())], axis=0).any():
                fuller[:, list(places)] += there
                frequencies[kind] = int(there.sum())
        if len(chosen) + len(frequencies) <= len(_SYMBOLS) and fuller.max() <= 1:
            chosen, occupied = chosen | frequencies, fuller
    if chosen and occupied.all():
        # Where every cell holds something, the commonest kind goes without saying.
        del chosen[max(chosen, key=chosen.__getitem__)]
    return [
        CellContent(name, list(own), s) for (name, own), s in zip(chosen, _SYMBOLS, strict=False)
    ]


def _families(layout: Layout) -> list[_Family]:
    """The families of fluents in which each fluent names one cell."""
    board, axes = layout.board, list(range(len(layout.board.axes)))
    families: dict[Indicator, _Family] = defaultdict(lambda: defaultdict(dict))
    for number, fluent in enumerate(layout.theory.fluents):
        values, kinds = arguments(fluent), layout.shape(fluent).kinds
        if axes and sorted(axis for axis in kinds if axis >= 0) == axes:
            own = (axis if axis >= 0 else write(v) for v, axis in zip(values, kinds, strict=True))
            lane = board.lane(tuple(values[kinds.index(axis)] for axis in axes))
            families[indicator(fluent)][write(indicator(fluent)[0]), tuple(own)][lane] = number
    return list(families.values())
