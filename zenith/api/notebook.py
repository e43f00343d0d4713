"""Runs and features as a notebook shows them: plain HTML, with no script."""

from collections.abc import Iterable
from html import escape

from zenith.analysis.summary import derivation
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import FeatureRecord
from zenith.report.notes import Notes
from zenith.report.text.drawing import drawn
from zenith.report.text.feature_page import loss_text
from zenith.report.text.listing import weight
from zenith.report.text.overview import cycle_line
from zenith.report.text.typesetting import counted
from zenith.runs.stored_run import StoredRun


def run_html(name: str, run: StoredRun, notes: Notes) -> str:
    state = run.checkpoint
    rows = [
        [
            escape(entry.name),
            f"{escape(notes.readings[entry.name])}<br>{_code(counted(entry))}",
            "" if (mean := weight(state, entry.name)) is None else f"{mean:+.4f}",
            f"{notes.losses[entry.name].moves_changed:.1%}",
            f"{entry.cost:,}",
        ]
        for entry in state.function.features
    ]
    about = f"{run.theory.label}, preset {run.settings.preset}, seed {run.settings.seed}"
    last = cycle_line(state.cycles[-1]) if state.cycles else "No cycle has finished."
    table = _table(["Name", "Feature", "Weight", "Worth", "Cost"], rows)
    return f"<p><b>{escape(name)}</b>: {escape(about)}<br>{_code(last)}</p>{table}"


def feature_html(state: Checkpoint, entry: FeatureRecord, notes: Notes) -> str:
    name = entry.name
    parts = [
        f"<p><b>{escape(name)}</b>: {escape(notes.readings[name])}<br>{_code(counted(entry))}</p>"
    ]
    if name in notes.losses:
        parts.append(f"<p>Without it, {escape(loss_text(notes.losses[name]))}</p>")
    if example := notes.examples[name]:
        board = "\n".join(drawn(state.board, example.cells, example.facts, example.marks))
        parts.append(f"<p>Its value here is {example.value}:</p><pre>{escape(board)}</pre>")
    steps = (
        [escape(step.transformation or "goal"), escape(step.name), _code(counted(step))]
        for step in derivation(state, name)
    )
    return "".join([*parts, _table(["Step", "Name", "Formula"], steps)])


def _code(text: str) -> str:
    return f"<code>{escape(text)}</code>"


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    """The cells are HTML already."""

    def line(tag: str, cells: list[str]) -> str:
        return "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells)

    body = "".join(f"<tr>{line('td', row)}</tr>" for row in rows)
    return f"<table><thead><tr>{line('th', header)}</tr></thead><tbody>{body}</tbody></table>"
