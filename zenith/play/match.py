"""A match between two players, with its score and how far that can be trusted."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from zenith.engine.game import Game
from zenith.engine.packing import Bitboards, Integers
from zenith.play.games import NO_MOVE, margins, play_alone, play_games
from zenith.play.players import Floats, Player, random_player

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
    """Sides alternate, and each opening of random plies is played from both.

    In a problem of one role both players try each opening, and the better outcome wins. With more
    than two, the first player takes each role in turn, and the second all the others.
    """
    contest = _duel if len(game.theory.roles) > 1 else _race
    tally, seen = np.zeros(3, np.int64), set()
    for done in range(0, games, _CHUNK):
        count = min(_CHUNK, games - done)
        starts = game.starts(-(-count // len(game.theory.roles)), rng, unseen=True)
        openings = play_alone(game, starts, random_player, rng, opening).finals
        openings = openings.repeat(len(game.theory.roles), axis=0)[:count]
        leads, records = contest(game, players, openings, rng)
        tally += np.bincount(1 - np.sign(leads).astype(np.int64), minlength=3)
        for start, record in zip(openings, records, strict=True):
            seen.add((start.tobytes(), record[record != NO_MOVE].astype(np.int32).tobytes()))
        advance(count)
    wins, draws, losses = tally.tolist()
    return MatchResult(wins, draws, losses, len(seen))


def _duel(
    game: Game, players: tuple[Player, Player], starts: Bitboards, rng: np.random.Generator
) -> tuple[Floats, Integers]:
    """The first player's lead in each game, and a record that tells the games apart."""
    sides = np.arange(len(starts)) % len(game.theory.roles)
    played = play_games(game, starts, players, lambda _, ids, roles: 1 * (roles != sides[ids]), rng)
    leads = margins(game.outcomes(played.finals))[np.arange(len(starts)), sides]
    return leads, np.column_stack([sides, played.transcripts()])


def _race(
    game: Game, players: tuple[Player, Player], starts: Bitboards, rng: np.random.Generator
) -> tuple[Floats, Integers]:
    tries = [play_alone(game, starts, player, rng) for player in players]
    first, second = (margins(game.outcomes(each.finals))[:, 0] for each in tries)
    return first - second, np.hstack([each.transcripts() for each in tries])
