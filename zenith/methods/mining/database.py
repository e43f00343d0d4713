"""Labelled positions as bitsets. An item is a base feature, and a pattern a row of their bits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from zenith.arrays import Bitboards, Flags, Floats, Integers
from zenith.engine.backend.program import chosen_path
from zenith.engine.states.rows import packed, unpacked

Patterns = Bitboards
"""A row for each pattern, with a bit for each item."""
_VECTOR_BITS = 256
_CHUNK = 16_384


def items_of(pattern: Patterns) -> list[int]:
    return np.flatnonzero(unpacked(pattern)).tolist()


@dataclass(frozen=True)
class Database:
    """The lost positions come first and then the won, each padded to a whole number of vectors."""

    rows: Patterns
    """For each position, the items that it has."""
    columns: Bitboards
    """The set of all positions, and then for each item those that have it."""
    split: int
    """The words of a set that hold lost positions."""
    n_log_n: Floats
    """A table of n log2 n. Workers are sent it, as their logarithms might round differently."""

    @classmethod
    def of(cls, rows: Patterns, items: int, won: Flags) -> "Database":
        parts = rows[~won], rows[won]
        gaps = [_VECTOR_BITS - len(part) % _VECTOR_BITS for part in parts]
        rows = np.vstack([np.pad(p, ((0, n), (0, 0))) for p, n in zip(parts, gaps, strict=True)])
        lengths = len(parts[0]), gaps[0], len(parts[1]), gaps[1]
        everything = packed(np.repeat([[True, False, True, False]], lengths, axis=1))
        chunks = (unpacked(rows[i : i + _CHUNK], items) for i in range(0, len(rows), _CHUNK))
        columns = np.hstack([packed(chunk.T) for chunk in chunks])
        split, counts = (lengths[0] + lengths[1]) // 64, np.arange(len(won) + 1)
        return cls(rows, np.vstack([everything, columns]), split, counts * np.log2(counts.clip(1)))

    def __len__(self) -> int:
        return int(self.totals.sum())

    @property
    def items(self) -> int:
        return len(self.columns) - 1

    @cached_property
    def totals(self) -> Integers:
        """How many positions are lost, and how many won."""
        return self.tallies(self.columns[0])

    @cached_property
    def won(self) -> Flags:
        """The labels, in the order of `flags`."""
        return np.repeat([False, True], self.totals)

    def covers(self, patterns: Patterns) -> Bitboards:
        """For each pattern, the set of positions in which it appears."""
        covers = np.empty((len(patterns), self.columns.shape[1]), np.uint64)
        for cover, pattern in zip(covers, patterns, strict=True):
            own = [0, *(item + 1 for item in items_of(pattern))]
            np.bitwise_and.reduce(self.columns[own], out=cover)
        return covers

    def tallies(self, sets: Bitboards) -> Integers:
        """The numbers of lost and of won positions in each set."""
        counts = np.split(np.bitwise_count(sets), [self.split], axis=-1)
        return np.stack([part.sum(axis=-1, dtype=np.int64) for part in counts], axis=-1)

    def appearances(self, patterns: Patterns) -> Integers:
        """The numbers of lost and of won positions in which each pattern appears."""
        tallies = [self.tallies(self.covers(pattern[None])) for pattern in patterns]
        return np.array(tallies, np.int64).reshape(-1, 2)

    def singles(self) -> Patterns:
        """Each item as a pattern."""
        return packed(np.eye(self.items, dtype=np.bool_))

    def flags(self, sets: Bitboards) -> Flags:
        """Each set as a flag for each position."""
        return unpacked(sets)[..., unpacked(self.columns[0])]

    def for_c(self) -> tuple[Bitboards, Floats, int, int, bool]:
        """The arguments with which each C function begins."""
        words = self.columns.shape[1]
        return self.columns, self.n_log_n, self.split, words, chosen_path() == "portable"
