"""The public `Feature`: one formula of a run, with its weights and its derivation."""

from typing import TYPE_CHECKING, Any, Final

import numpy as np
from numpy.typing import NDArray

from zenith.analysis.summary import derivation
from zenith.analysis.weights import feature_weights
from zenith.api.notebook import feature_html
from zenith.api.pickling import reduced
from zenith.api.readonly import ReadOnlyAttributes, ReadOnlyList
from zenith.discovery.records import FeatureRecord
from zenith.report.text.typesetting import as_text

if TYPE_CHECKING:
    from zenith.api.run import Run


class Feature(ReadOnlyAttributes):
    """A formula that a run generated. Its string is what `Theory.count` takes."""

    name: Final[str]
    formula: Final[str]
    variables: Final[tuple[str, ...]]
    cost: Final[int]
    cycle: Final[int]
    transformation: Final[str | None]
    active: Final[bool]
    weights: Final[NDArray[np.float64] | None]
    """By view, knot and region. None for an inactive feature, or if the model is a tree."""

    def __init__(self, record: FeatureRecord, run: "Run") -> None:
        self._record, self._run, checkpoint = record, run, run._stored.checkpoint
        self.name, self.formula = record.name, record.formula
        self.variables, self.cost = tuple(record.variables), record.cost
        self.cycle, self.transformation = record.cycle, record.transformation
        self.active = record.name in checkpoint.function.names
        self.weights = feature_weights(checkpoint.function, record.name)
        if self.weights is not None:
            self.weights.flags.writeable = False

    @property
    def reading(self) -> str:
        """The formula as an English sentence."""
        return self._run._notes_with(self.name).readings[self.name]

    @property
    def worth(self) -> float | None:
        """The share of the model's moves that change without the feature, if it is active."""
        return self._run._notes.importances[self.name].moves_changed if self.active else None

    @property
    def derivation(self) -> list["Feature"]:
        """The features that lead from the goal to this one, with both ends."""
        steps = derivation(self._run._stored.checkpoint, self.name)
        return ReadOnlyList(self._run._by_name[step.name] for step in steps)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("Feature", run=self._run, name=self.name)

    @staticmethod
    def _from_data(run: "Run", name: str) -> "Feature":
        return run._by_name[name]

    def __setstate__(self, old: dict[str, Any]) -> None:
        """Load a pickle of release 1, whose `_notes` is a bound method of the feature's run."""
        Feature.__init__(self, old["_entry"], old["_notes"].__self__)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Feature) and self._record == other._record

    def __hash__(self) -> int:
        return hash(repr(self))

    def __str__(self) -> str:
        return as_text(self._record)

    def __repr__(self) -> str:
        return f"<zenith.Feature {self.name}: {self}>"

    def _repr_html_(self) -> str:
        notes = self._run._notes_with(self.name)
        return feature_html(self._run._stored.checkpoint, self._record, notes)
