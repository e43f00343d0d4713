"""The public `Run`: the features and the model that a folder of `zenith run` holds."""

import json
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from zenith.analysis.explanation import Explanation, position, ranked_moves
from zenith.analysis.run_analysis import RunAnalysis
from zenith.analysis.summary import resolve_name
from zenith.analysis.weights import addend_sums
from zenith.api.feature import Feature
from zenith.api.notebook import run_html
from zenith.api.options import StrPath, warn
from zenith.api.pickling import reduced
from zenith.api.readonly import ReadOnlyFolder, ReadOnlyList, with_read_only_lists
from zenith.api.states import States, packed
from zenith.api.theory import Theory, joined
from zenith.arrays import Bitboards
from zenith.discovery.records import CycleReport
from zenith.errors import InputError
from zenith.export.c import c_source
from zenith.export.model import ExportedModel
from zenith.export.prolog import prolog_source
from zenith.files import write_output
from zenith.parallel.interpreter import tuned_interpreter
from zenith.report.html import write_report
from zenith.report.notes import Notes, complete_notes, load_notes
from zenith.report.text.overview import feature_table
from zenith.runs import stored_run as store
from zenith.runs.settings import Settings
from zenith.runs.trained import TrainedModel

_SOURCES = {"c": c_source, "prolog": prolog_source}
_LANGUAGES = {".c": "c", ".h": "c", ".pl": "prolog"}


def load_run(folder: StrPath) -> "Run":
    """Open a run folder. Its theory, which is a program, is loaded when it is first needed."""
    return Run(Path(folder), store.load(Path(folder)))


class Run(ReadOnlyFolder):
    """A run as it was when it was loaded. `run["f12"]` is any of its features, by name."""

    settings: Final[Settings]
    cycles: Final[list[CycleReport]]
    features: Final[list[Feature]]
    """The active features, the most important first."""
    generated: Final[list[Feature]]

    __iter__ = None  # Otherwise `for` and `in` would ask for run[0].

    def __init__(self, folder: Path, stored: store.StoredRun) -> None:
        self.folder, self._stored, checkpoint = folder, stored, stored.checkpoint
        self.settings = with_read_only_lists(stored.settings)
        self.cycles = ReadOnlyList(checkpoint.cycles)
        self._by_name = {record.name: Feature(record, self) for record in checkpoint.features}
        self.features = ReadOnlyList(self._by_name[name] for name in checkpoint.function.names)
        self.generated = ReadOnlyList(self._by_name.values())

    def __getitem__(self, name: str) -> Feature:
        if (found := resolve_name(self._stored.checkpoint, str(name))) not in self._by_name:
            raise InputError(f"{found} is a table, and not a feature")
        return self._by_name[found]

    def __reduce__(self) -> tuple[Any, ...]:
        data = store.encoded(self._stored) | {"theory": self._stored.theory._asdict()}
        # The round trip through JSON turns enumerations into strings.
        return reduced("Run", folder=str(self.folder), run=json.loads(json.dumps(data)))

    @classmethod
    def _from_data(cls, folder: str, run: dict[str, Any]) -> "Run":
        return cls(Path(folder), store.decoded(run))

    def __repr__(self) -> str:
        about = f"{len(self.features)} of {len(self.generated)} features active"
        return f"<zenith.Run {self.folder}: {self._stored.theory.label}, {about}>"

    def __str__(self) -> str:
        return "\n".join(feature_table(self._stored))

    @cached_property
    @tuned_interpreter()
    def theory(self) -> Theory:
        """The run's own copy of its theory."""
        return Theory(self._stored.theory)

    def values(self, states: States, role: str | None = None) -> NDArray[np.int64]:
        """A row for each state and a column for each active feature.

        The states are seen by the role, which by default is the one that is not to move.
        """
        trained = self._analysis.trained
        seen, _ = trained.viewer(role)(packed(trained.game.layout, states, warn))
        sums = addend_sums(self._stored.checkpoint.function, trained.evaluate(seen))
        return sums[:, : len(self.features)].astype(np.int64)

    def score(self, states: States, role: str | None = None) -> NDArray[np.float64]:
        """The weighted sum in each state, for a role that has just moved."""
        trained = self._analysis.trained
        return trained.scorer(role)(packed(trained.game.layout, states, warn))

    def explain(
        self, moves: str | Sequence[str] = (), state: str | None = None
    ) -> list[Explanation]:
        """The legal moves after some moves from a state, best first, with their scores split up."""
        return explain_position(self, joined(moves), state)[2]

    @tuned_interpreter()
    def source(self, to: str) -> str:
        """The model as the text of a file that needs nothing of Zenith, in "c" or "prolog"."""
        if to.lower() not in _SOURCES:
            raise InputError(f"the language must be c or prolog, not {to!r}")
        return _SOURCES[to.lower()](ExportedModel(self.folder, self._stored))

    def export(self, path: StrPath, to: str | None = None, *, force: bool = False) -> Path:
        """Write the model as "c" or as "prolog". By default the path's suffix says which."""
        language = to or _LANGUAGES.get(Path(path).suffix.lower(), "")
        if language.lower() not in _SOURCES:
            raise InputError(f"{path}: say whether it is to be c or prolog")
        write_output(Path(path), lambda: self.source(language), force=force)
        return Path(path)

    @tuned_interpreter()
    def report(self, path: StrPath, *, force: bool = False) -> Path:
        """Write the run as one HTML page, as `zenith report` does."""
        write_report(self._analysis.trained, Path(path), force=force)
        return Path(path)

    def _repr_html_(self) -> str:
        return run_html(str(self.folder), self._stored, self._notes)

    @cached_property
    @tuned_interpreter()
    def _analysis(self) -> RunAnalysis:
        return RunAnalysis(TrainedModel(self.folder, self._stored))

    @cached_property
    @tuned_interpreter()
    def _notes(self) -> Notes:
        return load_notes(self.folder, self._stored)

    @tuned_interpreter()
    def _notes_with(self, name: str) -> Notes:
        """The notes, completed for one feature. Release 1's pickles name this method."""
        if name in self._notes.examples:
            return self._notes
        return complete_notes(self._notes, self._analysis, [name], [name])


def explain_position(
    run: Run, moves: str | None, state: str | None
) -> tuple[RunAnalysis, Bitboards, list[Explanation]]:
    """The run's analysis, the state that the moves reach, and that state's moves, best first."""
    reached = position(run._analysis.game, state, moves)
    return run._analysis, reached, ranked_moves(run._analysis.trained, reached)
