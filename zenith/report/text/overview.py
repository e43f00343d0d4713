"""A run as plain text."""

from collections.abc import Iterator, Sequence

from zenith.analysis.weights import knots, mean_weights
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import CycleReport, FeatureRecord
from zenith.report.text.diagrams import diagrams, table_rows
from zenith.report.text.maps import maps
from zenith.report.text.typesetting import aligned, counted
from zenith.runs.stored_run import StoredRun


def cycle_line(cycle: CycleReport) -> str:
    accuracies = f"accuracy {cycle.accuracy:.1%}  held-out {cycle.held_out_accuracy:.1%}"
    return (
        f"cycle {cycle.cycle:>2}  features {cycle.generated:>4}  active {cycle.active:>2}"
        f"{f'  tables {cycle.tables:>2}' if cycle.tables else ''}"
        f"  cost {cycle.cost:>4}  {accuracies if cycle.varied else 'every game ended alike'}"
        f"  won {cycle.wins}/{cycle.games} v. {cycle.opponent}{'  (kept)' * cycle.retained}"
    )


def feature_table(run: StoredRun) -> Iterator[str]:
    """The active features, the most important first."""
    state = run.checkpoint
    if state.cycles and not any(cycle.varied for cycle in state.cycles):
        yield "Play never varied the outcome, so there was nothing to learn from."
    if not state.function.names and not state.function.tables:
        yield "No feature is active." if state.cycles else "No cycle has finished."
        return
    yield from feature_rows(state, state.function.features)
    yield ""
    if state.function.tables:
        yield from (*aligned([["table", "copies", "cost", "cells"], *table_rows(state)]), "")
    tables = (
        f" and {len(state.function.tables)} table{'s' * (len(state.function.tables) > 1)}"
        * bool(state.function.tables)
    )
    yield (
        f"{len(state.function.names)} of {len(state.features)} features{tables},"
        f" for {state.cycles[-1].cost} of {run.settings.budget} {run.settings.cost_unit}."
    )
    if given := len(run.settings.features):
        yield f"The run was given {given} feature{'s' * (given > 1)}, beside those that it made."
    if state.function.maps:
        yield "* has a weight for each cell. This is their mean; zenith show draws the maps."
    if state.function.progress and knots(state):
        yield f"The phase is told by {counted(state.function.progress)}."
    if state.function.linear and len(state.function.linear.weights) > 1:
        yield "Each role has weights of its own, in the order of role/1."


def feature_rows(state: Checkpoint, entries: Sequence[FeatureRecord]) -> Iterator[str]:
    rows = [
        [
            "*" * (e.name in state.function.maps) + e.name,
            _weights(state, e),
            str(e.cost),
            counted(e),
        ]
        for e in entries
    ]
    heading = "  early  middle    late" if knots(state) else "weight"
    return aligned([["name", heading, "cost", "[counts] formula"], *rows])


def overview(run: StoredRun) -> Iterator[str]:
    settings = run.settings
    yield f"{run.theory.label}, preset {settings.preset}, seed {settings.seed}"
    yield ""
    yield from map(cycle_line, run.checkpoint.cycles)
    yield ""
    yield from feature_table(run)
    yield from maps(run.checkpoint)
    yield from diagrams(run.checkpoint)


def _weights(state: Checkpoint, entry: FeatureRecord) -> str:
    if (stages := mean_weights(state, entry.name)) is None:
        return "-"
    return " | ".join(" ".join(f"{weight:+.4f}" for weight in row) for row in stages)
