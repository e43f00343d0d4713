"""What training is asked to do."""

from dataclasses import dataclass, replace
from typing import Any

from zenith import limits
from zenith.errors import InputError
from zenith.methods.hoyle.awl import HEAVIEST
from zenith.runs.settings import LARGEST_SEED, require_no_fewer, require_same, require_within


@dataclass(frozen=True)
class Settings:
    """The options of `zenith train hoyle`."""

    expert: list[str]
    """Players, which take two contests each in turn."""
    contests: int = 200
    patterns: bool = True
    min_weight: int | float = 0  # With `int`, a stored 0 is written back as 0, and not as 0.0.
    """It bears only on the trained player. In training every Advisor votes."""
    seed: int = 0

    def __post_init__(self) -> None:
        if not self.expert or not all(isinstance(name, str) for name in self.expert):
            raise InputError(f"--expert must name one player or more, not {self.expert!r}")
        require_within("contests", self.contests, 1, limits.CONTESTS)
        require_within("seed", self.seed, 0, LARGEST_SEED)
        if not 0 <= self.min_weight <= HEAVIEST:
            raise InputError(f"--min-weight must be from 0 to {HEAVIEST}, not {self.min_weight:g}")

    def resumed(self, **asked: Any) -> "Settings":
        """The settings for going on. The contests may be raised, and the least weight changed."""
        require_same(self, asked, but=("contests", "min_weight"))
        resumed = replace(self, **asked)
        require_no_fewer("contests", resumed.contests, self.contests)
        return resumed
