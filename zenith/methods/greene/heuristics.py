"""The 46,875 heuristics, and what is known of each."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from zenith.arrays import Integers
from zenith.methods.training.learner import Data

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
_MAX_TALLY = 2**53
_NAME = re.compile(r"([2-4]):([0-4]{6})")


class Heuristic(NamedTuple):
    phase: int
    levels: list[int]
    """Of the change in each rating, from 0 for VeryLow."""
    win_measure: int
    uses: int

    @property
    def name(self) -> str:
        return f"{self.phase}:{''.join(map(str, self.levels))}"


@dataclass(frozen=True)
class Heuristics:
    """The tallies have an axis for the phase, and one for the level of each rating."""

    win_measures: Integers
    uses: Integers = field(default_factory=lambda: np.zeros(SHAPE, np.int64))
    thresholds: Integers = field(default_factory=lambda: np.array([*THRESHOLDS.values()], np.int64))

    @classmethod
    def initial(cls, *, pre_weighted: bool) -> Self:
        levels = np.indices(SHAPE, np.int8)[1:]
        return cls(np.array(_PRE_WEIGHTS, np.int64)[levels].sum(axis=0) * pre_weighted)

    @classmethod
    def from_data(cls, data: Data, *, pre_weighted: bool) -> Self:
        heuristics = cls.initial(pre_weighted=pre_weighted)
        for row, rating in zip(heuristics.thresholds, RATINGS, strict=True):
            row[:] = whole_numbers(data["thresholds"][rating], len(row))
        for name, tallies in data["heuristics"].items():
            index, numbers = _index(name), list(map(int, tallies.split()))
            heuristics.win_measures[index], heuristics.uses[index] = whole_numbers(numbers, 2)
        return heuristics

    def to_data(self) -> Data:
        """A heuristic that was never used has its initial WinMeasure, and is left out."""
        used = (each for phase in PHASES for each in self.used_in(phase))
        return {
            "thresholds": dict(zip(RATINGS, self.thresholds.tolist(), strict=True)),
            "heuristics": {each.name: f"{each.win_measure} {each.uses}" for each in used},
        }

    def used_in(self, phase: int) -> list[Heuristic]:
        measures, uses = (each[PHASES.index(phase)] for each in (self.win_measures, self.uses))
        columns = np.argwhere(uses), measures[uses != 0], uses[uses != 0]
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [Heuristic(phase, *row) for row in rows]

    def numbers_used(self) -> list[int]:
        """For each phase."""
        return [int(np.count_nonzero(phase)) for phase in self.uses]


def whole_numbers(values: list[int], count: int) -> list[int]:
    """The numbers of a stored player, once they are known to be such."""
    if len(values) != count or any(type(n) is not int or abs(n) > _MAX_TALLY for n in values):
        raise ValueError(f"{values} is not {count} whole numbers of at most {_MAX_TALLY:,}")
    return values


def _index(name: str) -> tuple[int, ...]:
    if not (match := _NAME.fullmatch(name)):
        raise ValueError(f"{name} is no heuristic")
    return PHASES.index(int(match[1])), *map(int, match[2])
