"""A contest between Hoyle and an expert, its outcome, and counts of outcomes."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.arrays import Integers
from zenith.errors import InputError
from zenith.methods.hoyle.board import HoyleRules, Position, Role, other
from zenith.play.games import Contestant, play_games


class Outcome(IntEnum):
    WIN = 0
    DRAW = 1
    LOSS = 2

    @classmethod
    def of(cls, role: Role, winner: Role | None) -> "Outcome":
        return cls.DRAW if winner is None else cls.WIN if winner == role else cls.LOSS

    @property
    def initial(self) -> str:
        return self.name[0]


class Tally(NamedTuple):
    won: int = 0
    drawn: int = 0
    lost: int = 0

    @classmethod
    def read(cls, text: str) -> "Tally":
        if min(tally := cls(*map(int, text.split()))) < 0 or not tally.total:
            raise InputError(f"{text} is not a count of contests")
        return tally

    def __str__(self) -> str:
        return " ".join(map(str, self))

    @property
    def total(self) -> int:
        return self.won + self.drawn + self.lost

    @property
    def commonest(self) -> Outcome:
        return Outcome(self.index(max(self)))

    def after(self, outcome: Outcome) -> "Tally":
        return Tally(*(count + (each == outcome) for each, count in enumerate(self)))


@dataclass(frozen=True)
class ContestHistory:
    """The outcome for Hoyle of each contest that it has played."""

    letters: str = ""
    """The initial of each outcome."""

    def __len__(self) -> int:
        return len(self.letters)

    @property
    def last_loss(self) -> int:
        """The number of the last contest that Hoyle lost, or 0 if there is none."""
        return self.letters.rfind(Outcome.LOSS.initial) + 1

    def tally(self, since: int = 0) -> Tally:
        return Tally(*(self.letters.count(outcome.initial, since) for outcome in Outcome))

    def after(self, outcome: Outcome) -> "ContestHistory":
        return ContestHistory(self.letters + outcome.initial)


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
    game, plies = rules.game, min(limits.CONTEST_PLIES, rules.game.ply_limit)

    def player_for(ply: int, games: Integers, movers: Integers) -> Integers:
        return np.where(movers == role, 0, 1)

    played = play_games(game, game.starts(1, rng), (hoyle, expert), player_for, rng, plies)
    positions = rules.positions(np.vstack([played.states, played.finals]))
    last = positions[-1]
    resigned = last.mobility and len(played.moves) < plies
    return Contest(positions, role, other(last.mover) if resigned else last.winner)
