"""Feature importance by ablation, measured on fresh games of the model against itself."""

from typing import NamedTuple

import numpy as np

from zenith.analysis.weights import addend_widths, addends, contributions
from zenith.arrays import Bitboards, Flags, Floats, Integers, Values
from zenith.discovery.train.effort import effort
from zenith.learning.instances import returns
from zenith.play.games import Games, play_games
from zenith.play.players import best_moves, random_player, with_move_sampling
from zenith.runs.goal_budget import room_for_goals
from zenith.runs.trained import TrainedModel

_STATES, _SUCCESSORS = 24_000, 24_000
_PROLOG_OPERATIONS = 5 * 10**9
"""What trying the moves of those states may take where Prolog plays a rule."""
_EXPLORATION = 0.1
_SEED = 2**64
"""Larger than any run's seed, so that no run was trained on these games."""


class Performance(NamedTuple):
    """How well the model does with all of its addends, or with only some."""

    accuracy: float | None
    """The share of pairs of states that are ordered as their games ended. None if all tied."""
    agreement: float
    """The share of states in which the move chosen is the full model's."""


def fresh_games(trained: TrainedModel) -> Games:
    """Epsilon-greedy self-play, after two random plies."""
    game, rng = trained.game, np.random.default_rng(_SEED)
    settings = trained.run.settings
    states = min(_STATES, settings.instances * 4)
    count, breadth, plies, *_ = effort(game, states, room_for_goals(game, settings))
    player = trained.player(game)
    players = [with_move_sampling(player, breadth) if breadth else player, random_player]

    def choose_players(ply: int, ids: Integers, roles: Integers) -> Integers:
        return ((ply < 2) | (rng.random(len(ids)) < _EXPLORATION)).astype(np.int64)

    starts = game.starts(count, rng, unseen=True)
    return play_games(game, starts, players, choose_players, rng, plies)


class Ablation:
    """Tests a model without some addends: the rest are rescaled, or a tree's inputs are zeroed."""

    def __init__(self, trained: TrainedModel, games: Games) -> None:
        game, self._model = trained.game, trained.model
        self._function = function = trained.run.checkpoint.function
        self._pairs = returns(game, trained.perspective, games, games.players > 0).pairs()
        choices = _choices(trained, games.states)
        self._moves = game.moves(choices)
        successors, roles = game.successors(choices, self._moves), game.movers(self._moves.ids)
        seen, views = trained.perspective.seen_by(successors, roles)
        self._views = np.concatenate([self._pairs.state_views, views])
        self._values = trained.evaluate(np.vstack([self._pairs.states, seen]))
        self._everything = np.ones(len(addends(function)), np.bool_)
        if function.linear:
            self._shares, _ = contributions(function, self._values, self._views)
            self._gram = self._gram_of_differences()
        self._full_moves = self._decisions(self._everything)[1]
        self.full = self.performance(self._everything)

    def performance(self, kept: Flags) -> Performance:
        ordered, moves = self._decisions(kept)
        agreement = float(np.mean(moves == self._full_moves)) if len(moves) else 1.0
        return Performance(float(ordered.mean()) if len(ordered) else None, agreement)

    def without(self, addend: int) -> Performance:
        return self.performance(np.arange(len(self._everything)) != addend)

    def squared_error(self, kept: Flags) -> float:
        """The residual of the kept addends against the full sum. It is smoother than accuracy."""
        errors = 1 - self._scales(kept)
        return float(errors @ self._gram @ errors)

    def _decisions(self, kept: Flags) -> tuple[Flags, Integers]:
        """Whether each pair is ordered rightly, and the move at each choice."""
        model, pairs, first = self._model, self._pairs, len(self._pairs.states)
        if self._function.linear:
            # A matrix product would use BLAS, which may round equal rows differently.
            sums = (self._shares * self._scales(kept)).sum(axis=1)
            ordered, ratings = sums[pairs.better] > sums[pairs.worse], sums[first:]
        else:
            values: Values = self._values * kept.repeat(addend_widths(self._function))
            ordered = model.prefers(values[pairs.better], values[pairs.worse], pairs.views)
            ratings = model.rate(values[first:], self._views[first:], self._moves.parents)
        return ordered, best_moves(self._moves, ratings) if len(ratings) else self._moves.ids

    def _scales(self, kept: Flags) -> Floats:
        """The least-squares factors that bring the kept addends nearest to the sum of all."""
        scales, own = kept.astype(np.float64), self._gram[kept]
        scales[kept] += np.linalg.lstsq(own[:, kept], own[:, ~kept].sum(axis=1), rcond=1e-9)[0]
        return scales

    def _gram_of_differences(self) -> Floats:
        """The Gram matrix of the addends' differences within pairs, and between sibling moves."""
        first, pairs = len(self._pairs.states), self._pairs
        siblings = first + np.flatnonzero(np.diff(self._moves.parents) == 0)
        left, right = np.r_[pairs.better, siblings], np.r_[pairs.worse, siblings + 1]
        rows = self._shares[left] - self._shares[right]
        gram: Floats = rows.T @ rows
        return gram


def _choices(trained: TrainedModel, states: Bitboards) -> Bitboards:
    """A sample of the states that have more than one move."""
    game = trained.game
    states = np.random.default_rng(_SEED).permutation(states)
    if game.in_prolog:
        states = states[: int(_PROLOG_OPERATIONS / sum(game.profile.shares().values())) + 1]
    counts = game.mobility(states)
    counts[counts < 2] = 0
    sample: Bitboards = states[(counts > 0) & (np.cumsum(counts) <= _SUCCESSORS)]
    return sample
