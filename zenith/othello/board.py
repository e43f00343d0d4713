"""The link between an Othello theory's states and moves, and ordinary Othello bitboards."""

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Bitboards, Integers
from zenith.logic.terms import struct
from zenith.play.game import Game
from zenith.play.games import known_moves

COLOURS = ("black", "white")
SQUARES = [file + rank for rank in "12345678" for file in "abcdefgh"]
PASS = len(SQUARES)


class OthelloBoard:
    """Converts an Othello theory's states and moves. Bit 0 of a bitboard is a1, and 63 is h8."""

    def __init__(self, game: Game, purpose: str) -> None:
        """`purpose` names what needs Othello, for the message if the theory is another game."""
        bits = [[game.layout.bit.get(struct("owns", c, s), -1) for s in SQUARES] for c in COLOURS]
        is_packed = all(
            row[0] % 64 == 0 and row == list(range(row[0], row[0] + 64)) for row in bits
        )
        moves = known_moves(game) if game.theory.roles == COLOURS and is_packed else {}
        by_name = {(int(game.movers(move)), game.move_names[move]): move for move in moves}
        if (0, "pass") not in by_name:
            raise game.theory.fault(f"{purpose} is only for Othello")
        self._words = np.array([row[0] // 64 for row in bits])
        self.moves = np.array(
            [[by_name.get((c, s), -1) for s in (*SQUARES, "pass")] for c in (0, 1)]
        )
        """The move for each colour and square, or -1. `PASS` counts as a square."""

    def squares(self, moves: Integers) -> Integers:
        """The square of each move. `NO_MOVE` counts as a pass."""
        numbers = self.moves.ravel()
        order = np.argsort(numbers)
        places = order[np.searchsorted(numbers, moves, sorter=order)]
        return np.where(moves < 0, PASS, places % (PASS + 1))

    def discs(self, states: Bitboards, colours: Integers) -> Bitboards:
        """The discs of one colour in each state."""
        return np.take_along_axis(states, self._words[colours, None], axis=1)[:, 0]


def unpacked(discs: Bitboards) -> NDArray[np.uint8]:
    """A row of 64 zeros and ones for each bitboard."""
    return np.unpackbits(discs.astype("<u8").view(np.uint8), bitorder="little").reshape(-1, 64)
