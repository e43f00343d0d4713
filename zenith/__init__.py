"""Zenith discovers readable evaluation features from the rules of a game.

Only `__version__` and the names in `__all__` are public. The subpackages may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from zenith.errors import (
    CompileError,
    FormulaError,
    InputError,
    RunError,
    SetupError,
    TheoryError,
    ZenithError,
)
from zenith.release_1 import register_old_modules

if TYPE_CHECKING:
    from zenith.api.discovering import discover
    from zenith.api.feature import Feature
    from zenith.api.run import Run, load_run
    from zenith.api.theory import Theory, load_theory
    from zenith.api.transformer import FeatureTransformer

    __version__: str

__all__ = [
    "CompileError",
    "Feature",
    "FeatureTransformer",
    "FormulaError",
    "InputError",
    "Run",
    "RunError",
    "SetupError",
    "Theory",
    "TheoryError",
    "ZenithError",
    "discover",
    "load_run",
    "load_theory",
]

register_old_modules()

# These load on first use, so that a command pays only for what it needs.
_HOMES = {
    "discover": "discovering",
    "Feature": "feature",
    "Run": "run",
    "load_run": "run",
    "Theory": "theory",
    "load_theory": "theory",
    "FeatureTransformer": "transformer",
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version("zenith-features")
        if name not in _HOMES:
            raise AttributeError(f"module 'zenith' has no attribute {name!r}")
        return getattr(import_module(f"zenith.api.{_HOMES[name]}"), name)
