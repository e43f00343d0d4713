"""Runs and features as a notebook shows them: plain HTML, with no script."""

from collections.abc import Iterable
from html import escape

from zenith.analysis.summary import derivation
from zenith.analysis.weights import mean_weight
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import FeatureRecord
from zenith.report.notes import Notes
from zenith.report.text.drawing import drawn
from zenith.report.text.feature_page import importance_text
from zenith.report.text.overview import cycle_line
from zenith.report.text.typesetting import as_text
from zenith.runs.stored_run import StoredRun


def run_html(name: str, run: StoredRun, notes: Notes) -> str:
    checkpoint = run.checkpoint
    rows = [
        [
            escape(record.name),
            f"{escape(notes.readings[record.name])}<br>{_code(as_text(record))}",
            ""
            if (mean := mean_weight(checkpoint.function, record.name)) is None
            else f"{mean:+.4f}",
            f"{notes.importances[record.name].moves_changed:.1%}",
            f"{record.cost:,}",
        ]
        for record in checkpoint.function.features
    ]
    about = f"{run.theory.label}, preset {run.settings.preset}, seed {run.settings.seed}"
    last = cycle_line(checkpoint.cycles[-1]) if checkpoint.cycles else "No cycle has finished."
    table = _table(["Name", "Feature", "Weight", "Worth", "Cost"], rows)
    return f"<p><b>{escape(name)}</b>: {escape(about)}<br>{_code(last)}</p>{table}"


def feature_html(checkpoint: Checkpoint, record: FeatureRecord, notes: Notes) -> str:
    name = record.name
    parts = [
        f"<p><b>{escape(name)}</b>: {escape(notes.readings[name])}<br>{_code(as_text(record))}</p>"
    ]
    if name in notes.importances:
        parts.append(f"<p>Without it, {escape(importance_text(notes.importances[name]))}</p>")
    if example := notes.examples[name]:
        board = "\n".join(drawn(checkpoint.board, example.cells, example.facts, example.marks))
        parts.append(f"<p>Its value here is {example.value}:</p><pre>{escape(board)}</pre>")
    steps = (
        [escape(step.transformation or "goal"), escape(step.name), _code(as_text(step))]
        for step in derivation(checkpoint, name)
    )
    return "".join([*parts, _table(["Step", "Name", "Formula"], steps)])


def _code(text: str) -> str:
    return f"<code>{escape(text)}</code>"


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    """An HTML table. The cells are not escaped, since they are HTML already."""

    def line(tag: str, cells: list[str]) -> str:
        return "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells)

    body = "".join(f"<tr>{line('td', row)}</tr>" for row in rows)
    return f"<table><thead><tr>{line('th', header)}</tr></thead><tbody>{body}</tbody></table>"
