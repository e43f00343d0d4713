"""One contest between Hoyle and an expert."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.arrays import Integers
from zenith.methods.hoyle.board import Role, other
from zenith.methods.hoyle.outcomes import Outcome
from zenith.methods.hoyle.rules import HoyleRules, Position
from zenith.play.games import Contestant, play_games


class Contest(NamedTuple):
    positions: list[Position]
    hoyle: Role
    winner: Role | None

    @property
    def expert(self) -> Role:
        return other(self.hoyle)

    def outcome(self, role: Role) -> Outcome:
        return Outcome.of(role, self.winner)

    def moves(self, role: Role) -> Iterator[tuple[Position, Position]]:
        """The positions before and after each of a role's moves."""
        return (move for move in pairwise(self.positions) if move[0].mover == role)


def play_contest(
    rules: HoyleRules, hoyle: Contestant, expert: Contestant, role: Role, rng: np.random.Generator
) -> Contest:
    """Play one contest, in which Hoyle has `role` and the expert has the other."""
    game, plies = rules.game, limits.CONTEST_PLIES

    def player_for(ply: int, games: Integers, movers: Integers) -> Integers:
        return np.where(movers == role, 0, 1)

    played = play_games(game, game.starts(1, rng), (hoyle, expert), player_for, rng, plies)
    positions = rules.positions(np.vstack([played.states, played.finals]))
    last = positions[-1]
    resigned = last.mobility and len(played.moves) < plies
    return Contest(positions, role, other(last.mover) if resigned else last.winner)
