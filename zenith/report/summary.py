"""A run as the data that `zenith show --json` prints."""

import difflib
from dataclasses import asdict
from typing import Any

from zenith.discovery.state import Entry, State, Table
from zenith.errors import InputError
from zenith.learning.linear import LinearModel
from zenith.report.entries import formula, weightiest
from zenith.report.weights import knots, weights
from zenith.runs.folder import Run

_ENTRIES = 10


def summary(run: Run, feature: str | None = None) -> dict[str, Any]:
    """The settings, the cycles, and every feature or just the one named."""
    entries, tables = run.state.features, run.state.tables
    if table := run.state.table(feature):
        entries, tables = [], [table]
    elif feature is not None:
        entries, tables = derivation(run.state, feature)[-1:], []
    model = run.state.model
    return {
        "theory": run.theory.label,
        "settings": asdict(run.settings),
        "features": [_described(entry, run.state) for entry in entries],
        "tables": [_described_table(table, run.state) for table in tables],
        "progress": run.state.progress and asdict(run.state.progress),
        "knots": knots(run.state),
        "biases": model.biases if isinstance(model, LinearModel) else None,
        "cycles": [asdict(cycle) for cycle in run.state.cycles],
    }


def derivation(state: State, name: str) -> list[Entry]:
    """The features that lead from the goal to the one named."""
    by_name = {entry.name: entry for entry in state.features}
    if name not in by_name:
        near = difflib.get_close_matches(name, [*by_name, *(t.name for t in state.tables)], n=1)
        hint = f"; did you mean {near[0]}?" if near else ""
        raise InputError(f"the run has no feature {name}: it has f1 to f{len(by_name)}{hint}")
    steps = [by_name[name]]
    while steps[0].parent is not None:
        steps.insert(0, by_name[steps[0].parent])
    return steps


def _described(entry: Entry, state: State) -> dict[str, Any]:
    fields = {key: value for key, value in vars(entry).items() if key != "applied"}
    found, regions = weights(state, entry.name), state.maps.get(entry.name)
    return {
        **fields,
        "active": entry.name in state.active,
        "weights": None if found is None else found.tolist(),
        "map": None if regions is None else asdict(regions),
    }


def _described_table(table: Table, state: State) -> dict[str, Any]:
    entries = [
        [
            {"formula": formula(state, table, e), "weights": e.weights.tolist(), "share": e.share}
            for e in of_view
        ]
        for of_view in weightiest(state, table, _ENTRIES)
    ]
    return {**asdict(table), "entries": entries}
