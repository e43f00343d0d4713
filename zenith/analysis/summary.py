"""A run and its features as plain data, which can be read without loading the theory."""

import difflib
from dataclasses import asdict, dataclass
from typing import Any

from zenith.analysis.table_entries import TableEntry, entry_formula, extreme_entries
from zenith.analysis.weights import feature_weights, knots
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.records import FeatureRecord, PatternTable
from zenith.errors import InputError
from zenith.runs.stored_run import StoredRun

_ENTRIES = 10


@dataclass(frozen=True)
class Example:
    """A state, as a line of a states file and as a picture, with what a feature counts there."""

    state: str
    value: int
    cells: str | list[str]
    facts: list[str]
    marks: list[int]
    bindings: list[str]
    """The first few solutions for the feature's variables."""


@dataclass(frozen=True)
class Importance:
    """How the model's moves and accuracy change when one feature or table is left out."""

    moves_changed: float
    accuracy: float | None
    accuracy_without: float | None
    games: int

    @property
    def accuracy_lost(self) -> float | None:
        if self.accuracy is None or self.accuracy_without is None:
            return None
        return self.accuracy - self.accuracy_without


def summary(
    run: StoredRun, name: str | None = None, records: list[FeatureRecord] | None = None
) -> dict[str, Any]:
    """What `zenith show --json` prints: of the feature or table named, of `records`, or of all."""
    checkpoint, function = run.checkpoint, run.checkpoint.function
    tables = [table for table in function.tables if name in (None, table.name) and records is None]
    if records is None:
        records = [record for record in checkpoint.features if name in (None, record.name)]
    return {
        "theory": run.theory.label,
        "settings": asdict(run.settings),
        "features": [_feature_data(function, record) for record in records],
        "tables": [_table_data(function, table) for table in tables],
        "progress": function.progress and asdict(function.progress),
        "knots": knots(function),
        "biases": function.linear.biases if function.linear else None,
        "cycles": list(map(asdict, checkpoint.cycles)),
    }


def resolve_name(checkpoint: Checkpoint, typed: str) -> str:
    """The name of a feature or a table, which may be typed in capitals or with its star."""
    name, features = typed.strip("* ").lower(), checkpoint.features
    names = [each.name for each in features] + [each.name for each in checkpoint.function.tables]
    if not names:
        raise InputError(f"the run has no feature {typed}: no cycle has finished")
    if name not in names:
        hint = "".join(f"; did you mean {n}?" for n in difflib.get_close_matches(name, names, n=1))
        raise InputError(f"the run has no feature {typed}: it has f1 to f{len(features)}{hint}")
    return name


def derivation(checkpoint: Checkpoint, name: str) -> list[FeatureRecord]:
    """The chain of parents that leads from the goal to the named feature, with both ends."""
    by_name = {record.name: record for record in checkpoint.features}
    steps = [by_name[name]]
    while steps[0].parent is not None:
        steps.insert(0, by_name[steps[0].parent])
    return steps


def record_data(record: FeatureRecord) -> dict[str, Any]:
    """A record's fields, but for the transformations tried, which only discovery needs."""
    return {key: value for key, value in vars(record).items() if key != "applied"}


def _feature_data(function: EvaluationFunction, record: FeatureRecord) -> dict[str, Any]:
    weights, weight_map = feature_weights(function, record.name), function.maps.get(record.name)
    return {
        **record_data(record),
        "active": record.name in function.names,
        "weights": None if weights is None else weights.tolist(),
        "map": weight_map and asdict(weight_map),
    }


def _table_data(function: EvaluationFunction, table: PatternTable) -> dict[str, Any]:
    def entry_data(entry: TableEntry) -> dict[str, Any]:
        formula = entry_formula(function, table, entry)
        return {"formula": formula, "weights": entry.weights.tolist(), "share": entry.share}

    by_view = extreme_entries(function, table, _ENTRIES)
    return {**asdict(table), "entries": [list(map(entry_data, entries)) for entries in by_view]}
