"""The page that `zenith show RUN NAME` prints about one feature or table."""

from collections.abc import Iterator, Sequence

from zenith.analysis.summary import Example, Importance, derivation
from zenith.analysis.table_entries import cell_names, copy_count, entry_formula, extreme_entries
from zenith.analysis.weights import by_stage, feature_weights, knots, knots_in_order_of_play
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import FeatureRecord, PatternTable
from zenith.report.notes import Notes
from zenith.report.text.drawing import drawn, entry_panel, for_role, map_diagram, table_legend
from zenith.report.text.typesetting import aligned, as_text, hanging, labelled
from zenith.runs.stored_run import StoredRun

_ENTRIES = 10


def feature_page(run: StoredRun, name: str, notes: Notes) -> Iterator[str]:
    checkpoint, importance = run.checkpoint, notes.importances.get(name)
    without_it = labelled("without it", importance_text(importance)) if importance else []
    if table := checkpoint.function.table(name):
        yield from _table_page(checkpoint, table, without_it)
        return
    steps = derivation(checkpoint, name)
    record, status = steps[-1], "active" if name in checkpoint.function.names else "inactive"
    yield f"{name}: {status}, generated in cycle {record.cycle}"
    yield from hanging("formula    ", record.formula)
    yield f"variables  {','.join(record.variables) or '(none: its value is 0 or 1)'}"
    yield from labelled("reading", notes.readings[name])
    yield f"cost       {record.cost} {run.settings.cost_unit}"
    yield from (*without_it, *_weights(checkpoint, name), "")
    yield from _example(checkpoint, record, notes.examples[name], notes.legend)
    yield from ("", "derivation")
    yield from aligned([[f"  {s.transformation or 'goal'}", s.name, as_text(s)] for s in steps])


def importance_text(importance: Importance) -> str:
    text = f"{importance.moves_changed:.1%} of the model's moves change"
    if (accuracy := importance.accuracy) is not None:
        text += f", and its accuracy goes from {accuracy:.1%} to {importance.accuracy_without:.1%}"
    return f"{text}, in {importance.games} fresh games."


def _weights(checkpoint: Checkpoint, name: str) -> Iterator[str]:
    """A feature's weight, or its map, for each view at each knot."""
    function = checkpoint.function
    if (weights := feature_weights(function, name)) is None:
        return
    for view, by_knot in enumerate(weights):
        for knot in knots_in_order_of_play(function):
            when = f" at progress {knots(function)[knot]:g}" if knots(function) else ""
            role = for_role(view, len(weights))
            if name in function.maps:
                yield from ("", f"weights{role}{when}")
                yield from map_diagram(checkpoint.board, function.maps[name], by_knot[knot])
            else:
                yield f"weight     {by_knot[knot, 0]:+.4f}{role}{when}"


def _example(
    checkpoint: Checkpoint, record: FeatureRecord, example: Example | None, legend: str
) -> Iterator[str]:
    if example is None:
        yield "example    None was found: its value was 0 in every position tried."
        return
    text = f"Its value here is {example.value}"
    if example.bindings:
        more = " and others" * (example.value > len(example.bindings))
        text += f", for {','.join(record.variables)} = {'; '.join(example.bindings)}{more}"
    yield from labelled("example", f"{text}.{' The cells are in brackets.' * bool(example.marks)}")
    yield from drawn(checkpoint.board, example.cells, example.facts, example.marks)
    yield from [f"  {legend}."] * bool(legend)
    yield f"state      {example.state}"


def _table_page(
    checkpoint: Checkpoint, table: PatternTable, without_it: Sequence[str]
) -> Iterator[str]:
    """Where a table lies on the board, and its best and worst entries with their formulas."""
    function = checkpoint.function
    yield f"{table.name}: a table, first tried in cycle {table.cycle}"
    yield f"origin     {table.origin}"
    yield f"cells      {cell_names(table)}"
    yield f"copies     {copy_count(table)}"
    yield f"cost       {table.cost} operations"
    yield from (*without_it, "")
    for row in filter(None, checkpoint.board):
        yield "  " + " ".join("#" if cell in table.images[0] else "." for cell in row)
    yield from ("", table_legend(function))
    for view, entries in enumerate(views := extreme_entries(function, table, _ENTRIES)):
        for entry in entries:
            stages = " ".join(f"{w:+.3f}" for w in by_stage(function, entry.weights[:, None])[:, 0])
            when = " early, middle and late" if len(entry.weights) > 1 else ""
            yield from ("", f"{stages}{when}{for_role(view, len(views))}; seen {entry.share:.2%}")
            yield from (f"  {row}".rstrip() for row in entry_panel(checkpoint, table, entry)[1:])
            yield f"  {entry_formula(function, table, entry)}"
