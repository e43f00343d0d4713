"""The settings of a discovery run, and the checks of options that every kind of run shares."""

import shlex
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from numbers import Integral
from typing import Any, TypeVar

from zenith import limits
from zenith.errors import InputError, RunError


class Preset(StrEnum):
    PAPER = "paper"
    DEFAULT = "default"
    STRONG = "strong"


class LearnerName(StrEnum):
    LINEAR = "linear"
    TREE = "tree"


_Choice = TypeVar("_Choice", bound=StrEnum)
OnStep = Callable[[str, int, int], object]
"""A progress callback. It is given a step's name, the amount of work done, and the total."""

LARGEST_SEED = 2**63 - 1
_DEFAULTS = {
    Preset.PAPER: {"cycles": 10, "budget": 7500, "instances": 3000},
    Preset.DEFAULT: {"cycles": 8, "budget": 3000, "instances": 54_000},
    Preset.STRONG: {"cycles": 6, "budget": 5000, "instances": 108_000},
}
_RANGES = {
    "seed": (0, LARGEST_SEED),
    "cycles": (1, limits.CYCLES),
    "budget": (1, 10**12),
    "instances": (100, limits.INSTANCES),
}


@dataclass(frozen=True)
class Settings:
    preset: Preset
    cycles: int
    budget: int
    instances: int
    """The approximate number of instances that feature selection is given."""
    seed: int = 0
    learner: LearnerName = LearnerName.LINEAR
    games: list[str] = field(default_factory=list)
    """The files and folders of recorded games to learn from, as absolute paths."""
    features: list[str] = field(default_factory=list)
    """Extra candidates, each as its variables and its formula."""

    def __post_init__(self) -> None:
        for name, (least, most) in _RANGES.items():
            require_within(name, getattr(self, name), least, most)
            object.__setattr__(self, name, int(getattr(self, name)))  # NumPy's cannot be stored.
        if self.preset != Preset.PAPER and self.learner == LearnerName.TREE:
            raise InputError("--learner tree needs --preset paper")
        if self.preset == Preset.PAPER and self.games:
            raise InputError(
                "--games needs --preset default or strong: paper learns from its expert"
            )

    @classmethod
    def of(cls, **asked: Any) -> "Settings":
        """The settings that were asked for, and the preset's for the rest."""
        preset = require_choice("preset", Preset, asked.get("preset", Preset.DEFAULT))
        learner = require_choice("learner", LearnerName, asked.get("learner", LearnerName.LINEAR))
        values: dict[str, Any] = {
            **_DEFAULTS[preset],
            **asked,
            "preset": preset,
            "learner": learner,
        }
        return cls(**values)

    def resumed(self, **asked: Any) -> "Settings":
        """The settings of a resumed run. Only the cycles and the games' paths may change."""
        free = {name: asked[name] for name in ("cycles", "games") if name in asked}
        require_same(self, asked, but=free)
        return replace(self, **free)

    @property
    def cost_unit(self) -> str:
        return "inferences" if self.preset == Preset.PAPER else "operations"


def ignore(*_: object) -> None:
    """The default for a callback."""


def require_same(settings: object, asked: Mapping[str, Any], *, but: Container[str]) -> None:
    """Refuse to resume a run under settings other than those that it was started with."""
    for name, value in asked.items():
        if name not in but and value != (own := getattr(settings, name)):
            raise RunError(
                f"cannot resume with {_option(name, value)}:"
                f" the run was started with {_option(name, own)}"
            )


def require_no_fewer(option: str, value: int, own: int) -> None:
    if value < own:
        raise RunError(
            f"cannot resume with --{option} {value}:"
            f" the run has --{option} {own}, which can only be raised"
        )


def _option(name: str, value: object) -> str:
    name = name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    if value in ("", []):
        return f"no --{name}"
    if isinstance(value, list):
        return " ".join(f"--{name} {shlex.quote(each)}" for each in value)
    return f"--{name} {value}"


def require_within(option: str, value: int, least: int, most: int) -> None:
    if not isinstance(value, Integral):
        raise InputError(f"--{option} must be a whole number, not {value!r}")
    if not least <= value <= most:
        bound = f"at least {least}" if value < least else f"at most {most:,}"
        raise InputError(f"--{option} must be {bound}, not {value}")


def require_choice(option: str, choices: type[_Choice], value: str) -> _Choice:
    try:
        return choices(value)
    except ValueError:
        raise InputError(f"--{option} must be one of {', '.join(choices)}, not {value!r}") from None
