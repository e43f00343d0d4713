"""One game in progress, whose moves can be taken back."""

import numpy as np

from zenith.arrays import Bitboards
from zenith.play.game import Game
from zenith.play.games import NO_MOVE, Contestant, HistoryPlayer


class GameHistory:
    def __init__(self, game: Game, start: Bitboards) -> None:
        self.game = game
        self.states = [start]
        self.moves: list[int] = []

    @property
    def state(self) -> Bitboards:
        return self.states[-1]

    @property
    def legal(self) -> list[int]:
        return list(map(int, self.game.moves(self.state).ids))

    @property
    def mover(self) -> int | None:
        """The role that is to move, unless the game is over."""
        return None if self.is_drawn else next(map(int, self.game.movers(self.legal)), None)

    @property
    def is_drawn(self) -> bool:
        """Whether the game has reached its limit on plies without ending."""
        return len(self.moves) >= self.game.ply_limit and bool(self.legal)

    def play(self, move: int) -> None:
        self.states.append(self.game.play(self.state, np.array([move])))
        self.moves.append(move)

    def rewind(self, plies: int) -> None:
        """Take back every move after the first `plies`."""
        del self.moves[plies:], self.states[plies + 1 :]

    def ask(self, player: Contestant, rng: np.random.Generator) -> int | None:
        """A player's choice, or None if it resigns."""
        moves = self.game.moves(self.state)
        if isinstance(player, HistoryPlayer):
            (move,) = player.choose(np.array([self.moves], np.int64), moves)
        else:
            (move,) = player(self.state, moves, rng)
        return None if move == NO_MOVE else int(move)
