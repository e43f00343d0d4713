"""Notes on a run's features: readings, examples and importance, cached in notes.json.

Working them out loads the theory and plays games. Reading the cache does neither.
"""
# ruff: noqa: PLC0415 - Prolog is loaded only if the notes are missing

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import msgspec

from zenith import limits
from zenith.analysis.summary import Example, Importance
from zenith.analysis.weights import addends
from zenith.errors import InputError, ZenithError
from zenith.files import read_text, write_atomically
from zenith.parallel.interpreter import tuned_interpreter
from zenith.runs.stored_run import StoredRun

if TYPE_CHECKING:
    from zenith.analysis.run_analysis import RunAnalysis
    from zenith.runs.trained import TrainedModel

NOTES_FILE = "notes.json"
FORMAT = 2


@dataclass
class Notes:
    """The legend of the board's symbols, and notes by the name of a feature or a table."""

    legend: str = ""
    readings: dict[str, str] = field(default_factory=dict)
    examples: dict[str, Example | None] = field(default_factory=dict)
    importances: dict[str, Importance] = field(default_factory=dict)


class _NotesFile(msgspec.Struct):
    """The schema of notes.json, apart from the checksum. `run` is the digest of its run."""

    format: int
    run: str
    legend: str
    readings: dict[str, str]
    examples: dict[str, Example | None]
    importances: dict[str, Importance] = msgspec.field(name="losses")


def load_notes(
    folder: Path, run: StoredRun, readings: Sequence[str] = (), examples: Sequence[str] = ()
) -> Notes:
    """Notes on the active features and the tables, with readings and examples of those named."""
    if run.checkpoint.function.model is None:
        return Notes()
    notes = _stored(folder, run)
    if notes and set(readings) <= set(notes.readings) and set(examples) <= set(notes.examples):
        return notes
    from zenith.analysis.run_analysis import RunAnalysis
    from zenith.runs.trained import TrainedModel

    return complete_notes(
        notes or Notes(), RunAnalysis(TrainedModel(folder, run)), readings, examples
    )


def complete_notes(
    notes: Notes, analysis: "RunAnalysis", readings: Sequence[str], examples: Sequence[str]
) -> Notes:
    """Add to `notes` whatever they lack on the active features, the tables, and features named."""
    from zenith.report.english import reading_of

    function, notes.legend = analysis.function, analysis.board_view.legend()
    for name in (n for n in (*function.names, *readings) if n not in notes.readings):
        notes.readings[name] = reading_of(analysis, name)
    for name in (n for n in (*function.names, *examples) if n not in notes.examples):
        notes.examples[name] = analysis.example(name)
    notes.importances = notes.importances or {n: analysis.importance(n) for n in addends(function)}
    return notes


def save_notes(trained: "TrainedModel") -> None:
    """Work out a run's notes and cache them. A failure is ignored, as they can be made again."""
    from zenith.analysis.run_analysis import RunAnalysis

    with suppress(OSError, ZenithError), tuned_interpreter():
        notes = complete_notes(Notes(), RunAnalysis(trained), (), ())
        data = msgspec.to_builtins(_NotesFile(FORMAT, _digest(trained.run), **vars(notes)))
        text = json.dumps(data | {"checksum": _checksum(data)})
        write_atomically(trained.folder / NOTES_FILE, text)


def _stored(folder: Path, run: StoredRun) -> Notes | None:
    """The cached notes, unless they are absent, damaged, or of another cycle or format."""
    with suppress(InputError, ValueError, RecursionError, msgspec.ValidationError):
        data = json.loads(read_text(folder / NOTES_FILE, limits.RUN_BYTES))
        file = msgspec.convert(data, _NotesFile)
        is_intact = data.pop("checksum", None) == _checksum(data)
        if is_intact and _is_usable_format(file.format, run) and file.run == _digest(run):
            return Notes(file.legend, file.readings, file.examples, file.importances)
    return None


def _is_usable_format(number: int, run: StoredRun) -> bool:
    """Format 1 differs only in marking wrong cells where a cell has several arguments."""
    has_simple_cells = all(len(cell) == 1 for row in run.checkpoint.board for cell in row)
    return number == FORMAT or (number == 1 and has_simple_cells)


def _digest(run: StoredRun) -> str:
    cycles = list(map(asdict, run.checkpoint.cycles))
    return _checksum([run.theory.text, run.checkpoint.function.names, cycles])


def _checksum(data: Any) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()
