"""The folders that mining and training write, as read-only objects."""
# ruff: noqa: PLC0415 - `zenith show` loads a method only for a folder of that method

from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final

from zenith.api.readonly import ReadOnlyFolder, ReadOnlyList, with_read_only_lists
from zenith.runs.kinds import MINING_FILE

if TYPE_CHECKING:
    from zenith.methods.mining.findings import Findings, MinedPattern
    from zenith.methods.training.learner import LearningPlayer


class MiningResult(ReadOnlyFolder):
    """The patterns that `mine` selected. Its string is the command's output."""

    patterns: Final[list["MinedPattern"]]
    """In the order in which CMIM selected them."""
    accuracy: Final[float | None]
    """Of Naive Bayes on the patterns, or None if no position was held out."""

    def __init__(self, folder: Path, findings: "Findings") -> None:
        self.folder, self._findings = folder, findings
        self.patterns = ReadOnlyList(map(with_read_only_lists, findings.patterns))
        self.accuracy = self.summary(0)["marks"].get("patterns", {}).get("accuracy")

    def summary(self, top: int | None = None) -> dict[str, Any]:
        """The data that `zenith mine --json` prints, with only the first `top` patterns."""
        return asdict(replace(self._findings, patterns=self._findings.patterns[:top]))

    def description(self, top: int | None = None) -> str:
        """The first `top` patterns as formulas and diagrams, and then the figures."""
        from zenith.methods.mining.findings import findings_text

        return "\n".join(findings_text(self._findings, top))

    __str__ = description


class TrainedPlayer(ReadOnlyFolder):
    """A player that `train` made. Its string is what `zenith show` prints of it."""

    method: Final[str]

    def __init__(self, folder: Path, learner: "LearningPlayer") -> None:
        self.folder, self.method, self._learner = folder, learner.method, learner

    def summary(self, top: int | None = None) -> dict[str, Any]:
        """The data that `zenith show --json` prints. `top` bounds the length of each list."""
        return {"method": self.method, **self._learner.summary(top)}

    def description(self, top: int | None = None) -> str:
        """What the player has learned, as text. `top` bounds the length of each list."""
        return "\n".join(self._learner.description(top))

    __str__ = description


def load_result(folder: Path, file: str) -> MiningResult | TrainedPlayer | None:
    """The result that a folder's `file` holds, or None if its mining is unfinished."""
    if file == MINING_FILE:
        from zenith.methods.mining import folder as mining

        findings = mining.load(folder).findings
        return MiningResult(folder, findings) if findings else None
    from zenith.methods.training import learner as training

    return TrainedPlayer(folder, training.load(folder).learner)
