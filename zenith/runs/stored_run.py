"""The run folder, whose format docs/runs.md describes."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.records import (
    CellContent,
    CycleReport,
    FeatureRecord,
    PatternTable,
    ProgressMeasure,
    WeightMap,
)
from zenith.learning.models import model_from_data, model_to_data
from zenith.runs.checksummed_json import load_checksummed, save_checksummed
from zenith.runs.kinds import RUN_FILE
from zenith.runs.settings import Settings
from zenith.theory.source import Source

FORMAT = 1


@dataclass(frozen=True)
class StoredRun:
    theory: Source
    settings: Settings
    checkpoint: Checkpoint
    games_digest: str | None = None
    """Identifies the recorded games that it learns from, wherever their files lie."""


def save(folder: Path, run: StoredRun) -> None:
    """One file holds the whole run, and is replaced atomically. The theory is copied beside it."""
    save_checksummed(folder / RUN_FILE, FORMAT, run.theory, encoded(run), {})


def encoded(run: StoredRun) -> dict[str, Any]:
    """The run as plain data, but for its theory."""
    checkpoint, function = run.checkpoint, run.checkpoint.function
    return {
        "settings": asdict(run.settings),
        "games_digest": run.games_digest,
        "features": list(map(asdict, checkpoint.features)),
        "active": function.names,
        "maps": {name: asdict(each) for name, each in function.maps.items()},
        "tables": list(map(asdict, function.tables)),
        "contents": list(map(asdict, function.contents)),
        "progress": function.progress and asdict(function.progress),
        "board": checkpoint.board,
        "role_swap": checkpoint.role_swap,
        "pool": dict(checkpoint.pool),
        "model": function.model and model_to_data(function.model),
        "cycles": list(map(asdict, checkpoint.cycles)),
        "games": list(checkpoint.games),
    }


def load(folder: Path) -> StoredRun:
    return load_checksummed(folder / RUN_FILE, FORMAT, decoded)


def decoded(data: dict[str, Any]) -> StoredRun:
    features = {
        each["name"]: FeatureRecord(**each | {"applied": tuple(each["applied"])})
        for each in data["features"]
    }
    function = EvaluationFunction(
        features=tuple(features[name] for name in data["active"]),
        maps={name: WeightMap(**each) for name, each in data["maps"].items()},
        tables=tuple(PatternTable(**table) for table in data.get("tables", ())),
        contents=tuple(CellContent(**content) for content in data.get("contents", ())),
        progress=data["progress"] and ProgressMeasure(**data["progress"]),
        model=data["model"] and model_from_data(data["model"]),
    )
    checkpoint = Checkpoint(
        features=tuple(features.values()),
        function=function,
        pool=data["pool"],
        cycles=tuple(CycleReport(**cycle) for cycle in data["cycles"]),
        games=tuple(data["games"]),
        board=data["board"],
        role_swap=data["role_swap"],
    )
    theory, settings = Source(**data["theory"]), Settings.of(**data["settings"])
    return StoredRun(theory, settings, checkpoint, data["games_digest"])
