"""Reading a folder for `zenith show`. Prolog is loaded only if the run's notes are missing."""

from pathlib import Path
from typing import Any

from zenith.analysis.summary import resolve_name, summary
from zenith.report.notes import Notes, load_notes
from zenith.report.text.listing import Query, matching_features
from zenith.runs.kinds import KINDS as KINDS
from zenith.runs.kinds import MINING_FILE, PLAYER_FILE
from zenith.runs.stored_run import load


def result_file(folder: Path) -> str | None:
    """The file of mined patterns or of a trained player, if the folder holds either."""
    return next((file for file in (MINING_FILE, PLAYER_FILE) if (folder / file).exists()), None)


class RunListing:
    """A run, with one feature or table that is named, or else the features that a query selects."""

    def __init__(self, folder: Path, name: str | None, query: Query) -> None:
        self._folder, self.run = folder, load(folder)
        checkpoint = self.run.checkpoint
        self.name = None if name is None else resolve_name(checkpoint, name)
        self.records = matching_features(checkpoint, query, lambda: load_notes(folder, self.run))
        if self.name is not None:
            self.records = [record for record in checkpoint.features if record.name == self.name]

    def summary(self, *, is_query: bool) -> dict[str, Any]:
        return summary(self.run, self.name, self.records if is_query else None)

    def notes(self, *, with_examples: bool) -> Notes:
        """The run's notes, completed with a reading of each selected feature."""
        names = [record.name for record in self.records]
        return load_notes(self._folder, self.run, names, names if with_examples else ())
