"""The types of options, and their conversion to settings. `zenith --help` imports this module."""

import inspect
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Any

from zenith.methods.greene.settings import GreeneTeacher as GreeneTeacher
from zenith.methods.greene.settings import Start as Start
from zenith.runs.settings import LearnerName as LearnerName
from zenith.runs.settings import Preset as Preset

StrPath = str | os.PathLike[str]
Paths = StrPath | Sequence[StrPath]
Conversions = dict[str, Callable[[Any], Any]]
USUAL_SOLVE_STATES = 2_000_000


class Engine(StrEnum):
    NATIVE = "native"
    PROLOG = "prolog"


def listed(paths: Paths | None) -> list[str]:
    """One name or path, several, or None, as a list of strings."""
    if isinstance(paths, str | os.PathLike):
        return [os.fspath(paths)]
    return [] if paths is None else [os.fspath(path) for path in paths]


def absolute(paths: Paths | None) -> list[str] | None:
    """Paths as a run stores them, so that it can be resumed from another directory."""
    return [str(Path(path).absolute()) for path in listed(paths)] or None


def given(options: Mapping[str, Any], **conversions: Callable[[Any], Any]) -> dict[str, Any]:
    """The options that are not None, each converted to the form in which a run stores it."""
    converted = {
        name: conversions.get(name, _built_in)(value)
        for name, value in options.items()
        if value is not None
    }
    return {name: value for name, value in converted.items() if value is not None}


def _built_in(value: Any) -> Any:
    """JSON cannot store NumPy's scalars."""
    return value.item() if getattr(value, "shape", None) == () else value


def require_known(function: str, options: Mapping[str, Any], known: type) -> None:
    """Refuse a keyword argument that the `TypedDict` of a function's options lacks."""
    for name in options:
        if name not in known.__annotations__:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")


def warn(message: str) -> None:
    """Issue a Python warning, attributed to the nearest caller outside Zenith."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("zenith", "contextlib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
