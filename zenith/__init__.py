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
    from zenith.api.checking import CheckResult, check
    from zenith.api.compiling import FeatureGraph, compile
    from zenith.api.discovering import discover
    from zenith.api.feature import Feature
    from zenith.api.mining import mine
    from zenith.api.playing import MatchResult, Solution, match, perft, solve
    from zenith.api.results import MiningResult, TrainedPlayer
    from zenith.api.run import Run, load_run
    from zenith.api.theory import Theory, load_theory
    from zenith.api.training import train
    from zenith.api.transformer import FeatureTransformer
    from zenith.api.transforming import PricedFormula, TransformResult, transform

    __version__: str

__all__ = [
    "CheckResult",
    "CompileError",
    "Feature",
    "FeatureGraph",
    "FeatureTransformer",
    "FormulaError",
    "InputError",
    "MatchResult",
    "MiningResult",
    "PricedFormula",
    "Run",
    "RunError",
    "SetupError",
    "Solution",
    "Theory",
    "TheoryError",
    "TrainedPlayer",
    "TransformResult",
    "ZenithError",
    "check",
    "compile",
    "discover",
    "load_run",
    "load_theory",
    "match",
    "mine",
    "perft",
    "solve",
    "train",
    "transform",
]

register_old_modules()

# The modules of `zenith.api` load on first use, so that a command pays only for what it needs.
# No name may be that of a subpackage, such as `play`, which would replace it once imported.
_MODULES = {
    "checking": ["CheckResult", "check"],
    "compiling": ["FeatureGraph", "compile"],
    "discovering": ["discover"],
    "feature": ["Feature"],
    "mining": ["mine"],
    "playing": ["MatchResult", "Solution", "match", "perft", "solve"],
    "results": ["MiningResult", "TrainedPlayer"],
    "run": ["Run", "load_run"],
    "theory": ["Theory", "load_theory"],
    "training": ["train"],
    "transformer": ["FeatureTransformer"],
    "transforming": ["PricedFormula", "TransformResult", "transform"],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version("zenith-features")
        if name not in _HOMES:
            raise AttributeError(f"module 'zenith' has no attribute {name!r}")
        return getattr(import_module(f"zenith.api.{_HOMES[name]}"), name)
