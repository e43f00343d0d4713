"""The overview that `zenith show RUN` prints: cycles, active features, maps and tables."""

from collections.abc import Iterator, Sequence

from zenith.analysis.table_entries import cell_names, copy_count
from zenith.analysis.weights import knots, stage_weights
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.records import CycleReport, FeatureRecord, PatternTable
from zenith.report.text.drawing import map_diagrams, table_diagrams
from zenith.report.text.typesetting import aligned, as_text
from zenith.runs.stored_run import StoredRun


def overview(run: StoredRun) -> Iterator[str]:
    yield from (f"{run.theory.label}, preset {run.settings.preset}, seed {run.settings.seed}", "")
    yield from (*map(cycle_line, run.checkpoint.cycles), "")
    yield from feature_table(run)
    yield from map_diagrams(run.checkpoint)
    yield from table_diagrams(run.checkpoint)


def cycle_line(cycle: CycleReport) -> str:
    accuracies = f"accuracy {cycle.accuracy:.1%}  held-out {cycle.held_out_accuracy:.1%}"
    return (
        f"cycle {cycle.cycle:>2}  features {cycle.generated:>4}  active {cycle.active:>2}"
        f"{f'  tables {cycle.tables:>2}' if cycle.tables else ''}"
        f"  cost {cycle.cost:>4}  {accuracies if cycle.varied else 'every game ended alike'}"
        f"  won {cycle.wins}/{cycle.games} v. {cycle.opponent}{'  (kept)' * cycle.retained}"
    )


def feature_table(run: StoredRun) -> Iterator[str]:
    """The active features, the most important first, then the tables and some footnotes."""
    function, cycles = run.checkpoint.function, run.checkpoint.cycles
    if cycles and not any(cycle.varied for cycle in cycles):
        yield "Play never varied the outcome, so there was nothing to learn from."
    if not function.features and not function.tables:
        yield "No feature is active." if cycles else "No cycle has finished."
        return
    yield from (*feature_rows(function, function.features), "")
    if tables := list(map(_table_row, function.tables)):
        yield from (*aligned([["table", "copies", "cost", "cells"], *tables]), "")
    and_tables = f" and {len(tables)} table{'s' * (len(tables) > 1)}" if tables else ""
    yield (
        f"{len(function.features)} of {len(run.checkpoint.features)} features{and_tables},"
        f" for {cycles[-1].cost} of {run.settings.budget} {run.settings.cost_unit}."
    )
    if given := len(run.settings.features):
        yield f"The run was given {given} feature{'s' * (given > 1)}, beside those that it made."
    if function.maps:
        yield "* has a weight for each cell. This is their mean; zenith show draws the maps."
    if function.progress and knots(function):
        yield f"The phase is told by {as_text(function.progress)}."
    if function.linear and len(function.linear.weights) > 1:
        yield "Each role has weights of its own, in the order of role/1."


def feature_rows(function: EvaluationFunction, records: Sequence[FeatureRecord]) -> Iterator[str]:
    heading = "  early  middle    late" if knots(function) else "weight"
    rows = (_feature_row(function, record) for record in records)
    return aligned([["name", heading, "cost", "[counts] formula"], *rows])


def _feature_row(function: EvaluationFunction, record: FeatureRecord) -> list[str]:
    name, weights = "*" * (record.name in function.maps) + record.name, "-"
    if (by_view := stage_weights(function, record.name)) is not None:
        weights = " | ".join(" ".join(f"{weight:+.4f}" for weight in row) for row in by_view)
    return [name, weights, str(record.cost), as_text(record)]


def _table_row(table: PatternTable) -> list[str]:
    cells = f"{cell_names(table)}  ({table.origin})"
    return [table.name, str(copy_count(table)), str(table.cost), cells]
