"""A match between two players, with its score and how far that can be trusted."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from zenith.engine.game import Game
from zenith.engine.packing import Integers
from zenith.play.games import margins, play_games, random_games
from zenith.play.players import Player

_CHUNK = 200
_Z_95 = 1.959964


@dataclass(frozen=True)
class MatchResult:
    """The first player's results."""

    wins: int
    draws: int
    losses: int
    distinct: int
    """How many of the games differ from each other."""

    @property
    def games(self) -> int:
        return self.wins + self.draws + self.losses

    @property
    def score(self) -> float:
        return (self.wins + self.draws / 2) / self.games

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval. A game that is repeated is no new evidence, so it counts once."""
        weight = _Z_95**2 / self.distinct
        centre = self.score + weight / 2
        radius = math.sqrt(weight * self.score * (1 - self.score) + weight**2 / 4)
        low, high = ((centre + sign * radius) / (1 + weight) for sign in (-1, 1))
        return max(0.0, min(low, self.score)), min(1.0, max(high, self.score))

    def __str__(self) -> str:
        low, high = self.interval
        return (
            f"{self.score:.1%} ({low:.1%} to {high:.1%}) in {self.games} games:"
            f" {self.wins} won, {self.draws} drawn, {self.losses} lost"
        )


def play_match(
    game: Game,
    players: tuple[Player, Player],
    games: int,
    opening: int,
    rng: np.random.Generator,
    advance: Callable[[int], None] = lambda games: None,
) -> MatchResult:
    """Sides alternate, and each opening of random plies is played from both."""
    if len(game.theory.roles) != 2:
        raise game.theory.fault("a match needs a game of two roles")
    tally, seen = np.zeros(3, np.int64), set()
    for done in range(0, games, _CHUNK):
        count = min(_CHUNK, games - done)
        starts = random_games(game, -(-count // 2), rng, opening).finals.repeat(2, axis=0)[:count]
        played = play_games(game, starts, players, _alternating, rng)
        sides = np.arange(count) % 2
        leads = margins(game.outcomes(played.finals))[np.arange(count), sides]
        tally += np.bincount(1 - np.sign(leads).astype(np.int64), minlength=3)
        for side, start, moves in zip(sides, starts, played.transcripts(), strict=True):
            seen.add((side, start.tobytes(), moves[moves >= 0].astype(np.int32).tobytes()))
        advance(count)
    wins, draws, losses = tally.tolist()
    return MatchResult(wins, draws, losses, len(seen))


def _alternating(ply: int, ids: Integers, roles: Integers) -> Integers:
    return (ids + roles) % 2
