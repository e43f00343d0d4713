"""A run as the data that `zenith show --json` prints."""

import difflib
from dataclasses import asdict
from typing import Any

from zenith.analysis.table_entries import formula, weightiest
from zenith.analysis.weights import knots, weights
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import FeatureRecord, PatternTable
from zenith.errors import InputError
from zenith.runs.stored_run import StoredRun

_ENTRIES = 10


def summary(
    run: StoredRun, name: str | None = None, entries: list[FeatureRecord] | None = None
) -> dict[str, Any]:
    """The settings and the cycles, with the feature or table named, or some features, or all."""
    tables = [
        table
        for table in run.checkpoint.function.tables
        if name in (None, table.name) and entries is None
    ]
    if entries is None:
        entries = [entry for entry in run.checkpoint.features if name in (None, entry.name)]
    model = run.checkpoint.function.linear
    return {
        "theory": run.theory.label,
        "settings": asdict(run.settings),
        "features": [_described(entry, run.checkpoint) for entry in entries],
        "tables": [_described_table(table, run.checkpoint) for table in tables],
        "progress": run.checkpoint.function.progress and asdict(run.checkpoint.function.progress),
        "knots": knots(run.checkpoint),
        "biases": model.biases if model else None,
        "cycles": [asdict(cycle) for cycle in run.checkpoint.cycles],
    }


def find(state: Checkpoint, typed: str) -> str:
    """The name of a feature or a table, which may be typed in capitals or with its star."""
    name = typed.strip("* ").lower()
    names = [entry.name for entry in state.features] + [
        table.name for table in state.function.tables
    ]
    if not names:
        raise InputError(f"the run has no feature {typed}: no cycle has finished")
    if name not in names:
        hint = "".join(f"; did you mean {n}?" for n in difflib.get_close_matches(name, names, n=1))
        raise InputError(
            f"the run has no feature {typed}: it has f1 to f{len(state.features)}{hint}"
        )
    return name


def derivation(state: Checkpoint, name: str) -> list[FeatureRecord]:
    """The features that lead from the goal to the one named."""
    by_name = {entry.name: entry for entry in state.features}
    steps = [by_name[name]]
    while steps[0].parent is not None:
        steps.insert(0, by_name[steps[0].parent])
    return steps


def _described(entry: FeatureRecord, state: Checkpoint) -> dict[str, Any]:
    fields = {key: value for key, value in vars(entry).items() if key != "applied"}
    found, regions = weights(state, entry.name), state.function.maps.get(entry.name)
    return {
        **fields,
        "active": entry.name in state.function.names,
        "weights": None if found is None else found.tolist(),
        "map": None if regions is None else asdict(regions),
    }


def _described_table(table: PatternTable, state: Checkpoint) -> dict[str, Any]:
    entries = [
        [
            {"formula": formula(state, table, e), "weights": e.weights.tolist(), "share": e.share}
            for e in of_view
        ]
        for of_view in weightiest(state, table, _ENTRIES)
    ]
    return {**asdict(table), "entries": entries}
