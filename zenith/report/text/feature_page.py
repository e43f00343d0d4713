"""All about one feature or table, as text."""

from collections.abc import Iterator

from zenith.analysis.summary import derivation
from zenith.discovery.records import FeatureRecord
from zenith.report.notes import Example, Loss, Notes
from zenith.report.text.diagrams import table_page
from zenith.report.text.drawing import drawn
from zenith.report.text.maps import all_weights
from zenith.report.text.typesetting import aligned, counted, hanging, labelled
from zenith.runs.stored_run import StoredRun


def feature_page(run: StoredRun, name: str, notes: Notes) -> Iterator[str]:
    worth = labelled("without it", loss_text(notes.losses[name])) if name in notes.losses else []
    if table := run.checkpoint.function.table(name):
        yield from table_page(run.checkpoint, table, worth)
        return
    steps = derivation(run.checkpoint, name)
    entry = steps[-1]
    standing = "active" if name in run.checkpoint.function.names else "inactive"
    yield f"{name}: {standing}, generated in cycle {entry.cycle}"
    yield from hanging("formula    ", entry.formula)
    yield f"variables  {','.join(entry.variables) or '(none: its value is 0 or 1)'}"
    yield from labelled("reading", notes.readings[name])
    yield f"cost       {entry.cost} {run.settings.cost_unit}"
    yield from worth
    yield from all_weights(run.checkpoint, name)
    yield ""
    yield from _example(run, entry, notes.examples[name], notes.legend)
    yield from ("", "derivation")
    yield from aligned([[f"  {e.transformation or 'goal'}", e.name, counted(e)] for e in steps])


def loss_text(loss: Loss) -> str:
    text = f"{loss.moves_changed:.1%} of the model's moves change"
    if loss.accuracy is not None:
        text += f", and its accuracy goes from {loss.accuracy:.1%} to {loss.accuracy_without:.1%}"
    return f"{text}, in {loss.games} fresh games."


def _example(
    run: StoredRun, entry: FeatureRecord, example: Example | None, legend: str
) -> Iterator[str]:
    if example is None:
        yield "example    None was found: its value was 0 in every position tried."
        return
    text = f"Its value here is {example.value}"
    if example.bindings:
        more = " and others" * (example.value > len(example.bindings))
        text += f", for {','.join(entry.variables)} = {'; '.join(example.bindings)}{more}"
    yield from labelled("example", f"{text}.{' The cells are in brackets.' * bool(example.marks)}")
    yield from drawn(run.checkpoint.board, example.cells, example.facts, example.marks)
    yield from [f"  {legend}."] * bool(legend)
    yield f"state      {example.state}"
