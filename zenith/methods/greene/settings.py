"""The settings of Greene's training, and their validation."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from zenith import limits
from zenith.errors import InputError
from zenith.runs.settings import LARGEST_SEED, require_no_fewer, require_same, require_within


class GreeneTeacher(StrEnum):
    COPY = "copy"
    WEIGHTED_SQUARES = "weighted-squares"


class Start(StrEnum):
    ZERO = "zero"
    PRE_WEIGHTED = "pre-weighted"
    RECORDED = "recorded"


_RANGES = {"games": (0, limits.GAMES), "burst": (1, limits.GAMES), "seed": (0, LARGEST_SEED)}


@dataclass(frozen=True)
class GreeneSettings:
    """The options of `zenith train greene`, with absolute paths."""

    games: int = 10_000
    burst: int = 2000
    teacher: GreeneTeacher = GreeneTeacher.COPY
    start: Start = Start.ZERO
    records: list[str] = field(default_factory=list)
    lookahead: int = 8
    corner_front_end: bool = False
    seed: int = 0

    def __post_init__(self) -> None:
        for name, (least, most) in _RANGES.items():
            require_within(name, getattr(self, name), least, most)
        if type(self.lookahead) is not int or self.lookahead not in (8, 10):
            raise InputError(f"--lookahead must be 8 or 10, not {self.lookahead}")
        if self.start == Start.RECORDED and not self.records:
            raise InputError("--start recorded needs games to start from: give --records")
        if self.start != Start.RECORDED and self.records:
            raise InputError(f"--records needs --start recorded, not --start {self.start}")

    @classmethod
    def of(cls, **asked: Any) -> "GreeneSettings":
        """The given settings and the defaults. With `records`, the default start is `recorded`."""
        start = Start(asked.pop("start", Start.RECORDED if asked.get("records") else Start.ZERO))
        return cls(start=start, teacher=GreeneTeacher(asked.pop("teacher", cls.teacher)), **asked)

    def resumed(self, **asked: Any) -> "GreeneSettings":
        """The settings for resuming. Only the number of games may change, and only upwards."""
        require_same(self, asked, but=("games",))
        resumed = replace(self, games=asked.get("games", self.games))
        require_no_fewer("games", resumed.games, self.games)
        return resumed
