"""The parts of the cycle that a preset chooses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from zenith.discovery.control import Control
from zenith.discovery.costs import MOST_FORMULAS
from zenith.discovery.learners import Learner
from zenith.discovery.prospects import Prospector
from zenith.discovery.teachers import Teacher
from zenith.discovery.transformations import Transformation
from zenith.engine.board import Cell
from zenith.engine.packing import Integers
from zenith.logic.feature import Feature
from zenith.play.players import Player


@dataclass(frozen=True)
class Sparring:
    """The games that show each cycle's strength. No weight is learnt from them."""

    name: str
    opponent: Player
    games: int
    opening: int


@dataclass(frozen=True)
class Method:
    teacher: Teacher
    repertoire: Sequence[Transformation]
    control: Control
    learner: Learner
    sparring: Sparring
    budget: int
    reserve: int
    counts_inferences: bool
    """Whether a feature costs its Prolog inferences, rather than its compiled operations."""
    ceiling: float = math.inf
    """A feature that costs more is never evaluated, and is not kept."""
    orbits: Sequence[Sequence[Cell]] = ()
    """The sets of cells that share a weight in a map. Without any, there are no maps."""
    trial_games: int = 0
    """How many games a new model plays against the last. With none, it always takes over."""
    motions: Sequence[Integers] = ()
    """The board's symmetries, as permutations of its lanes."""
    prospector: Prospector | None = None
    """Proposes groups of cells. Without one, there are no tables."""
    keeps_frame_cases: bool = False
    """Whether regression also gives the case that a formula held already and was not affected."""
    most_formulas: int = MOST_FORMULAS
    given: Sequence[Feature] = ()
    """Extra candidates from the user."""
