"""Storing relations in a row of words, as states and moves are stored."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zenith.engine.ir.circuit import Node, shifted
from zenith.engine.ir.words import Word
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.board import Board
from zenith.engine.relations.relation import Key, Relation, axes_of, tuples_of
from zenith.logic.terms import Term

_MANY_SLOTS = 32


class _Place(NamedTuple):
    slot: int
    shift: int
    lanes: int


class Packing:
    """Gives a bit to each tuple that some relations, the shapes, might hold.

    A row over cells takes a slot: one bitboard. Rows without cells share slots, a bit each.
    """

    def __init__(self, board: Board, shapes: Sequence[Relation], *, compact: bool = False) -> None:
        """If it is `compact` and has many rows over cells, those share slots where they fit."""
        self.board = board
        self.shapes = shapes
        self._slot_bits = 64 * board.width
        self._places: list[dict[Key, _Place]] = [{} for _ in shapes]
        rows = [(i, key, w) for i, shape in enumerate(shapes) for key, w in shape.rows.items()]
        compact &= sum(bool(axes_of(key)) for _, key, _ in rows) > _MANY_SLOTS
        bit = used = 0
        for i, key, word in sorted(rows, key=lambda row: not axes_of(row[1])):
            lanes = word.mask & board.representatives(axes_of(key))
            if compact and bit and axes_of(key) and (shift := self._fit(lanes, used)) is not None:
                self._places[i][key] = _Place(bit // self._slot_bits - 1, shift, lanes)
                used |= shifted(lanes, shift)
            else:
                self._places[i][key], used = _Place(*divmod(bit, self._slot_bits), lanes), lanes
                bit += self._slot_bits if axes_of(key) else 1
        self.slots = max(1, -(-bit // self._slot_bits))

    def _fit(self, lanes: int, used: int) -> int | None:
        """The least shift that puts some lanes in the unused bits of a slot."""
        shifts = range(1 - (lanes & -lanes).bit_length(), self._slot_bits - lanes.bit_length() + 1)
        return next((shift for shift in shifts if not shifted(lanes, shift) & used), None)

    def bits(self, shape: int) -> Iterator[tuple[int, tuple[Term, ...]]]:
        """Each tuple of a shape, after the position of its bit in the row."""
        for key, place in self._places[shape].items():
            for lane, values in tuples_of(self.board, key, place.lanes):
                yield place.slot * self._slot_bits + place.shift + lane, values

    def read(self, algebra: Algebra, shape: int, first_slot: int = 0) -> Relation:
        """The relation that the program's input holds."""
        rows = []
        for key, place in self._places[shape].items():
            word = Word(algebra.circuit.input(first_slot + place.slot), -place.shift, place.lanes)
            absent = set(range(len(self.board.axes))).difference(axes_of(key))
            rows.append((key, algebra.words.broadcast(word, absent)))
        return self.shapes[shape].holding(rows)

    def read_slots(self, algebra: Algebra) -> list[Word]:
        """The program's input as it is stored, in the form that `write` gives."""
        used = [0] * self.slots
        for place in (place for places in self._places for place in places.values()):
            used[place.slot] |= shifted(place.lanes, place.shift)
        return [Word(algebra.circuit.input(slot), 0, lanes) for slot, lanes in enumerate(used)]

    def write(self, algebra: Algebra, relations: dict[int, Relation]) -> list[Word]:
        """The slots that hold the relations, given by shape, less what the shapes lack."""
        slots = defaultdict(list)
        for shape, relation in relations.items():
            for key, word in self._conformed(algebra, shape, relation).rows.items():
                if place := self._places[shape].get(key):
                    stored = algebra.words.translated(word.masked(place.lanes), place.shift)
                    slots[place.slot].append(stored)
        return [algebra.words.either(slots[slot]) for slot in range(self.slots)]

    def _conformed(self, algebra: Algebra, shape: int, relation: Relation) -> Relation:
        """A relation over the shape's columns, with the shape's kinds."""
        for column, kind in zip(relation.columns, self.shapes[shape].kinds, strict=True):
            relation = algebra.retyped(relation, column, kind)
        return relation


def nodes_of(algebra: Algebra, words: Sequence[Word]) -> list[Node]:
    return [algebra.words.node(word) for word in words]
