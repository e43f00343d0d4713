"""What a model's features are worth, measured on fresh games of its own play."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zenith.analysis.contributions import addends, contributions, widths
from zenith.arrays import Bitboards, Flags, Floats, Integers, Values
from zenith.discovery.train.teachers import effort
from zenith.learning.instances import returns
from zenith.play.games import Games, play_games
from zenith.play.players import best_moves, random_player, with_move_sampling
from zenith.runs.trained import TrainedModel

_STATES, _SUCCESSORS = 24_000, 24_000
_EXPLORATION = 0.1
_SEED = 2**64
"""Beyond any run's, so these are games that it never saw."""


class Merit(NamedTuple):
    """Of the model, or of some of its addends."""

    accuracy: float | None
    """In ordering two games' states by how they ended. None if all ended alike."""
    agreement: float
    """The share of choices in which it makes the whole model's move."""


def fresh_games(trained: TrainedModel) -> Games:
    game, rng = trained.game, np.random.default_rng(_SEED)
    count, breadth = effort(game, min(_STATES, trained.run.settings.instances * 4))
    player = trained.player(game)
    players = [with_move_sampling(player, breadth) if breadth else player, random_player]

    def seating(ply: int, ids: Integers, roles: Integers) -> Integers:
        return ((ply < 2) | (rng.random(len(ids)) < _EXPLORATION)).astype(np.int64)

    return play_games(game, game.starts(count, rng, unseen=True), players, seating, rng)


class Worth:
    """Leaves addends out of a model. In a weighted sum the rest are scaled to make up for them."""

    def __init__(self, trained: TrainedModel, games: Games) -> None:
        game, self._trained, self.games = trained.game, trained, len(games.finals)
        self._pairs = returns(game, trained.perspective, games, games.players > 0).pairs()
        choices = _choices(trained, games.states)
        self._moves = game.moves(choices)
        successors, roles = game.successors(choices, self._moves), game.movers[self._moves.ids]
        seen, views = trained.perspective.seen_by(successors, roles)
        self._views = np.concatenate([self._pairs.state_views, views])
        self._values = trained.evaluate(np.vstack([self._pairs.states, seen]))
        self._everything = np.ones(len(addends(trained.run.checkpoint)), np.bool_)
        if model := trained.model.as_linear():
            self._shares = contributions(
                trained.run.checkpoint, model, self._values, self._views
            ).shares
            self._gram = self._gram_of_differences()
        self._own_moves = self._judged(self._everything)[1]
        self.whole = self.of(self._everything)

    def of(self, kept: Flags) -> Merit:
        ordered, moves = self._judged(kept)
        agreement = float(np.mean(moves == self._own_moves)) if len(moves) else 1.0
        return Merit(float(ordered.mean()) if len(ordered) else None, agreement)

    def without(self, addend: int) -> Merit:
        return self.of(np.arange(len(self._everything)) != addend)

    def misfit(self, kept: Flags) -> float:
        """How far some addends are from the whole sum, which is smoother than accuracy."""
        errors = 1 - self._scales(kept)
        return float(errors @ self._gram @ errors)

    def _judged(self, kept: Flags) -> tuple[Flags, Integers]:
        """Whether each pair is ordered rightly, and the move at each choice."""
        model, pairs, first = self._trained.model, self._pairs, len(self._pairs.states)
        if model.as_linear():
            # Not BLAS, which may round equal rows differently.
            sums = (self._shares * self._scales(kept)).sum(axis=1)
            ordered, ratings = sums[pairs.better] > sums[pairs.worse], sums[first:]
        else:
            values: Values = self._values * kept.repeat(widths(self._trained.run.checkpoint))
            ordered = model.prefers(values[pairs.better], values[pairs.worse], pairs.views)
            ratings = model.rate(values[first:], self._views[first:], self._moves.parents)
        return ordered, best_moves(self._moves, ratings) if len(ratings) else self._moves.ids

    def _scales(self, kept: Flags) -> Floats:
        """The factors by which the kept addends come nearest to the sum of all."""
        scales, own = kept.astype(np.float64), self._gram[kept]
        scales[kept] += np.linalg.lstsq(own[:, kept], own[:, ~kept].sum(axis=1), rcond=1e-9)[0]
        return scales

    def _gram_of_differences(self) -> Floats:
        """Only differences count: within a pair, and between a move and the next."""
        first, pairs = len(self._pairs.states), self._pairs
        siblings = first + np.flatnonzero(np.diff(self._moves.parents) == 0)
        sides: Sequence[Integers] = np.r_[pairs.better, siblings], np.r_[pairs.worse, siblings + 1]
        rows = self._shares[sides[0]] - self._shares[sides[1]]
        gram: Floats = rows.T @ rows
        return gram


def _choices(trained: TrainedModel, states: Bitboards) -> Bitboards:
    """A sample of the states that have more than one move."""
    states = np.random.default_rng(_SEED).permutation(states)
    counts = np.bitwise_count(trained.game.legal(states)).sum(axis=1, dtype=np.int64)
    counts[counts < 2] = 0
    sample: Bitboards = states[(counts > 0) & (np.cumsum(counts) <= _SUCCESSORS)]
    return sample
