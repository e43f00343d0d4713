"""The form in which a successor program is given its move.

A row of legal moves has a bit for each move, which is thousands of words if a move names three
cells. Only one move is played, so its code needs just a bit for each of its cells.
"""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from zenith.arrays import Integers
from zenith.engine.frontend.goals import among
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.packing import Packing
from zenith.engine.relations.relation import Key, Relation, axes_of, picker
from zenith.logic.terms import Var

_MOST_SLOTS = 8
"""An operator whose moves take more slots than this is split into factors."""


class MoveCodes:
    """Gives each move a bit in each factor of its operator: a cell, or any other argument."""

    def __init__(self, algebra: Algebra, legal: Packing, first_slot: int) -> None:
        """`legal` packs each operator's moves. A code follows `first_slot` slots of input."""
        self._algebra, self._legal, self._first_slot = algebra, legal, first_slot
        self._factors: list[range] = []
        """For each operator, the numbers of its factors' shapes."""
        shapes: list[Relation] = []
        for moves in (shape.possible() for shape in legal.shapes):
            algebra.begin()
            groups = self._groups(moves)
            self._factors.append(range(len(shapes), len(shapes) + len(groups)))
            shapes += (algebra.project(moves, columns) for columns in groups)
        self._packing = Packing(algebra.board, shapes)
        self._read: dict[tuple[int, tuple[Var, ...]], Relation] = {}
        self.words = self._packing.slots * algebra.board.width

    def bits(self) -> Integers:
        """For each bit of a row of legal moves, the bits of that move's code, some repeated."""
        width = max(map(len, self._factors), default=1)
        table = np.zeros((64 * self._legal.slots * self._algebra.board.width, width), np.int64)
        for operator, factors in enumerate(self._factors):
            moves, columns = dict(self._legal.bits(operator)), self._legal.shapes[operator].columns
            for place, factor in enumerate(factors if moves else ()):
                own = picker(list(map(columns.index, self._packing.shapes[factor].columns)))
                bit_of: dict[Key, int] = {row: bit for bit, row in self._packing.bits(factor)}
                table[list(moves), place:] = [[bit_of[own(each)]] for each in moves.values()]
        return table

    def read(self, operator: int, wanted: Sequence[Var]) -> Relation:
        """The move that is played, if it is the operator's, with only its wanted variables."""
        moves, algebra = self._legal.shapes[operator], self._algebra
        if (key := (operator, tuple(among(moves.columns, wanted)))) not in self._read:
            factors, columns = self._factors[operator], key[1]
            used = [f for f in factors if among(self._packing.shapes[f].columns, columns)]
            parts = [self._packing.read(algebra, f, self._first_slot) for f in used or factors[:1]]
            parts = [algebra.project(part, among(part.columns, columns)) for part in parts]
            if len(parts) > 1:
                parts.insert(0, algebra.project(moves.possible(), columns))
            self._read[key] = reduce(algebra.join, parts)
        return self._read[key]

    def _groups(self, moves: Relation) -> list[Sequence[Var]]:
        board = self._algebra.board
        bits = sum(64 * board.width if axes_of(key) else 1 for key in moves.rows)
        if bits <= _MOST_SLOTS * 64 * board.width:
            return [moves.columns]
        cells = [cell for cell in board.cell_positions(moves.kinds) if cell]
        others = [(i,) for i in range(len(moves.columns)) if not any(i in cell for cell in cells)]
        return [[moves.columns[i] for i in sorted(group)] for group in (*cells, *others)]
