"""The HTML page: fixed markup, style and scripts, with the run as JSON that they show as text."""

import base64
import hashlib
import html
import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from zenith.analysis.explanation import outcome
from zenith.analysis.frontier import frontier
from zenith.analysis.run_analysis import RunAnalysis
from zenith.analysis.summary import derivation, record_data
from zenith.analysis.table_entries import extreme_entries
from zenith.analysis.weights import (
    addend_sums,
    addends,
    by_stage,
    contributions,
    feature_weights,
    mean_weight,
)
from zenith.arrays import Bitboards, Integers
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import CycleReport, FeatureRecord, PatternTable
from zenith.files import write_output
from zenith.logic.printing import write
from zenith.play.games import play_alone
from zenith.play.match import MatchResult
from zenith.report.english import reading_of
from zenith.report.text.drawing import labels
from zenith.report.text.typesetting import as_text
from zenith.runs.trained import TrainedModel

_Json = dict[str, Any]
_ENTRIES, _MOST_PLIES = 4, 300
_ASSETS = Path(__file__).with_name("assets")
_SCRIPTS = ("dom", "board", "charts", "details", "tree", "table", "game", "main")
_MARK = b'<meta name="generator" content="Zenith">'


def write_report(trained: TrainedModel, path: Path, *, force: bool) -> None:
    """Write a run's page. An earlier report is replaced without asking, as it can be made again."""
    write_output(path, lambda: _document(trained), force=force or _is_report(path))


def _document(trained: TrainedModel) -> str:
    data = _page_data(RunAnalysis(trained))
    style, script = _asset("report.css"), "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    return Template(_asset("report.html")).substitute(
        title=html.escape(data["name"]),
        style=style,
        script=script,
        style_hash=_hash(style),
        script_hash=_hash(script),
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
    )


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text("utf-8")


def _hash(text: str) -> str:
    """The hash by which the page's Content Security Policy admits a script or a style."""
    return f"sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}"


def _is_report(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return _MARK in stream.read(512)
    return False


def _page_data(analysis: RunAnalysis) -> _Json:
    run, checkpoint, function = analysis.trained.run, analysis.checkpoint, analysis.function
    lineage = {step.name for name in function.names for step in derivation(checkpoint, name)}
    board_view = analysis.board_view
    columns, rows = labels(board_view.rows)
    return {
        "name": analysis.trained.folder.resolve().name.encode(errors="replace").decode(),
        "theory": run.theory.label,
        "settings": {**asdict(run.settings), "games": len(run.settings.games)},
        "unit": run.settings.cost_unit,
        "roles": list(map(write, analysis.game.theory.roles)),
        "swaps": checkpoint.role_swap is not None,
        "progress": function.progress and as_text(function.progress),
        "board": {
            "cells": [list(map(",".join, row)) for row in board_view.rows],
            "columns": columns,
            "rows": rows,
            "pieces": [piece._asdict() for piece in board_view.pieces.values()],
        },
        "cycles": list(map(_cycle, checkpoint.cycles)),
        "frontier": [point._asdict() for point in frontier(analysis)],
        "active": addends(function),
        "features": [
            *(_feature(analysis, record, record.name in lineage) for record in checkpoint.features),
            *(_table(analysis, table) for table in function.tables),
        ],
        "game": sample_game(analysis),
    }


def _cycle(cycle: CycleReport) -> _Json:
    interval = MatchResult(cycle.wins, cycle.draws, cycle.losses, cycle.games).interval
    return {**asdict(cycle), "games": cycle.games, "score": cycle.score, "interval": interval}


def _feature(analysis: RunAnalysis, record: FeatureRecord, has_example: bool) -> _Json:
    name, function = record.name, analysis.function
    data = record_data(record) | {"reading": reading_of(analysis, name)}
    if has_example:
        data["example"] = (example := analysis.example(name)) and asdict(example)
    if name in function.names:
        data["loss"] = asdict(analysis.importance(name))
        data["weight"] = mean_weight(function, name)
        data["weights"] = _weights(analysis.checkpoint, name)
    return data


def _weights(checkpoint: Checkpoint, name: str) -> list[list[Any]] | None:
    """A feature's weights by view and stage: one weight, or for a map one for each cell."""
    function = checkpoint.function
    if (weights := feature_weights(function, name)) is None:
        return None
    stages = np.round([by_stage(function, by_knot) for by_knot in weights], 5).tolist()
    if name not in function.maps:
        return [[weight for (weight,) in own] for own in stages]
    regions = {tuple(c): i for i, cells in enumerate(function.maps[name].regions) for c in cells}
    places = [regions.get(tuple(cell)) for row in checkpoint.board for cell in row]
    return [[[None if i is None else each[i] for i in places] for each in own] for own in stages]


def _table(analysis: RunAnalysis, table: PatternTable) -> _Json:
    function, kinds = analysis.function, analysis.board_view.pieces.values()
    cells = [cell for row in analysis.checkpoint.board for cell in row]
    by_meaning, open_cell = {kind.meaning: kind.symbol for kind in kinds}, ["_"] * len(cells[0])
    symbols = ["-", *(by_meaning.get(c.at(open_cell), c.symbol) for c in function.contents)]
    entries = [
        {"weight": float(each.weights.mean()), "contents": [symbols[i] for i in each.contents]}
        for each in extreme_entries(function, table, _ENTRIES)[0]
    ]
    return {
        **{key: value for key, value in vars(table).items() if key != "images"},
        "reading": reading_of(analysis, table.name),
        "loss": asdict(analysis.importance(table.name)),
        "places": list(map(cells.index, table.images[0])),
        "entries": entries,
    }


def sample_game(analysis: RunAnalysis) -> list[_Json]:
    """A game of the model against itself, with what each feature counts after each move."""
    trained, game, function = analysis.trained, analysis.game, analysis.function
    player, rng = trained.player(game), np.random.default_rng(0)
    played = play_alone(game, game.starts(1, rng, unseen=True), player, rng, _MOST_PLIES)
    states, roles = game.play(played.states, played.moves), game.movers(played.moves)
    seen, views = trained.perspective.seen_by(states, roles)
    values, marks = trained.evaluate(seen), _marks(analysis, seen, roles)
    counts = addend_sums(function, values)[:, : len(function.names)].astype(np.int64).tolist()
    plies = [
        {
            "move": game.move_names[move],
            "role": int(roles[ply]),
            **analysis.board_view.picture(states[ply])._asdict(),
            "counts": counts[ply],
            "marks": [own[ply] for own in marks],
            "outcome": outcome(game, states[[ply]], roles[ply]),
        }
        for ply, move in enumerate(played.moves.tolist())
    ]
    if function.linear:
        shares, biases = contributions(function, values, views)
        for ply, own, bias in zip(plies, shares, biases.tolist(), strict=True):
            ply |= {"shares": own.round(5).tolist(), "bias": bias, "score": float(own.sum() + bias)}
    return plies


def _marks(analysis: RunAnalysis, seen: Bitboards, roles: Integers) -> list[list[list[int]]]:
    """The marked cells by feature and ply, on the real board and not as the mover sees it."""
    swap, board_view = analysis.checkpoint.role_swap, analysis.board_view
    mirrors = [board_view.mirror(swap) if swap and role else {} for role in range(roles.max() + 1)]
    return [
        [
            [mirrors[role].get(place, place) for place in places]
            for role, places in zip(roles.tolist(), analysis.marks(name, seen), strict=True)
        ]
        for name in analysis.function.names
    ]
