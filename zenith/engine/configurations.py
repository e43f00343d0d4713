"""Pattern table lookup: the contents of a group of cells, as the index of a table's entry."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from zenith.arrays import Bitboards, Integers, Values
from zenith.engine import _lookup
from zenith.engine.evaluator import Footprint
from zenith.engine.states.layout import Layout
from zenith.logic.feature import Feature
from zenith.logic.terms import substitute

MOST_CONFIGURATIONS = 2**16
_FETCH = 4
"""The operations that it takes to fetch an entry, and to interpolate it between two knots."""

Lanes = tuple[int, ...]


class Group(NamedTuple):
    """Some cells in order, and their images under the board's symmetries, which share a table."""

    images: tuple[Lanes, ...]

    @classmethod
    def of(cls, lanes: Sequence[int], symmetries: Sequence[Integers]) -> "Group":
        """The canonical group, whichever image of the cells is given and in whatever order."""
        first = min(tuple(sorted(image)) for image in orbit(tuple(lanes), symmetries))
        return cls(tuple(orbit(first, symmetries)))

    @property
    def lanes(self) -> Lanes:
        return self.images[0]

    @property
    def copies(self) -> list[Lanes]:
        """The images that cover distinct sets of cells, each of which reads the table once."""
        found: dict[frozenset[int], Lanes] = {}
        for image in self.images:
            found.setdefault(frozenset(image), image)
        return list(found.values())

    def footprint(self, kinds: int) -> Footprint:
        """Costs `kinds` for each cell, shared by all tables, plus copies * (cells + _FETCH)."""
        reading: Footprint = {("cell", lane): kinds for copy in self.copies for lane in copy}
        return reading | {self: len(self.copies) * (len(self.lanes) + _FETCH)}


def digits(length: int, base: int) -> Integers:
    """Each configuration in order, as the content of each of its cells."""
    return np.indices((base,) * length).reshape(length, -1).T


@lru_cache(64)
def entry_numbers(group: Group, base: int) -> Integers:
    """Each configuration's entry. Mirror images within the same cells share one."""
    numbers = np.arange(base ** len(group.lanes)).reshape((base,) * len(group.lanes))
    turns = (image for image in group.images if set(image) == set(group.lanes))
    mirrored = [numbers.transpose(list(map(group.lanes.index, turn))).ravel() for turn in turns]
    return np.unique(np.min(mirrored, axis=0), return_inverse=True)[1]


def entry_count(group: Group, base: int) -> int:
    return int(entry_numbers(group, base).max()) + 1


class Lookup:
    """Computes a column for each copy of each group: its entry's index among all the tables.

    `kinds` are fluents with a cell's variables. A cell holds the first that is true, or nothing.
    """

    def __init__(self, layout: Layout, kinds: Sequence[Feature], groups: Sequence[Group]) -> None:
        cells, base = map(layout.board.cell, range(layout.board.size)), len(kinds) + 1
        fluents = (
            substitute(kind.formula, dict(zip(kind.variables, cell, strict=True)))
            for cell in cells
            for kind in kinds
        )
        bits = [layout.bit.get(fluent, -1) for fluent in fluents]
        copies: list[tuple[int, int, int]] = []
        first_entry, self._folds = 0, np.zeros(0, np.uint16)
        for group in groups:
            is_folded = len(group.copies) < len(group.images)
            copy = len(group.lanes), first_entry, len(self._folds) if is_folded else -1
            copies += [copy] * len(group.copies)
            first_entry += entry_count(group, base)
            if is_folded:
                self._folds = np.append(self._folds, entry_numbers(group, base).astype(np.uint16))
        lanes = [lane for group in groups for copy in group.copies for lane in copy]
        self._bits, self._copies, self._lanes = (
            np.array(each, np.int32) for each in (bits, copies, lanes)
        )
        self._kinds, self.columns = len(kinds), len(copies)

    def fill(self, states: Bitboards, values: Values, first_column: int) -> None:
        if len(states):
            tables = self._bits, self._copies, self._lanes, self._folds
            sizes = len(states), self._kinds, first_column
            _lookup.entries(np.ascontiguousarray(states), *tables, values, *sizes)


def orbit(lanes: Lanes, symmetries: Sequence[Integers]) -> list[Lanes]:
    """The images of some cells under every composition of the symmetries."""
    images, seen, table = [lanes], {lanes}, np.array(symmetries)
    for image in images:
        for moved in map(tuple, table[:, image].tolist()):
            if moved not in seen:
                seen.add(moved)
                images.append(moved)
    return images
