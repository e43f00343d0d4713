"""Everything that discovery knows between two cycles."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from zenith.discovery.function import EvaluationFunction
from zenith.discovery.records import CycleReport, FeatureRecord

Transcripts = tuple[list[str], ...]
"""Some games, each as the text of its moves."""


@dataclass(frozen=True)
class Checkpoint:
    """A cycle takes one checkpoint and returns the next. A run stores the latest."""

    features: tuple[FeatureRecord, ...] = ()
    """Every feature generated so far, active or not."""
    function: EvaluationFunction = field(default_factory=EvaluationFunction)
    pool: Mapping[str, int] = field(default_factory=dict)
    """The features that the next cycle may develop, with their ranks. Duplicates share a rank."""
    cycles: tuple[CycleReport, ...] = ()
    games: Transcripts = ()
    """The games that a teacher keeps from cycle to cycle."""
    board: list[list[list[str]]] = field(default_factory=list)
    """The rows of cells in which maps are drawn."""
    role_swap: list[int] | None = None
    """The position of each fluent's counterpart, if the roles share their weights."""
