"""Storing relations in a row of words, as states and moves are stored."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zenith.engine.ir.circuit import Node
from zenith.engine.ir.words import Word
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.board import Board
from zenith.engine.relations.relation import Key, Relation, axes_of, tuples_of
from zenith.logic.terms import Term


class _Place(NamedTuple):
    slot: int
    shift: int
    lanes: int


class Packing:
    """Gives a bit to each tuple that some relations, the shapes, might hold.

    A row over cells takes a slot: one bitboard. Rows without cells share slots, a bit each.
    """

    def __init__(self, board: Board, shapes: Sequence[Relation]) -> None:
        self.board = board
        self.shapes = shapes
        self._slot_bits = 64 * board.width
        self._places: list[dict[Key, _Place]] = [{} for _ in shapes]
        rows = [(i, key, w) for i, shape in enumerate(shapes) for key, w in shape.rows.items()]
        bit = 0
        for i, key, word in sorted(rows, key=lambda row: not axes_of(row[1])):
            lanes = word.mask & board.representatives(axes_of(key))
            self._places[i][key] = _Place(*divmod(bit, self._slot_bits), lanes)
            bit += self._slot_bits if axes_of(key) else 1
        self.slots = max(1, -(-bit // self._slot_bits))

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
            used[place.slot] |= place.lanes << place.shift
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
