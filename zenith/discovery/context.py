"""What every step of a run's cycles shares: the preset's choices, the game, and the compiler."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from zenith.arrays import Integers
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.generate.control import Control
from zenith.discovery.generate.population import FormulaCache
from zenith.discovery.generate.transformations import Transformation
from zenith.discovery.patterns.proposals import PatternProposer
from zenith.discovery.select.costs import MOST_FORMULAS, cost_sample
from zenith.discovery.train.learners import Learner
from zenith.discovery.train.teachers import Teacher
from zenith.engine.evaluator import (
    Counted,
    Evaluation,
    Evaluator,
    Footprint,
    as_feature,
    inferences,
)
from zenith.engine.relations.board import Cell
from zenith.engine.states.perspective import Perspective
from zenith.learning.models import Model, value_function
from zenith.logic.feature import Feature
from zenith.parallel.executor import SERIAL, Executor
from zenith.play.game import Game
from zenith.play.games import survey
from zenith.play.players import Player, greedy_player, random_player


@dataclass(frozen=True)
class Benchmark:
    """The match that measures each cycle's strength. No weight is learnt from its games."""

    name: str
    opponent: Player
    games: int
    opening: int
    """How many random plies begin each game."""


@dataclass(frozen=True)
class DiscoveryConfig:
    teacher: Teacher
    transformations: Sequence[Transformation]
    control: Control
    learner: Learner
    benchmark: Benchmark
    budget: int
    reserve: int
    """How many inactive features stay in the pool."""
    counts_inferences: bool
    """Whether a feature costs its Prolog inferences, rather than its compiled operations."""
    ceiling: float = math.inf
    """A feature that costs more is never evaluated or kept, but for a goal within the budget."""
    orbits: Sequence[Sequence[Cell]] = ()
    """The sets of cells that share a weight in a map. Without any, there are no maps."""
    gating_games: int = 0
    """How many games a new function plays against the last. With none, it always takes over."""
    plies: int | None = None
    """The length at which a game of those matches is called a draw, if before its own limit."""
    symmetries: Sequence[Integers] = ()
    """The board's symmetries, as permutations of its lanes."""
    proposer: PatternProposer | None = None
    """Proposes groups of cells for pattern tables. Without one, there are no tables."""
    keeps_frame_cases: bool = False
    """Whether regression also gives the case that a formula held already and was not affected."""
    most_formulas: int = MOST_FORMULAS
    given: Sequence[Feature] = ()
    """Extra candidates from the user."""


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
        for role in game.theory.roles:
            self.evaluator.accept(game.theory.goal(role))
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
        layout, sample = self.game.layout, cost_sample(self.random_states)
        if self.config.counts_inferences:
            return lambda counted: {counted: inferences(layout, as_feature(counted), sample)}
        return partial(self.evaluator.footprint, sample=sample)
