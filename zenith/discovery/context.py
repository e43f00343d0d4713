"""What every step of a run's cycles shares: the game, the configuration, and the compiler."""

from collections.abc import Callable
from functools import partial

import numpy as np

from zenith.discovery.config import DiscoveryConfig
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.generate.population import FormulaCache
from zenith.discovery.select.costs import COST_SAMPLE
from zenith.engine.evaluator import (
    Counted,
    Evaluation,
    Evaluator,
    Footprint,
    as_feature,
    inferences,
)
from zenith.engine.states.perspective import Perspective
from zenith.learning.models import Model, value_function
from zenith.parallel.executor import SERIAL, Executor
from zenith.play.game import Game
from zenith.play.games import survey
from zenith.play.players import Player, greedy_player, random_player


class RunContext:
    """Only its caches change from cycle to cycle, and no result depends on what they hold."""

    def __init__(
        self,
        game: Game,
        config: DiscoveryConfig,
        role_swap: list[int] | None,
        executor: Executor = SERIAL,
        jobs: int = 1,
    ) -> None:
        """`jobs` is the number of threads for work on large arrays."""
        self.game, self.config, self.executor = game, config, executor
        self.evaluator = Evaluator(game.layout, jobs)
        self.perspective = Perspective(game.layout, role_swap)
        self.formulas = FormulaCache(game.theory)
        self.random_states = survey(game).states
        self.footprint = self._pricing()
        """The pieces of work that a feature needs, in the unit of the budget."""

    def player(self, function: EvaluationFunction) -> Player:
        """The one-ply player of a function, or a random player if it has not been fitted."""
        if function.model is None:
            return random_player
        return self.model_player(function.model, function.compiled(self.evaluator))

    def model_player(self, model: Model, evaluate: Evaluation) -> Player:
        values = value_function(model, evaluate, self.perspective)
        return greedy_player(self.game, values, at_random=True)

    def _pricing(self) -> Callable[[Counted], Footprint]:
        layout, states = self.game.layout, self.random_states
        sample = states[np.linspace(0, len(states) - 1, COST_SAMPLE, dtype=int)]
        if self.config.counts_inferences:
            return lambda counted: {counted: inferences(layout, as_feature(counted), sample)}
        return partial(self.evaluator.footprint, sample=sample)
