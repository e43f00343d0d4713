"""The class paths that release 1's pickles name, kept loadable. Later pickles hold plain data."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_RECORDS = "zenith.discovery.records"
_MOVED = {
    "zenith.discovery.state": {
        "Entry": (_RECORDS, "FeatureRecord"),
        "Map": (_RECORDS, "WeightMap"),
        "Progress": (_RECORDS, "ProgressMeasure"),
        "Content": (_RECORDS, "CellContent"),
        "Table": (_RECORDS, "PatternTable"),
        "Cycle": (_RECORDS, "CycleReport"),
        "State": (__name__, "_State"),
    },
    "zenith.runs.folder": {"Run": (__name__, "_Run")},
    "zenith.report.explanation": {"Explanation": ("zenith.analysis.explanation", "Explanation")},
}


def register_old_modules() -> None:
    """Make each old module importable. It imports nothing until one of its classes is asked for."""
    sys.modules.update({name: _OldModule(name) for name in _MOVED})


class _OldModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name not in _MOVED[self.__name__]:
            raise AttributeError(name)
        return _class(*_MOVED[self.__name__][name])


class _State:
    """Becomes a `Checkpoint` as it is unpickled."""

    def __setstate__(self, old: dict[str, Any]) -> None:
        by_name = {record.name: record for record in old["features"]}
        function = _class("zenith.discovery.function", "EvaluationFunction")(
            features=tuple(by_name[name] for name in old["active"]),
            **{name: tuple(old[name]) for name in ("tables", "contents")},
            **{name: old[name] for name in ("maps", "progress", "model")},
        )
        vars(self).update({name: tuple(old[name]) for name in ("features", "cycles", "games")})
        vars(self).update({name: old[name] for name in ("pool", "board", "role_swap")})
        vars(self).update(function=function)
        self.__class__ = _class("zenith.discovery.checkpoint", "Checkpoint")


class _Run:
    """Becomes a `StoredRun` as it is unpickled."""

    def __setstate__(self, old: dict[str, Any]) -> None:
        vars(self).update(old, checkpoint=old["state"])
        del vars(self)["state"]
        self.__class__ = _class("zenith.runs.stored_run", "StoredRun")


def _class(module: str, name: str) -> Any:
    return getattr(import_module(module), name)
