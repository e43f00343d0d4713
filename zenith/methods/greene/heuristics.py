"""What Greene's Learner knows: each heuristic's WinMeasure and uses, and its games' results."""

from dataclasses import dataclass, field
from typing import Annotated, NamedTuple, Self

import msgspec
import numpy as np

from zenith.arrays import Integers
from zenith.methods.training.learner import Data
from zenith.runs.schemas import Count, converted, require

PHASES = (2, 3, 4)
LEVELS = ("VeryLow", "Low", "Middling", "High", "VeryHigh")
THRESHOLDS = {
    "corner strength": (-29, -5, 6, 30),
    "corner stability": (1, 2, 3, 5),
    "edge stability": (-2, 0, 1, 10),
    "interior stability": (1, 2, 3, 5),
    "mobility": (-8, -2, 3, 9),
    "square advantage": (4, 6, 10, 14),
}
"""For each rating, the least change that is Low, Middling, High and VeryHigh."""
RATINGS = tuple(THRESHOLDS)
SHAPE = (len(PHASES), *[len(LEVELS)] * len(RATINGS))
_PRE_WEIGHTS = (-500, -100, 0, 100, 500)
_Threshold = Annotated[int, msgspec.Meta(ge=-(2**53), le=2**53)]
_Name = Annotated[str, msgspec.Meta(pattern=r"^[2-4]:[0-4]{6}\Z")]
_Tallies = Annotated[str, msgspec.Meta(pattern=r"^-?\d{1,16} \d{1,16}\Z")]


class _Schema(msgspec.Struct):
    thresholds: dict[str, tuple[_Threshold, _Threshold, _Threshold, _Threshold]]
    heuristics: dict[_Name, _Tallies]


class Heuristic(NamedTuple):
    phase: int
    levels: list[int]
    """The level of the change in each rating, from 0 for VeryLow."""
    win_measure: int
    uses: int

    @property
    def name(self) -> str:
        return f"{self.phase}:{''.join(map(str, self.levels))}"


@dataclass(frozen=True)
class Heuristics:
    """All 46,875 heuristics. WinMeasures and uses are indexed by phase and each rating's level."""

    win_measures: Integers
    uses: Integers = field(default_factory=lambda: np.zeros(SHAPE, np.int64))
    thresholds: Integers = field(default_factory=lambda: np.array([*THRESHOLDS.values()], np.int64))

    @classmethod
    def initial(cls, *, pre_weighted: bool) -> Self:
        levels = np.indices(SHAPE, np.int8)[1:]
        return cls(np.array(_PRE_WEIGHTS, np.int64)[levels].sum(axis=0) * pre_weighted)

    @classmethod
    def from_data(cls, data: Data, *, pre_weighted: bool) -> Self:
        stored, heuristics = converted(data, _Schema), cls.initial(pre_weighted=pre_weighted)
        for row, rating in zip(heuristics.thresholds, RATINGS, strict=True):
            require(rating in stored.thresholds, f"thresholds[{rating!r}]", "is missing")
            row[:] = stored.thresholds[rating]
        for name, tallies in stored.heuristics.items():
            index = PHASES.index(int(name[0])), *map(int, name[2:])
            heuristics.win_measures[index], heuristics.uses[index] = map(int, tallies.split())
        return heuristics

    def to_data(self) -> Data:
        """A heuristic that was never used has its initial WinMeasure, and is left out."""
        used = (each for phase in PHASES for each in self.used_in(phase))
        tallies = {each.name: f"{each.win_measure} {each.uses}" for each in used}
        return {"thresholds": self.thresholds_by_rating(), "heuristics": tallies}

    def thresholds_by_rating(self) -> dict[str, list[int]]:
        return dict(zip(RATINGS, self.thresholds.tolist(), strict=True))

    def used_in(self, phase: int) -> list[Heuristic]:
        measures, uses = (each[PHASES.index(phase)] for each in (self.win_measures, self.uses))
        columns = np.argwhere(uses), measures[uses != 0], uses[uses != 0]
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [Heuristic(phase, *row) for row in rows]

    def numbers_used(self) -> list[int]:
        """How many heuristics of each phase have been used."""
        return [int(np.count_nonzero(phase)) for phase in self.uses]


@dataclass
class Experience:
    """The games that the Learner has learned from. In self-play the results are Black's."""

    studied: Count = 0
    """How many recorded games the Learner studied."""
    wins: Count = 0
    draws: Count = 0
    losses: Count = 0

    @property
    def played(self) -> int:
        return self.wins + self.draws + self.losses

    def add(self, lead: int) -> None:
        self.wins += lead > 0
        self.draws += lead == 0
        self.losses += lead < 0
