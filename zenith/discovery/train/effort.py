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
_PROLOG_WORK = 800 * OPERATIONS_AN_INFERENCE
"""The same where Prolog plays a rule. It is more, since so few instances would teach too little."""
_ENOUGH_GAMES, _LEAST_BREADTH = 100, 4
"""Where Prolog cannot afford that many games, it tries fewer moves, but at least this many."""
_LAST_RESORT_GAMES = 4
_LEAST_HORIZON = 100


class Effort(NamedTuple):
    """How much a cycle plays."""

    games: int
    """The games in one batch of self-play."""
    breadth: int | None = None
    """How many of a state's moves self-play tries, if it cannot afford them all."""
    plies: int | None = None
    """The length at which a game of training is called a draw, if play need not end."""
    gating_games: int = 0
    benchmark_games: int = _BENCHMARK_GAMES

    @property
    def is_too_little(self) -> bool:
        return self.games < FEWEST_GAMES


def effort(game: Game, instances: int) -> Effort:
    """The play that gives about so many instances, or as many as the rules' cost allows."""
    scaled = _in_prolog(game, instances) if game.in_prolog else _compiled(game, instances)
    return scaled._replace(plies=_horizon(game))


def unscaled_games(game: Game, instances: int) -> int:
    return max(FEWEST_GAMES, round(instances / game.profile.plies))


def _horizon(game: Game) -> int | None:
    """Players who repeat themselves would otherwise spend most of a run's play on a few cycles."""
    plies = min(max(_LEAST_HORIZON, round(2 * game.profile.plies)), game.ply_limit)
    return plies if game.profile.repeats else None


def _compiled(game: Game, instances: int) -> Effort:
    sample = survey(game)
    wanted = instances * len(sample.finals) / len(sample.states)
    branching = game.mobility(sample.states).mean()
    cost = game.profile.operations[Rule.SUCCESSORS] + _WORK_A_WORD * game.layout.words
    breadth = _WORK / (cost + _WORK_A_RATING)
    # Fewer games will do, up to a point. Past it, weaker play teaches more than so few games would.
    if breadth >= branching / 5:
        games = max(FEWEST_GAMES, round(wanted * min(1, breadth / branching)))
        return Effort(games, gating_games=int(np.clip(games // 2, *_GATING_GAMES)))
    games = max(FEWEST_GAMES, round(wanted))
    return Effort(games, max(2, round(breadth)), gating_games=_GATING_GAMES[0])


def _in_prolog(game: Game, instances: int) -> Effort:
    profile, allowance, sides = game.profile, _PROLOG_WORK * instances, len(game.type.players)
    listing, trying = profile.game_cost(0), profile.game_cost(1) - profile.game_cost(0)
    # Trying fewer moves is no use once listing them is most of the cost.
    breadth = max(_LEAST_BREADTH, max(allowance / _ENOUGH_GAMES - listing, listing) / (trying or 1))
    sampled = round(breadth) if breadth < profile.branching else None
    games = min(allowance / profile.game_cost(sampled), unscaled_games(game, instances))
    matches = int(allowance / profile.game_cost() / 2) // sides * sides
    return Effort(
        max(_LAST_RESORT_GAMES, round(games)),
        sampled,
        gating_games=min(matches, _GATING_GAMES[0]) if matches >= FEWEST_GAMES else 0,
        benchmark_games=int(np.clip(matches, sides, _BENCHMARK_GAMES)),
    )
