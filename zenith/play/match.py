"""A match between two players, with its score and a confidence interval."""

import math
import operator
from collections.abc import Callable
from dataclasses import astuple, dataclass

import numpy as np

from zenith.arrays import Bitboards, Floats, Integers
from zenith.play.game import Game
from zenith.play.games import NO_MOVE, Contestant, Games, play_alone, play_games
from zenith.play.payoffs import results
from zenith.play.players import random_player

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

    def __add__(self, other: "MatchResult") -> "MatchResult":
        """The results of two matches, whose games are taken to differ."""
        return MatchResult(*map(operator.add, astuple(self), astuple(other)))

    def __str__(self) -> str:
        low, high = self.interval
        return (
            f"{self.score:.1%} ({low:.1%} to {high:.1%}) in {self.games} games:"
            f" {self.wins} won, {self.draws} drawn, {self.losses} lost"
        )


def play_match(
    game: Game,
    players: tuple[Contestant, Contestant],
    games: int,
    opening: int,
    rng: np.random.Generator,
    report: Callable[[int, int], None] = lambda finished, ply: None,
    plies: int | None = None,
) -> MatchResult:
    """Play a match in which sides alternate, and each random opening is played from each side.

    In a single-player game both contestants try each opening, and the better outcome wins. In a
    multiplayer game the first contestant takes each side in turn, and the second all the others.
    A game is a draw once `plies` plies follow its opening, or by default as many as its own limit.
    """
    sides = len(game.type.players)
    compare = _race if game.type.is_single_player else _duel
    limit = min(plies or game.ply_limit, game.ply_limit)
    totals, seen = np.zeros(3, np.int64), set()
    for done in range(0, games, _CHUNK):
        count = min(_CHUNK, games - done)
        origins = game.starts(-(-count // sides), rng, unseen=True)
        opened = play_alone(game, origins, random_player, rng, opening)
        rows = np.arange(count) // sides
        starts, openings = opened.finals[rows], opened.transcripts()[rows]
        leads, records = compare(_Batch(game, players, starts, openings, limit, rng, done, report))
        totals += np.bincount(1 - np.sign(leads).astype(np.int64), minlength=3)
        for start, record in zip(starts, records, strict=True):
            seen.add((start.tobytes(), record[record != NO_MOVE].astype(np.int32).tobytes()))
    wins, draws, losses = totals.tolist()
    return MatchResult(wins, draws, losses, len(seen))


@dataclass(frozen=True)
class _Batch:
    """The games of a match that are played at once."""

    game: Game
    players: tuple[Contestant, Contestant]
    starts: Bitboards
    openings: Integers
    plies: int
    rng: np.random.Generator
    done: int
    """How many games of the match came before this batch."""
    report: Callable[[int, int], None]

    def play(self, seats: Callable[[Integers, Integers], Integers]) -> Games:
        """Play the batch. `seats` picks the contestant, given the games and the roles to move."""

        def seating(ply: int, ids: Integers, roles: Integers) -> Integers:
            self.report(self.done + len(self.starts) - len(ids), self.openings.shape[1] + ply)
            return seats(ids, roles)

        return play_games(
            self.game, self.starts, self.players, seating, self.rng, self.plies, self.openings
        )


def _duel(batch: _Batch) -> tuple[Floats, Integers]:
    """The first player's lead in each game, and a record that tells the games apart."""
    game, every = batch.game, np.arange(len(batch.starts))
    sides = np.resize(game.type.players, len(every))
    played = batch.play(lambda ids, roles: 1 * (roles != sides[ids]))
    leads = results(game, played.finals)[every, sides]
    early = np.flatnonzero(np.bincount(played.ids, minlength=len(every)) < batch.plies)
    unplayed = game.moves(played.finals[early])
    resigned = early[unplayed.parents]
    leads[resigned] = np.where(game.movers(unplayed.ids) == sides[resigned], -1, 1)
    return leads, np.column_stack([sides, played.transcripts()])


def _race(batch: _Batch) -> tuple[Floats, Integers]:
    tries = (
        batch.play(lambda ids, _: np.zeros_like(ids)),
        batch.play(lambda ids, _: np.ones_like(ids)),
    )
    (role,) = batch.game.type.players
    first, second = (results(batch.game, each.finals)[:, role] for each in tries)
    return first - second, np.hstack([each.transcripts() for each in tries])
