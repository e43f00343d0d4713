"""The settings of mining, and their validation."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from zenith import limits
from zenith.errors import InputError
from zenith.runs.settings import LARGEST_SEED, require_same, require_within

_SELF_PLAY = 20_000
_SUPPORT = re.compile(r"(\d{1,9})|(\d{1,3}(?:\.\d{1,9})?) ?%")
_RANGES = {
    "self_play": (0, limits.GAMES),
    "positions": (2, limits.POSITIONS),
    "set_size": (2, limits.SET_SIZE),
    "patterns": (1, limits.SELECTED_PATTERNS),
    "seed": (0, LARGEST_SEED),
}
_FRACTIONS = {"gain": 0, "purity": 0, "cut_off": 1e-6}
"""Each fraction's least value. Below that cut-off, rounding would pass for information."""


@dataclass(frozen=True)
class MiningSettings:
    """The options of `zenith mine`, with absolute paths."""

    games: list[str] = field(default_factory=list)
    states: list[str] = field(default_factory=list)
    test: str = ""
    self_play: int = 0
    player: str = "random"
    where: str = ""
    exact: bool = False
    positions: int = 200_000
    support: str = ""
    gain: int | float = 0  # With `int`, a stored 0 is written back as 0, and not as 0.0.
    purity: int | float = 0
    cut_off: int | float = 0.001
    screen: bool = True
    plain: bool = False
    set_size: int = 2000
    patterns: int = limits.SELECTED_PATTERNS
    seed: int = 0

    def __post_init__(self) -> None:
        for name, (least, most) in _RANGES.items():
            require_within(name.replace("_", "-"), getattr(self, name), least, most)
        for name, lowest in _FRACTIONS.items():
            if not lowest <= (value := getattr(self, name)) <= 1:
                option = name.replace("_", "-")
                raise InputError(f"--{option} must be from {lowest:g} to 1, not {value:g}")
        if self.support and not self.minimum_support(10**12):
            raise InputError(
                "--support must be a number of positions such as 6000, or a share of them"
                f" such as 3%, not {self.support!r}"
            )
        if not (self.games or self.self_play) and (self.where or self.exact or not self.states):
            raise InputError(
                "there are no games to take positions from: give --games or --self-play"
            )

    @classmethod
    def of(cls, **asked: Any) -> "MiningSettings":
        """The given settings and the defaults. No files, or a `player`, implies self-play."""
        plays = "player" in asked or not (asked.get("games") or asked.get("states"))
        return cls(**{"self_play": _SELF_PLAY * plays, **asked})

    def resumed(self, **asked: Any) -> "MiningSettings":
        """The settings for resuming. Only the paths of the files may change."""
        require_same(self, asked, but=("games", "states", "test"))
        return replace(self, **asked)

    def minimum_support(self, positions: int) -> int:
        """The minimum support as a number of positions, or 0 if none is given."""
        if not (match := _SUPPORT.fullmatch(self.support.strip())):
            return 0
        return int(match[1]) if match[1] else -int(-float(match[2]) * positions // 100)
