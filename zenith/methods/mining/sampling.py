"""From games to labelled positions."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from zenith.arrays import Flags, Integers
from zenith.engine.evaluator import Evaluation
from zenith.methods.mining.positions import Positions
from zenith.play.game import Game
from zenith.play.games import Contestant, Games, play_games, replay, survey
from zenith.play.minimax import Solver
from zenith.play.players import random_player
from zenith.play.verdicts import Verdicts

_CHUNK = 2000
_LONGEST_OPENING = 8
_EXPLORATION = 0.05


def replayed(game: Game, files: Iterable[Integers]) -> Iterator[Games]:
    """The games of some files' transcripts, in batches."""
    for rows in files:
        yield from (replay(game, rows[i : i + _CHUNK]) for i in range(0, len(rows), _CHUNK))


def self_play(game: Game, player: Contestant, count: int, seed: int) -> Iterator[Games]:
    """Batches of games. The opening and a few later moves are random, so that the games differ."""
    rng, sample = np.random.default_rng(seed), survey(game)
    opening = min(_LONGEST_OPENING, len(sample.states) / len(sample.finals) / 4)

    def player_for(ply: int, ids: Integers, roles: Integers) -> Integers:
        return ((ply < opening) | (rng.random(len(ids)) < _EXPLORATION)).astype(np.int64)

    for done in range(0, count, _CHUNK):
        starts = game.starts(min(_CHUNK, count - done), rng)
        yield play_games(game, starts, [player, random_player], player_for, rng)


class Sampler(NamedTuple):
    game: Game
    quota: int
    """The most positions to take from one game."""
    where: Evaluation | None
    """A feature that is above 0 in the positions that may be taken."""
    exact: bool
    """Whether a label is the result of best play, rather than of the game."""

    def positions(
        self, batches: Iterator[Games], rng: np.random.Generator, advance: Callable[[int], object]
    ) -> Positions:
        """Sample and label positions. An unfinished game is used only if search labels them."""
        solver, verdicts, done = Solver(self.game), Verdicts(self.game), 0
        parts = [Positions(self.game.initial[:0], *np.zeros((2, 0), np.int64))]
        for games in batches:
            is_over = np.bitwise_or.reduce(self.game.legal(games.finals), axis=1) == 0
            taken = self._taken(games, is_over[games.ids] | self.exact, rng)
            states, ids = games.states[taken], games.ids[taken]
            leads = solver.leads(states) if self.exact else verdicts.leads(games.finals)[ids, 0]
            parts.append(Positions(states, np.sign(leads).astype(np.int64), done + ids))
            done += len(games.finals)
            advance(len(games.finals))
        return Positions.joined(parts)

    def _taken(self, games: Games, allowed: Flags, rng: np.random.Generator) -> Integers:
        matches = self.where(games.states)[:, 0] > 0 if self.where else True
        fitting = np.flatnonzero(allowed & matches)
        shuffled = fitting[np.lexsort((rng.random(len(fitting)), games.ids[fitting]))]
        ids = games.ids[shuffled]
        return shuffled[np.arange(len(ids)) - np.searchsorted(ids, ids) < self.quota]
