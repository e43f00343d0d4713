"""Gating: a new evaluation function replaces the last one only if it plays no worse."""

import math
from collections.abc import Sequence
from functools import partial, reduce
from operator import add
from typing import NamedTuple

import numpy as np

from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.context import RunContext
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.records import CycleReport
from zenith.play.match import MatchResult, play_match
from zenith.play.players import Player

_OPENING = 4
"""The random plies that begin each game between the two functions."""
_GAMES_A_TASK, _GAMES_A_PROLOG_TASK = 150, 20
_LARGEST_DROP = 0.05
"""In the score against the benchmark opponent, from one cycle to the next."""
_LEAST_NOISE = 0.025


class Verdict(NamedTuple):
    function: EvaluationFunction
    """The function that is kept."""
    benchmark: MatchResult
    """Its result against the benchmark opponent."""
    retained: bool
    """Whether it is the last cycle's."""


def gate(
    context: RunContext,
    before: Checkpoint,
    challenger: EvaluationFunction,
    rng: np.random.Generator,
) -> Verdict:
    """A closer fit can still play worse, whether against the benchmark or the last function."""
    incumbent, player = before.function, context.player(challenger)
    result = _benchmark(context, player, rng)
    if not context.config.gating_games or not (incumbent.features or incumbent.tables):
        return Verdict(challenger, result, retained=False)
    rival = context.player(incumbent)
    if _has_dropped(result, before.cycles) or _loses_to(context, player, rival, rng):
        return Verdict(incumbent, _benchmark(context, rival, rng), retained=True)
    return Verdict(challenger, result, retained=False)


def _has_dropped(result: MatchResult, cycles: Sequence[CycleReport]) -> bool:
    """Whether a score is well below the last, or below the best by two standard errors.

    Self-play can drift, by small steps, towards play that suits only itself.
    """
    best = max(cycle.score for cycle in cycles)
    noise = 2 * math.sqrt(2 * best * (1 - best) / result.games)
    return result.score < max(cycles[-1].score - _LARGEST_DROP, best - max(noise, _LEAST_NOISE))


def _loses_to(context: RunContext, player: Player, rival: Player, rng: np.random.Generator) -> bool:
    result = _match(context, (player, rival), context.config.gating_games, _OPENING, rng)
    return result.score < 1 / max(len(context.game.type.players), 2)


def _benchmark(context: RunContext, player: Player, rng: np.random.Generator) -> MatchResult:
    benchmark = context.config.benchmark
    return _match(context, (player, benchmark.opponent), benchmark.games, benchmark.opening, rng)


def _match(
    context: RunContext,
    players: tuple[Player, Player],
    games: int,
    opening: int,
    rng: np.random.Generator,
) -> MatchResult:
    """A match that is split into tasks, in each of which the first player takes every side."""
    game, sides = context.game, len(context.game.type.players)
    size = _GAMES_A_PROLOG_TASK if game.in_prolog else _GAMES_A_TASK
    tasks = 2 * -(-games // size // 2) if games >= size else 1
    ends = [*(games * task // tasks // sides * sides for task in range(tasks)), games]
    shares = list(zip(np.diff(ends).tolist(), rng.spawn(tasks), strict=True))
    match = partial(play_match, game, players, plies=context.config.plies)
    results = context.executor.map(lambda share: match(share[0], opening, share[1]), shares)
    return reduce(add, results)
