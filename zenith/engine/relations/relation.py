"""A relation whose tuples come and go with the state, packed into words.

A row stands for up to one tuple a lane: its key gives each cell as an offset from the lane's own
cell, and its word says in which lanes the tuple holds. So `neighbor(From, e, To)` is one row, with
the key `(+0, e, +1)` and a mask that leaves out the last column of the board.

Two rules give each tuple exactly one place. The first offset on an axis is zero, and along an axis
that the key does not mention the word is the same in every lane.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from zenith.engine.ir.words import Word, always
from zenith.engine.relations.board import PLAIN, Board
from zenith.engine.relations.numbers import Number
from zenith.logic.terms import Term, Var

COMPUTED = -2
"""The kind of a column that may hold a `Number`."""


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


def axes_of(key: Key) -> set[int]:
    return {entry.axis for entry in key if isinstance(entry, Offset)}


def rebased(key: Iterable[Entry]) -> tuple[Key, dict[int, int]]:
    """The key with its first offset on each axis made zero, and the steps taken off for that."""
    bases: dict[int, int] = {}
    entries: list[Entry] = []
    for entry in key:
        if isinstance(entry, Offset):
            entries.append(Offset(entry.axis, entry.steps - bases.setdefault(*entry)))
        else:
            entries.append(entry)
    return tuple(entries), bases


def from_tuples(
    board: Board, columns: Sequence[Var], kinds: Sequence[int], tuples: Iterable[Sequence[Term]]
) -> Relation:
    """A relation that is the same in every state."""
    masks: dict[Key, int] = {}
    for values in tuples:
        key, anchors = rebased(
            Offset(kind, board.coordinates[kind][value])
            if kind >= 0 and value in board.coordinates[kind]
            else value
            for kind, value in zip(kinds, values, strict=True)
        )
        lanes = board.lanes
        for axis, coordinate in anchors.items():
            lanes &= board.at[axis][coordinate]
        masks[key] = masks.get(key, 0) | lanes
    return Relation(tuple(columns), tuple(kinds), {k: always(mask) for k, mask in masks.items()})


def tuples_of(board: Board, key: Key, lanes: int) -> Iterator[tuple[int, tuple[Term, ...]]]:
    """The distinct tuples that a key stands for in some lanes, each with the first of its lanes."""
    lanes &= board.representatives(axes_of(key))
    while lanes:
        lane = (lanes & -lanes).bit_length() - 1
        lanes &= lanes - 1
        yield lane, tuple(_value(board, entry, lane) for entry in key)


def _value(board: Board, entry: Entry, lane: int) -> Term:
    assert not isinstance(entry, Number), "a computed column must be expanded first"
    if isinstance(entry, Offset):
        return board.axes[entry.axis][board.coordinate(lane, entry.axis) + entry.steps]
    return entry
