"""A relation whose tuples come and go with the state, packed into words.

A row stands for up to one tuple a lane: its key gives each cell as an offset from the lane's own
cell, and its word says in which lanes the tuple holds. So `neighbor(From, e, To)` is one row, with
the key `(+0, e, +1)` and a mask that leaves out the last column of the board.

Two rules give each tuple exactly one place. The first offset on an axis is zero, and along an axis
that the key does not mention the word is the same in every lane.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import repeat
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from zenith.engine.ir.words import Word, always
from zenith.engine.relations.board import PLAIN, Board
from zenith.engine.relations.numbers import Number
from zenith.logic.terms import Term, Var

COMPUTED = -2
"""The kind of a column that may hold a `Number`."""
_REMEMBERED_KEYS = 2**15


class Offset(NamedTuple):
    """The coordinate that lies `steps` along an axis from the lane's own."""

    axis: int
    steps: int


Entry: TypeAlias = Term | Offset | Number
Key: TypeAlias = tuple[Entry, ...]


class Relation(NamedTuple):
    """Rows by key. In a column whose kind is an axis, each coordinate is written as an `Offset`."""

    columns: tuple[Var, ...]
    kinds: tuple[int, ...]
    rows: dict[Key, Word]

    def kind(self, column: Var) -> int:
        return self.kinds[self.columns.index(column)]

    def size(self) -> int:
        """About how many tuples might hold."""
        return sum(word.mask.bit_count() if axes_of(key) else 1 for key, word in self.rows.items())

    def renamed(self, columns: Sequence[Var]) -> "Relation":
        return Relation(tuple(columns), self.kinds, self.rows)

    def holding(self, rows: Iterable[tuple[Key, Word]]) -> "Relation":
        """A relation of the same columns and other rows, whose keys must all differ."""
        return Relation(self.columns, self.kinds, {key: word for key, word in rows if word.mask})

    def possible(self) -> "Relation":
        """The tuples that might hold in some state, as a relation that holds in all."""
        return self.holding((key, always(word.mask)) for key, word in self.rows.items())


def empty(columns: Sequence[Var]) -> Relation:
    return Relation(tuple(columns), (PLAIN,) * len(columns), {})


def unit(board: Board) -> Relation:
    """The relation of no columns that always holds."""
    return Relation((), (), {(): always(board.lanes)})


@lru_cache(_REMEMBERED_KEYS)
def axes_of(key: Key) -> frozenset[int]:
    return frozenset([entry.axis for entry in key if isinstance(entry, Offset)])


@lru_cache(_REMEMBERED_KEYS)
def rebased(key: Key) -> tuple[Key, Mapping[int, int]]:
    """The key with its first offset on each axis made zero, and the steps taken off for that."""
    bases: dict[int, int] = {}
    entries: list[Entry] = []
    for entry in key:
        if isinstance(entry, Offset) and (base := bases.setdefault(*entry)):
            entries.append(Offset(entry.axis, entry.steps - base))
        else:
            entries.append(entry)
    return tuple(entries), bases


def picker(positions: Sequence[int]) -> Callable[[Key], Key]:
    """A function that takes the entries at some positions from a key."""
    if len(positions) > 1:
        return itemgetter(*positions)
    return itemgetter(slice(positions[0], positions[0] + 1) if positions else slice(0))


def from_tuples(
    board: Board, columns: Sequence[Var], kinds: Sequence[int], tuples: Iterable[Sequence[Term]]
) -> Relation:
    """A relation that is the same in every state."""
    masks: dict[Key, int] = defaultdict(int)
    axes = [(i, kind, board.coordinates[kind]) for i, kind in enumerate(kinds) if kind >= 0]
    for values in tuples:
        entries, lanes, anchors = list[Entry](values), board.lanes, dict[int, int]()
        for i, axis, coordinates in axes:
            if (coordinate := coordinates.get(values[i])) is not None:
                anchor = anchors.setdefault(axis, coordinate)
                entries[i] = _offset(axis, coordinate - anchor)
                lanes &= board.at[axis][anchor]
        masks[tuple(entries)] |= lanes
    rows = {key: always(mask) for key, mask in masks.items()}
    return Relation(tuple(columns), tuple(kinds), rows)


def tuples_of(board: Board, key: Key, lanes: int) -> Iterator[tuple[int, tuple[Term, ...]]]:
    """The distinct tuples that a key stands for in some lanes, each with the first of its lanes."""
    lanes &= board.representatives(axes_of(key))
    chosen = []
    while lanes:
        chosen.append((lanes & -lanes).bit_length() - 1)
        lanes &= lanes - 1
    columns = [_values(board, entry, chosen) for entry in key]
    return zip(chosen, zip(*columns, strict=True) if key else repeat(()), strict=False)


def _values(board: Board, entry: Entry, lanes: list[int]) -> list[Term]:
    assert not isinstance(entry, Number), "a computed column must be expanded first"
    if not isinstance(entry, Offset):
        return [entry] * len(lanes)
    values, stride, steps = board.axes[entry.axis], board.strides[entry.axis], entry.steps
    return [values[lane // stride % len(values) + steps] for lane in lanes]


_offset = cache(Offset)
