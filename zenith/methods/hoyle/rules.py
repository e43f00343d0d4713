"""A cached view of the game that Hoyle queries one position at a time."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from zenith.arrays import Bitboards
from zenith.engine.states.rows import packed, unpacked
from zenith.logic.printing import write
from zenith.methods.hoyle.board import ROLES, HoyleBoard, Role, State
from zenith.play.game import Game
from zenith.play.games import survey

Move = int
_CACHED_POSITIONS = 2**18


class Position(NamedTuple):
    state: State
    mover: Role
    mobility: int
    """The number of legal moves, which is 0 once the game is over."""
    winner: Role | None


class HoyleRules:
    def __init__(self, game: Game, board: HoyleBoard) -> None:
        self.game, self.board = game, board
        bits = {write(fluent): bit for fluent, bit in game.layout.bit.items()}
        self._bits = np.array([bits[name] for name in board.fluents])
        self._octets = -(-len(self._bits) // 8)
        self.samples = self.positions(survey(game).states)
        """Unfinished positions from random play."""
        self._turn = self._turn_bits()
        self.options = lru_cache(_CACHED_POSITIONS // board.size)(self._options)
        self.passed = lru_cache(_CACHED_POSITIONS // board.size)(self._passed)

    def positions(self, rows: Bitboards) -> list[Position]:
        game = self.game
        octets = np.packbits(unpacked(rows)[:, self._bits], axis=1, bitorder="little")
        states = [int.from_bytes(each.tobytes(), "little") for each in octets]
        mobilities = np.bitwise_count(game.legal(rows)).sum(axis=1).tolist()
        ends = zip(mobilities, game.outcomes(rows).tolist(), strict=True)
        winners = [None if moves or a == b else int(b > a) for moves, (a, b) in ends]
        return list(map(Position, states, game.to_move(rows).tolist(), mobilities, winners))

    def at(self, states: Sequence[State]) -> list[Position]:
        return self.positions(self._rows(states))

    def _options(self, state: State) -> dict[Move, Position]:
        """Each legal move's successor, sorted by state so that move numbers do not matter."""
        row = self._rows([state])
        moves = self.game.moves(row)
        successors = self.positions(self.game.successors(row, moves))
        options = zip(moves.ids.tolist(), successors, strict=True)
        return dict(sorted(options, key=lambda option: option[1].state))

    def _passed(self, state: State) -> Position:
        """The position that a state would be with the other role to move."""
        return self.at([state ^ self._turn])[0]

    def _rows(self, states: Sequence[State]) -> Bitboards:
        octets = b"".join(state.to_bytes(self._octets, "little") for state in states)
        table = np.frombuffer(octets, np.uint8).reshape(-1, self._octets)
        flags = np.zeros((len(states), 64 * self.game.layout.words), np.bool_)
        flags[:, self._bits] = np.unpackbits(table, 1, len(self._bits), "little")
        return packed(flags)

    def _turn_bits(self) -> State:
        """The fluents that hold just when one role is to move."""
        always, ever = [-1, -1], [0, 0]
        for state, mover, _, _ in self.samples:
            always[mover] &= state
            ever[mover] |= state
        return sum(always[role] & ever[role] & ~ever[1 - role] for role in ROLES)
