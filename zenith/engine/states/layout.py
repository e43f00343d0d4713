"""The layout of a state: a bit for each of a theory's fluents."""

from collections.abc import Sequence, Set

import numpy as np

from zenith.arrays import Bitboards
from zenith.engine.relations.board import PLAIN, Board, choose_board, families
from zenith.engine.relations.packing import Packing
from zenith.engine.relations.relation import Relation, axes_of, from_tuples
from zenith.engine.states.registers import Registers
from zenith.engine.states.rows import packed, unpacked
from zenith.logic.formulas import calls, conjoin
from zenith.logic.terms import Term, Var, arguments, fresh, indicator, struct
from zenith.parallel.executor import per_process
from zenith.theory.module import Row, State
from zenith.theory.theory import Theory

_MANY_WORDS = 256


class Layout:
    """Converts between lists of fluents, which Prolog takes, and rows of words, which C takes."""

    def __init__(self, theory: Theory) -> None:
        self.theory = theory
        self.board = Board(list(map(list, theory.axes))) if theory.axes else usual_board(theory)
        grouped = families(theory.fluents)
        self.families = list(grouped)
        shapes = [_shape(self.board, tuples) for tuples in grouped.values()]
        self.packing = Packing(self.board, shapes)
        self.words = self.packing.slots * self.board.width
        self.bit = {
            struct(name, *values): bit
            for shape, (name, _) in enumerate(self.families)
            for bit, values in self.packing.bits(shape)
        }
        self.registers = Registers(theory)
        self._bits = np.array([self.bit[fluent] for fluent in theory.fluents], np.int64)

    def __reduce__(self) -> tuple[object, ...]:
        return per_process, (Layout, self.theory)

    def axes_of(self, goals: Sequence[Term]) -> dict[Var, int]:
        """The axis of each variable that is a coordinate in a fluent among the goals."""
        return {
            argument: kind
            for goal in calls(conjoin(goals))[::-1]
            if self.theory.rules.is_fluent(goal)
            for argument, kind in zip(arguments(goal), self.shape(goal).kinds, strict=True)
            if kind >= 0 and isinstance(argument, Var)
        }

    def shape(self, fluent: Term) -> Relation:
        return self.packing.shapes[self.families.index(indicator(fluent))]

    def restricted(self, family: int, fluents: Set[Term]) -> Relation:
        """The shape of a family, with only the given fluents."""
        shape, predicate = self.packing.shapes[family], self.families[family]
        tuples = (
            arguments(f) for f in self.theory.fluents if f in fluents and indicator(f) == predicate
        )
        return from_tuples(self.board, shape.columns, shape.kinds, tuples)

    def pack(self, states: Sequence[State]) -> Bitboards:
        bits = np.zeros((len(states), 64 * self.words), np.bool_)
        for row, state in zip(bits, states, strict=True):
            row[self._bits[list(state)]] = True
        return packed(bits)

    def unpack(self, states: Bitboards) -> list[State]:
        return [np.flatnonzero(row).tolist() for row in unpacked(states)[:, self._bits]]

    def converted(self, states: Bitboards, source: "Layout") -> Bitboards:
        """States of another layout in this one, less any fluents that this one lacks."""
        pairs = [(bit, source.bit[each]) for each, bit in self.bit.items() if each in source.bit]
        ours, theirs = np.array(pairs).T
        bits = np.zeros((len(states), 64 * self.words), np.bool_)
        bits[:, ours] = unpacked(states)[:, theirs]
        return packed(bits)

    def permuted(self, states: Bitboards, images: Sequence[int]) -> Bitboards:
        """The states with each fluent replaced by the one at its image's position."""
        sources = np.arange(64 * self.words)
        sources[self._bits[list(images)]] = self._bits
        return packed(unpacked(states).take(sources, axis=1))


def usual_board(theory: Theory) -> Board:
    cells = [cell for row in theory.board() for cell in row]
    return choose_board(cells, theory.fluents, [theory.fluents[i] for i in theory.initial])


def _shape(board: Board, tuples: Sequence[Row]) -> Relation:
    """A family's rows, as bitboards unless nearly all their bits would be unused."""
    columns = [fresh("X") for _ in tuples[0]]
    shape = from_tuples(board, columns, board.kinds(list(zip(*tuples, strict=True))), tuples)
    words = board.width * sum(bool(axes_of(key)) for key in shape.rows)
    if words > max(_MANY_WORDS, len(tuples) // 2):
        return from_tuples(board, columns, [PLAIN] * len(columns), tuples)
    return shape
