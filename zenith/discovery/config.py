"""The choices that a preset makes for each step of the cycle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from zenith.arrays import Integers
from zenith.discovery.generate.control import Control
from zenith.discovery.generate.transformations import Transformation
from zenith.discovery.patterns.proposals import PatternProposer
from zenith.discovery.select.costs import MOST_FORMULAS
from zenith.discovery.train.learners import Learner
from zenith.discovery.train.teachers import Teacher
from zenith.engine.relations.board import Cell
from zenith.logic.feature import Feature
from zenith.play.players import Player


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
    """A feature that costs more is never evaluated, and is not kept."""
    orbits: Sequence[Sequence[Cell]] = ()
    """The sets of cells that share a weight in a map. Without any, there are no maps."""
    gating_games: int = 0
    """How many games a new function plays against the last. With none, it always takes over."""
    symmetries: Sequence[Integers] = ()
    """The board's symmetries, as permutations of its lanes."""
    proposer: PatternProposer | None = None
    """Proposes groups of cells for pattern tables. Without one, there are no tables."""
    keeps_frame_cases: bool = False
    """Whether regression also gives the case that a formula held already and was not affected."""
    most_formulas: int = MOST_FORMULAS
    given: Sequence[Feature] = ()
    """Extra candidates from the user."""
