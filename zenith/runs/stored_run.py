"""The run folder, whose format docs/runs.md describes."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from zenith.discovery.checkpoint import Checkpoint, Transcripts
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.records import (
    CellContent,
    CycleReport,
    FeatureRecord,
    PatternTable,
    ProgressMeasure,
    WeightMap,
)
from zenith.engine.configurations import MOST_CONFIGURATIONS, Group, entry_count
from zenith.learning.linear import LinearModel
from zenith.learning.models import TreeModel, model_from_data, model_to_data
from zenith.learning.phases import KNOTS
from zenith.learning.rows import ROW
from zenith.learning.tabled import TabledModel
from zenith.runs.checksummed_json import FileSchema, load_checksummed, save_checksummed
from zenith.runs.kinds import RUN_FILE
from zenith.runs.schemas import at_key, converted, require
from zenith.runs.settings import Settings
from zenith.theory.source import Source

FORMAT = 1


@dataclass(frozen=True)
class StoredRun:
    theory: Source
    settings: Settings
    checkpoint: Checkpoint
    games_digest: str | None = None
    """A hash of the recorded games that the run learns from, wherever their files lie."""


class _Schema(FileSchema):
    settings: dict[str, Any]
    games_digest: str | None
    features: tuple[FeatureRecord, ...]
    active: list[str]
    maps: dict[str, WeightMap]
    progress: ProgressMeasure | None
    board: list[list[list[str]]]
    role_swap: list[int] | None
    pool: dict[str, int]
    model: dict[str, Any] | None
    cycles: tuple[CycleReport, ...]
    games: Transcripts
    tables: tuple[PatternTable, ...] = ()
    contents: tuple[CellContent, ...] = ()


def save(folder: Path, run: StoredRun) -> None:
    """One file holds the whole run, and is replaced atomically. The theory is copied beside it."""
    save_checksummed(folder / RUN_FILE, FORMAT, run.theory, encoded(run), {})


def encoded(run: StoredRun) -> dict[str, Any]:
    """The run as plain data, without its theory."""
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
    """The inverse of `encoded`, given the theory too. Faulty data raises `DamageError`."""
    run = converted(data, _Schema)
    records = {record.name: record for record in run.features}
    require(len(records) == len(run.features), "features", "has a name twice")
    for key, names in {"active": run.active, "pool": run.pool}.items():
        for name in names:
            require(name in records, key, f"names {name!r}, which is not among the features")
    swap = run.role_swap or []
    require(sorted(swap) == list(range(len(swap))), "role_swap", "should be a permutation")
    with at_key("model"):
        model = None if run.model is None else model_from_data(run.model)
    active = tuple(records[name] for name in run.active)
    function = EvaluationFunction(active, run.maps, run.tables, run.contents, run.progress, model)
    columns = sum(map(function.width, function.names))
    if isinstance(model, TreeModel):
        _check_tree(model, columns + (run.progress is not None))
    elif model:
        _check_weights(model, columns)
        require(run.progress or not model.knots, "progress", "is needed by the model's knots")
        _check_tables(model, function)
    history = run.cycles, run.games
    checkpoint = Checkpoint(run.features, function, run.pool, *history, run.board, run.role_swap)
    settings = converted(run.settings, Settings, "settings")
    return StoredRun(Source(**run.theory), settings, checkpoint, run.games_digest)


def _check_tree(tree: TreeModel, columns: int) -> None:
    """Children must come after their parent, or classifying might never end."""
    sizes = set(map(len, asdict(tree).values()))
    require(tree.tests and len(sizes) == 1, "model", "should have lists with an item for each node")
    for node, test in enumerate(tree.tests):
        require(-1 <= test <= columns, f"model.tests[{node}]", "is not one of the columns")
        for key, child in {"below": tree.below[node], "above": tree.above[node]}.items():
            is_sound = test < 0 or node < child < len(tree.tests)
            require(is_sound, f"model.{key}[{node}]", "should be a later node")


def _check_weights(model: LinearModel, columns: int) -> None:
    views, knots = len(model.biases) or 1, len(model.knots) or 1
    shape = f"should have the shape {views} x {knots}"
    require(list(map(len, model.biases)) == [knots] * views, "model.biases", shape)
    lengths = [list(map(len, view)) for view in model.weights]
    require(lengths == [[columns] * knots] * views, "model.weights", f"{shape} x {columns}")


def _check_tables(model: LinearModel, function: EvaluationFunction) -> None:
    packed = model.packed if isinstance(model, TabledModel) else []
    base = len(function.contents) + 1
    require(len(packed) == len(function.tables), "model.packed", "should have an item a table")
    require(not packed or len(model.knots) <= KNOTS, "model.knots", "has too many items")
    for number, (table, weights) in enumerate(zip(function.tables, packed, strict=True)):
        lanes: dict[tuple[str, ...], int] = {}
        images = [[lanes.setdefault(tuple(c), len(lanes)) for c in image] for image in table.images]
        sizes = {len(cells) for image in images for cells in (image, set(image))}
        is_sound = len(sizes) == 1 and 1 < base ** max(sizes) <= MOST_CONFIGURATIONS
        require(is_sound, f"tables[{number}].images", "are not a group of cells with contents")
        size = 4 * ROW * len(model.biases) * entry_count(Group(tuple(map(tuple, images))), base)
        require(len(weights) == size, f"model.packed[{number}]", f"should hold {size:,} bytes")
