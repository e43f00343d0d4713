"""A run as plain text. Formulas are never wrapped, so that they can be copied."""

from collections.abc import Iterator, Sequence

import numpy as np

from zenith.discovery.state import Cycle, Entry, Map, Progress, State
from zenith.learning.linear import LinearModel
from zenith.play.players import Floats
from zenith.report.diagrams import diagrams, table_page, table_rows
from zenith.report.summary import derivation
from zenith.report.weights import by_stage, in_order_of_play, knots, weights, whose
from zenith.runs.folder import Run


def cycle_line(cycle: Cycle) -> str:
    games = cycle.wins + cycle.draws + cycle.losses
    accuracies = f"accuracy {cycle.accuracy:.1%}  held-out {cycle.held_out_accuracy:.1%}"
    return (
        f"cycle {cycle.cycle:>2}  features {cycle.generated:>4}  active {cycle.active:>2}"
        f"{f'  tables {cycle.tables:>2}' if cycle.tables else ''}"
        f"  cost {cycle.cost:>4}  {accuracies if cycle.varied else 'every game ended alike'}"
        f"  won {cycle.wins}/{games} v. {cycle.opponent}{'  (kept)' * cycle.retained}"
    )


def feature_table(run: Run) -> Iterator[str]:
    """The active features, the most important first."""
    state = run.state
    if state.cycles and not any(cycle.varied for cycle in state.cycles):
        yield "Play never varied the outcome, so there was nothing to learn from."
    if not state.active and not state.tables:
        yield "No feature is active." if state.cycles else "No cycle has finished."
        return
    rows = [
        ["*" * (e.name in state.maps) + e.name, _weights(state, e), str(e.cost), _counted(e)]
        for e in state.active_features()
    ]
    heading = "  early  middle    late" if knots(state) else "weight"
    yield from _aligned([["name", heading, "cost", "[counts] formula"], *rows])
    yield ""
    if state.tables:
        yield from (*_aligned([["table", "copies", "cost", "cells"], *table_rows(state)]), "")
    tables = f" and {len(state.tables)} table{'s' * (len(state.tables) > 1)}" * bool(state.tables)
    yield (
        f"{len(state.active)} of {len(state.features)} features{tables},"
        f" for {state.cycles[-1].cost} of {run.settings.budget} {run.settings.cost_unit}."
    )
    if state.maps:
        yield "* has a weight for each cell. This is their mean; zenith show draws the maps."
    if state.progress and knots(state):
        yield f"The phase is told by {_counted(state.progress)}."
    if isinstance(state.model, LinearModel) and len(state.model.weights) > 1:
        yield "Each role has weights of its own, in the order of role/1."


def maps(state: State) -> Iterator[str]:
    """Each active feature's weight at each cell, in the middle of a game."""
    for entry in state.active_features():
        if (found := weights(state, entry.name)) is not None and entry.name in state.maps:
            for view, by_knot in enumerate(found):
                stages = by_stage(state, by_knot)
                when = " in the middle phase" if len(stages) > 1 else ""
                yield from ("", f"{entry.name}{whose(view, len(found))}{when}: {_counted(entry)}")
                yield from _drawn(state, state.maps[entry.name], stages[len(stages) // 2])


def overview(run: Run) -> Iterator[str]:
    settings = run.settings
    yield f"{run.theory.label}, preset {settings.preset}, seed {settings.seed}"
    yield ""
    yield from map(cycle_line, run.state.cycles)
    yield ""
    yield from feature_table(run)
    yield from maps(run.state)
    yield from diagrams(run.state)


def feature_page(run: Run, name: str) -> Iterator[str]:
    """One feature, and how it was derived from the goal; or one table."""
    if table := run.state.table(name):
        yield from table_page(run.state, table)
        return
    steps = derivation(run.state, name)
    entry = steps[-1]
    standing = "active" if name in run.state.active else "inactive"
    yield f"{name}: {standing}, generated in cycle {entry.cycle}"
    yield f"formula    {entry.formula}"
    yield f"variables  {','.join(entry.variables) or '(none: its value is 0 or 1)'}"
    yield f"cost       {entry.cost} {run.settings.cost_unit}"
    if (found := weights(run.state, name)) is not None:
        yield from _all_weights(run.state, name, found)
    yield ""
    yield from _aligned([[e.transformation or "goal", e.name, _counted(e)] for e in steps])


def _counted(entry: Entry | Progress) -> str:
    return f"[{','.join(entry.variables)}] {entry.formula}"


def _weights(state: State, entry: Entry) -> str:
    if (found := weights(state, entry.name)) is None:
        return "-"
    sizes = list(map(len, state.maps[entry.name].regions)) if entry.name in state.maps else None
    stages = (np.average(by_stage(state, by_knot), axis=1, weights=sizes) for by_knot in found)
    return " | ".join(" ".join(f"{weight:+.4f}" for weight in row) for row in stages)


def _all_weights(state: State, name: str, found: Floats) -> Iterator[str]:
    for view, by_knot in enumerate(found):
        for knot in in_order_of_play(state):
            when = f" at progress {knots(state)[knot]:g}" if knots(state) else ""
            if name in state.maps:
                yield from ("", f"weights{whose(view, len(found))}{when}")
                yield from _drawn(state, state.maps[name], by_knot[knot])
            else:
                yield f"weight     {by_knot[knot, 0]:+.4f}{whose(view, len(found))}{when}"


def _drawn(state: State, regions: Map, by_region: Floats) -> Iterator[str]:
    """The board, with a dot where the feature can count nothing, and each row's end cells."""
    weighted = zip(regions.regions, by_region, strict=True)
    shown = {tuple(cell): f"{weight:+.3f}" for cells, weight in weighted for cell in cells}
    for row in filter(None, state.board):
        cells = " ".join(shown.get(tuple(cell), ".").rjust(6) for cell in row)
        yield f"  {cells}   {','.join(row[0])} to {','.join(row[-1])}"


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Columns set to the right, but for the last."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *cells, last in rows:
        yield "  ".join([*map(str.rjust, cells, widths), last])
