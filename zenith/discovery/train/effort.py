"""Scaling a run's play to what its rules cost. Costs are counted, so a seed still fixes the run."""

from typing import NamedTuple

import numpy as np

from zenith.engine.evaluator import OPERATIONS_AN_INFERENCE
from zenith.engine.game import Rule
from zenith.play.game import Game
from zenith.play.games import survey

FEWEST_GAMES = 20
_BENCHMARK_GAMES = 200
_GATING_GAMES = (150, 1000)
_WORK = 90_000
"""The operations that compiled self-play may take for each instance, with the overheads below."""
_WORK_A_WORD, _WORK_A_RATING = 100, 5000
_MATCH_WORK = 5 * 10**10
"""The operations that one of a cycle's matches may take under compiled rules."""
_PROLOG_WORK = 800 * OPERATIONS_AN_INFERENCE
"""The same where Prolog plays a rule. It is more, since so few instances would teach too little."""
_PROLOG_WORK_A_RATING = 800 * OPERATIONS_AN_INFERENCE
"""What it takes to hand a state to Prolog for each of two goals."""
_ENOUGH_GAMES, _LEAST_BREADTH = 100, 4
"""Where Prolog cannot afford that many games, it tries fewer moves, but at least this many."""
_LAST_RESORT_GAMES = 4
_HORIZONS = {True: (100, 2), False: (1000, 10)}
"""The least plies, and lengths of a random game, of a horizon: by whether play repeats a state."""


class Effort(NamedTuple):
    """How much a cycle plays."""

    games: int
    """The games in one batch of self-play."""
    breadth: int | None = None
    """How many of a state's moves self-play tries, if it cannot afford them all."""
    plies: int | None = None
    """The length at which a game of training is called a draw."""
    gating_games: int = 0
    benchmark_games: int = _BENCHMARK_GAMES

    @property
    def is_too_little(self) -> bool:
        return self.games < FEWEST_GAMES

    @property
    def is_ample(self) -> bool:
        return self.games >= _ENOUGH_GAMES and self.breadth is None


def effort(game: Game, instances: int, rating: int = 0) -> Effort:
    """The play that gives about so many instances, or as many as the rules' cost allows.

    `rating` is the cost of any features that Prolog must count in each state that is rated.
    """
    scaled = _in_prolog(game, instances, rating) if game.in_prolog else _compiled(game, instances)
    return scaled._replace(plies=_horizon(game))


def unscaled_games(game: Game, instances: int) -> int:
    return max(FEWEST_GAMES, round(instances / game.profile.plies))


def _horizon(game: Game) -> int:
    """Players who repeat themselves would otherwise spend most of a run's play on a few cycles."""
    least, lengths = _HORIZONS[game.profile.repeats]
    return min(max(least, round(lengths * game.profile.plies)), game.ply_limit)


def _compiled(game: Game, instances: int) -> Effort:
    sample = survey(game)
    wanted = instances * len(sample.finals) / len(sample.states)
    branching = game.mobility(sample.states).mean()
    cost = game.profile.operations[Rule.SUCCESSORS] + _WORK_A_WORD * game.layout.words
    breadth = _WORK / (cost + _WORK_A_RATING)
    matches = _MATCH_WORK / (game.profile.plies * branching * (cost + _WORK_A_RATING))
    # Fewer games will do, up to a point. Past it, weaker play teaches more than so few games would.
    if breadth >= branching / 5:
        games = max(FEWEST_GAMES, round(wanted * min(1, breadth / branching)))
        return _with_matches(game, Effort(games), int(np.clip(games // 2, *_GATING_GAMES)), matches)
    sampling = Effort(max(FEWEST_GAMES, round(wanted)), max(2, round(breadth)))
    return _with_matches(game, sampling, _GATING_GAMES[0], matches)


def _in_prolog(game: Game, instances: int, rating: int) -> Effort:
    profile, allowance = game.profile, _PROLOG_WORK * instances
    if rating:
        rated = profile.operations[Rule.SUCCESSORS] + rating + _PROLOG_WORK_A_RATING
        profile = profile._replace(operations=profile.operations | {Rule.SUCCESSORS: rated})
    listing, trying = profile.game_cost(0), profile.game_cost(1) - profile.game_cost(0)
    # Trying fewer moves is no use once listing them is most of the cost.
    breadth = max(_LEAST_BREADTH, max(allowance / _ENOUGH_GAMES - listing, listing) / (trying or 1))
    sampled = round(breadth) if breadth < profile.branching else None
    games = min(allowance / profile.game_cost(sampled), unscaled_games(game, instances))
    batch = Effort(max(_LAST_RESORT_GAMES, round(games)), sampled)
    return _with_matches(game, batch, _GATING_GAMES[0], allowance / profile.game_cost() / 2)


def _with_matches(game: Game, batch: Effort, gating_games: int, affordable: float) -> Effort:
    """Matches try every move, so each has at most the `affordable` number of games."""
    sides = len(game.type.players)
    most = int(affordable) // sides * sides
    return batch._replace(
        gating_games=min(most, gating_games) if most >= FEWEST_GAMES else 0,
        benchmark_games=int(np.clip(most, sides, _BENCHMARK_GAMES)),
    )
