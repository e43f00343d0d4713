"""A run, for Python callers."""

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from zenith.analysis.contributions import by_addend
from zenith.analysis.explanation import Explanation, position, ranked_moves
from zenith.analysis.inspector import Inspector
from zenith.analysis.summary import find
from zenith.api.feature import Feature
from zenith.api.notebook import run_html
from zenith.api.readonly import ReadOnlyAttributes, ReadOnlyList
from zenith.api.states import States, packed
from zenith.api.theory import Theory, joined
from zenith.discovery.records import CycleReport
from zenith.errors import InputError
from zenith.export.c import c_source
from zenith.export.model import ExportedModel
from zenith.export.prolog import prolog_source
from zenith.files import write_output
from zenith.parallel.interpreter import tuned_interpreter
from zenith.report.html import write_report
from zenith.report.notes import Notes, completed, notes_on
from zenith.report.text.overview import feature_table
from zenith.runs import stored_run as store
from zenith.runs.settings import Settings
from zenith.runs.trained import TrainedModel

_Path = str | os.PathLike[str]


def load_run(folder: _Path) -> "Run":
    """Open a run folder. Its theory, which is a program, is loaded when it is first needed."""
    return Run(Path(folder), store.load(Path(folder)))


def _unpickled(folder: str, theory: dict[str, str], data: dict[str, Any]) -> "Run":
    return Run(Path(folder), store.decoded(data | {"theory": theory}))


class Run(ReadOnlyAttributes):
    """A run as it was when it was loaded. `run["f12"]` is any of its features, by name."""

    folder: Final[Path]
    settings: Final[Settings]
    cycles: Final[list[CycleReport]]
    features: Final[list[Feature]]
    """The active ones, the most important first."""
    generated: Final[list[Feature]]

    __iter__ = None  # Otherwise `for` and `in` would ask for run[0].

    def __init__(self, folder: Path, stored: store.StoredRun) -> None:
        self.folder, self._stored, state = folder, stored, stored.checkpoint
        self.settings = _with_read_only_lists(stored.settings)
        self.cycles = ReadOnlyList(state.cycles)
        self._by_name = {e.name: Feature(e, state, self._notes_with) for e in state.features}
        self.features = ReadOnlyList(self._by_name[name] for name in state.function.names)
        self.generated = ReadOnlyList(self._by_name.values())

    def __getitem__(self, name: str) -> Feature:
        if (found := find(self._stored.checkpoint, str(name))) not in self._by_name:
            raise InputError(f"{found} is a table, and not a feature")
        return self._by_name[found]

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickled, (
            str(self.folder),
            self._stored.theory._asdict(),
            store.encoded(self._stored),
        )

    def __repr__(self) -> str:
        about = f"{len(self.features)} of {len(self.generated)} features active"
        return f"<zenith.Run {self.folder}: {self._stored.theory.label}, {about}>"

    def __str__(self) -> str:
        return "\n".join(feature_table(self._stored))

    @cached_property
    @tuned_interpreter()
    def theory(self) -> Theory:
        """The run's own copy."""
        return Theory(self._stored.theory)

    def values(self, states: States, role: str | None = None) -> NDArray[np.int64]:
        """A row for each state and a column for each active feature.

        The states are seen by the role, which by default is the one that is not to move.
        """
        trained = self._inspector.trained
        seen, _ = trained.viewer(role)(packed(trained.game.layout, states))
        sums = by_addend(self._stored.checkpoint, trained.evaluate(seen))
        return sums[:, : len(self.features)].astype(np.int64)

    def score(self, states: States, role: str | None = None) -> NDArray[np.float64]:
        """The weighted sum in each state, for a role that has just moved."""
        trained = self._inspector.trained
        return trained.scorer(role)(packed(trained.game.layout, states))

    def explain(
        self, moves: str | Sequence[str] = (), state: str | None = None
    ) -> list[Explanation]:
        """The legal moves after some moves from a state, best first, with their scores split up."""
        trained = self._inspector.trained
        return ranked_moves(trained, position(trained.game, state, joined(moves)))

    @tuned_interpreter()
    def export(self, path: _Path, to: str | None = None, *, force: bool = False) -> Path:
        """Write the model as "c" or as "prolog". By default the path's suffix says which."""
        language = to or {".c": "c", ".h": "c", ".pl": "prolog"}.get(Path(path).suffix.lower(), "")
        if not (source := {"c": c_source, "prolog": prolog_source}.get(language.lower())):
            raise InputError(f"{path}: say whether it is to be c or prolog")
        write_output(
            Path(path), lambda: source(ExportedModel(self.folder, self._stored)), force=force
        )
        return Path(path)

    @tuned_interpreter()
    def report(self, path: _Path, *, force: bool = False) -> Path:
        """Write the page that `zenith report` does."""
        write_report(self._inspector.trained, Path(path), force=force)
        return Path(path)

    def _repr_html_(self) -> str:
        return run_html(str(self.folder), self._stored, self._notes)

    @cached_property
    @tuned_interpreter()
    def _inspector(self) -> Inspector:
        return Inspector(TrainedModel(self.folder, self._stored))

    @cached_property
    @tuned_interpreter()
    def _notes(self) -> Notes:
        return notes_on(self.folder, self._stored)

    @tuned_interpreter()
    def _notes_with(self, name: str) -> Notes:
        if name in self._notes.examples:
            return self._notes
        return completed(self._notes, self._inspector, [name], [name])


def _with_read_only_lists(settings: Settings) -> Settings:
    lists: dict[str, Any] = {
        name: ReadOnlyList(value)
        for name, value in vars(settings).items()
        if isinstance(value, list)
    }
    return replace(settings, **lists)
