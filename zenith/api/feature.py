"""A discovered feature, for Python callers."""

from collections.abc import Callable
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from zenith.analysis.summary import derivation
from zenith.analysis.weights import weights
from zenith.api.notebook import feature_html
from zenith.api.readonly import ReadOnlyAttributes, ReadOnlyList
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import FeatureRecord
from zenith.report.notes import Notes
from zenith.report.text.typesetting import counted


class Feature(ReadOnlyAttributes):
    """A formula with its lineage. As a string it is what `Theory.count` takes."""

    name: Final[str]
    formula: Final[str]
    variables: Final[tuple[str, ...]]
    cost: Final[int]
    cycle: Final[int]
    transformation: Final[str | None]
    active: Final[bool]
    weights: Final[NDArray[np.float64] | None]
    """By view, knot and region. None if it is inactive, or the model is a decision tree."""

    def __init__(
        self, entry: FeatureRecord, state: Checkpoint, notes: Callable[[str], Notes]
    ) -> None:
        self._entry, self._state, self._notes = entry, state, notes
        self.name, self.formula, self.variables = entry.name, entry.formula, tuple(entry.variables)
        self.cost, self.cycle, self.transformation = entry.cost, entry.cycle, entry.transformation
        self.active = entry.name in state.function.names
        self.weights = weights(state, entry.name)
        if self.weights is not None:
            self.weights.flags.writeable = False

    @property
    def reading(self) -> str:
        """The formula as an English sentence."""
        return self._notes(self.name).readings[self.name]

    @property
    def worth(self) -> float | None:
        """The share of the model's moves that change without it, if it is active."""
        return self._notes(self.name).losses[self.name].moves_changed if self.active else None

    @property
    def derivation(self) -> list["Feature"]:
        """The features that lead from the goal to this one, with both ends."""
        steps = derivation(self._state, self.name)
        return ReadOnlyList(Feature(step, self._state, self._notes) for step in steps)

    def __reduce__(self) -> tuple[object, ...]:
        return Feature, (self._entry, self._state, self._notes)

    def __setstate__(self, old: dict[str, Any]) -> None:
        """Load a pickle of release 1."""
        Feature.__init__(self, old["_entry"], old["_state"], old["_notes"])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Feature) and self._entry == other._entry

    def __hash__(self) -> int:
        return hash(repr(self))

    def __str__(self) -> str:
        return counted(self._entry)

    def __repr__(self) -> str:
        return f"<zenith.Feature {self.name}: {self}>"

    def _repr_html_(self) -> str:
        return feature_html(self._state, self._entry, self._notes(self.name))
