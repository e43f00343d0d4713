"""All that the page shows, as plain data."""

from dataclasses import asdict
from typing import Any

import numpy as np

from zenith.analysis.contributions import addends
from zenith.analysis.frontier import frontier
from zenith.analysis.inspector import Inspector
from zenith.analysis.summary import derivation
from zenith.analysis.table_entries import weightiest
from zenith.analysis.weights import by_stage, weights
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import CycleReport, FeatureRecord, PatternTable
from zenith.logic.printing import write
from zenith.play.match import MatchResult
from zenith.report.html.game import sample_game
from zenith.report.text.drawing import labels
from zenith.report.text.listing import weight
from zenith.report.text.typesetting import counted

Data = dict[str, Any]
_ENTRIES = 4


def report_data(inspector: Inspector) -> Data:
    run, state, view = inspector.trained.run, inspector.checkpoint, inspector.view
    lineage = {step.name for name in state.function.names for step in derivation(state, name)}
    columns, rows = labels(view.rows)
    return {
        "name": inspector.trained.folder.resolve().name.encode(errors="replace").decode(),
        "theory": run.theory.label,
        "settings": {**asdict(run.settings), "games": len(run.settings.games)},
        "unit": run.settings.cost_unit,
        "roles": list(map(write, inspector.game.theory.roles)),
        "swaps": state.role_swap is not None,
        "progress": state.function.progress and counted(state.function.progress),
        "board": {
            "cells": [list(map(",".join, row)) for row in view.rows],
            "columns": columns,
            "rows": rows,
            "pieces": [piece._asdict() for piece in view.pieces.values()],
        },
        "cycles": list(map(_cycle, state.cycles)),
        "frontier": [step._asdict() for step in frontier(inspector)],
        "active": addends(state),
        "features": [
            *(_feature(inspector, entry, entry.name in lineage) for entry in state.features),
            *(_table(inspector, table) for table in state.function.tables),
        ],
        "game": sample_game(inspector),
    }


def _cycle(cycle: CycleReport) -> Data:
    interval = MatchResult(cycle.wins, cycle.draws, cycle.losses, cycle.games).interval
    return {**asdict(cycle), "games": cycle.games, "score": cycle.score, "interval": interval}


def _feature(inspector: Inspector, entry: FeatureRecord, has_example: bool) -> Data:
    name, state = entry.name, inspector.checkpoint
    data = {key: value for key, value in vars(entry).items() if key != "applied"}
    data["reading"] = inspector.reading(name)
    if has_example:
        data["example"] = (example := inspector.example(name)) and asdict(example)
    if name in state.function.names:
        data |= {"loss": asdict(inspector.loss(name)), "weight": weight(state, name)}
        data["weights"] = _weights(state, name)
    return data


def _weights(state: Checkpoint, name: str) -> list[list[Any]] | None:
    """By view and stage: one weight, or for a map one for each cell."""
    if (found := weights(state, name)) is None:
        return None
    stages = np.round([by_stage(state, by_knot) for by_knot in found], 5).tolist()
    if name not in state.function.maps:
        return [[weight for (weight,) in own] for own in stages]
    regions = {
        tuple(c): i for i, cells in enumerate(state.function.maps[name].regions) for c in cells
    }
    places = [regions.get(tuple(cell)) for row in state.board for cell in row]
    return [[[None if i is None else each[i] for i in places] for each in own] for own in stages]


def _table(inspector: Inspector, table: PatternTable) -> Data:
    state, pieces = (
        inspector.checkpoint,
        {p.meaning: p.symbol for p in inspector.view.pieces.values()},
    )
    cells = [cell for row in state.board for cell in row]
    open_cell = ["_"] * len(cells[0])
    symbols = [
        "-",
        *(pieces.get(each.at(open_cell), each.symbol) for each in state.function.contents),
    ]
    entries = [
        {"weight": float(each.weights.mean()), "contents": [symbols[i] for i in each.contents]}
        for each in next(weightiest(state, table, _ENTRIES))
    ]
    return {
        **{key: value for key, value in vars(table).items() if key != "images"},
        "reading": inspector.reading(table.name),
        "loss": asdict(inspector.loss(table.name)),
        "places": list(map(cells.index, table.images[0])),
        "entries": entries,
    }
