"""Notes on a run's features. They take the theory and some games to make, so a run keeps them."""
# ruff: noqa: PLC0415 - Prolog is loaded only if the notes are missing

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from zenith import limits
from zenith.analysis.contributions import addends
from zenith.errors import InputError, ZenithError
from zenith.files import read_text, write_atomically
from zenith.parallel.interpreter import tuned_interpreter
from zenith.runs.stored_run import StoredRun

if TYPE_CHECKING:
    from zenith.analysis.inspector import Inspector
    from zenith.runs.trained import TrainedModel

NOTES_FILE = "notes.json"
FORMAT = 2


@dataclass(frozen=True)
class Example:
    state: str
    """As a line of a states file."""
    value: int
    cells: str
    facts: list[str]
    marks: list[int]
    bindings: list[str]
    """The first few."""


@dataclass(frozen=True)
class Loss:
    """What the model loses without a feature or a table."""

    moves_changed: float
    accuracy: float | None
    accuracy_without: float | None
    games: int

    @property
    def accuracy_lost(self) -> float | None:
        if self.accuracy is None or self.accuracy_without is None:
            return None
        return self.accuracy - self.accuracy_without


@dataclass
class Notes:
    legend: str = ""
    readings: dict[str, str] = field(default_factory=dict)
    examples: dict[str, Example | None] = field(default_factory=dict)
    losses: dict[str, Loss] = field(default_factory=dict)


def notes_on(
    folder: Path, run: StoredRun, readings: Sequence[str] = (), examples: Sequence[str] = ()
) -> Notes:
    """Notes on all that is active, with readings and examples of some other features too."""
    if run.checkpoint.function.model is None:
        return Notes()
    notes = _stored(folder, run)
    if notes and set(readings) <= set(notes.readings) and set(examples) <= set(notes.examples):
        return notes
    from zenith.analysis.inspector import Inspector
    from zenith.runs.trained import TrainedModel

    return completed(notes or Notes(), Inspector(TrainedModel(folder, run)), readings, examples)


def completed(
    notes: Notes, inspector: "Inspector", readings: Sequence[str], examples: Sequence[str]
) -> Notes:
    state, notes.legend = inspector.checkpoint, inspector.view.legend()
    for name in (n for n in (*state.function.names, *readings) if n not in notes.readings):
        notes.readings[name] = inspector.reading(name)
    for name in (n for n in (*state.function.names, *examples) if n not in notes.examples):
        notes.examples[name] = inspector.example(name)
    notes.losses = notes.losses or {n: inspector.loss(n) for n in addends(state)}
    return notes


def keep_notes(trained: "TrainedModel") -> None:
    """They can always be made again, so a run does not fail for want of them."""
    from zenith.analysis.inspector import Inspector

    with suppress(OSError, ZenithError), tuned_interpreter():
        notes = completed(Notes(), Inspector(trained), (), ())
        data = {"format": FORMAT, "run": _digest(trained.run), **asdict(notes)}
        text = json.dumps(data | {"checksum": _checksum(data)})
        write_atomically(trained.folder / NOTES_FILE, text)


def _stored(folder: Path, run: StoredRun) -> Notes | None:
    """None if they are absent, damaged, or of another cycle or format."""
    with suppress(InputError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        data = json.loads(read_text(folder / NOTES_FILE, limits.RUN_BYTES))
        is_whole = data.pop("checksum") == _checksum(data)
        if is_whole and _is_usable_format(data["format"], run) and data["run"] == _digest(run):
            examples = {name: each and Example(**each) for name, each in data["examples"].items()}
            losses = {name: Loss(**each) for name, each in data["losses"].items()}
            return Notes(data["legend"], data["readings"], examples, losses)
    return None


def _is_usable_format(number: int, run: StoredRun) -> bool:
    """Format 1 differs only in marking wrong cells where a cell has several arguments."""
    has_simple_cells = all(len(cell) == 1 for row in run.checkpoint.board for cell in row)
    return number == FORMAT or (number == 1 and has_simple_cells)


def _digest(run: StoredRun) -> str:
    return _checksum(
        [run.theory.text, run.checkpoint.function.names, list(map(asdict, run.checkpoint.cycles))]
    )


def _checksum(data: Any) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()
