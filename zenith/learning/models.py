"""Models: preferences between states, worked out from their features' values."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from zenith.engine.evaluator import Values
from zenith.engine.packing import Bitboards, Integers
from zenith.engine.perspective import Perspective
from zenith.play.games import Flags
from zenith.play.players import Floats, Judge


@dataclass(frozen=True)
class LinearModel:
    """A weighted sum of the values, with a row of weights and a bias for each view."""

    weights: list[list[float]]
    biases: list[float]

    def sums(self, values: Values, views: Integers) -> Floats:
        sums: Floats = self._weighted(values, views) + np.array(self.biases)[views]
        return sums

    def prefers(self, differences: Values, views: Integers) -> Flags:
        return self._weighted(differences, views) > 0

    def rate(self, values: Values, views: Integers, parents: Integers) -> Floats:
        return self.sums(values, views)

    def _weighted(self, values: Values, views: Integers) -> Floats:
        # Not BLAS: it may round equal rows differently, and so break a tie by position.
        weights = np.array(self.weights).reshape(len(self.biases), -1)
        by_view: Floats = np.einsum("sf,vf->sv", values, weights)
        return by_view[np.arange(len(views)), views]


@dataclass(frozen=True)
class TreeModel:
    """A decision tree over the difference of two states' values. Node 0 is the root.

    A node tests whether column `tests[node]` is at most its threshold, and a leaf has the test -1.
    The column after the features holds the view.
    """

    tests: list[int]
    thresholds: list[float]
    below: list[int]
    above: list[int]
    preferred: list[bool]

    def prefers(self, differences: Values, views: Integers) -> Flags:
        """As in the paper, a preference holds only if the tree also rejects its reverse."""
        return self._classified(differences, views) & ~self._classified(-differences, views)

    def rate(self, values: Values, views: Integers, parents: Integers) -> Floats:
        """A round robin: how many more of its siblings each state beats than loses to."""
        sizes = np.bincount(parents)[parents]
        first = np.repeat(np.arange(len(parents)), sizes)
        offsets = np.arange(len(first)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        second = np.searchsorted(parents, parents)[first] + offsets
        won = self.prefers(values[first] - values[second], views[first])
        wins, losses = (np.bincount(side[won], minlength=len(parents)) for side in (first, second))
        return (wins - losses).astype(np.float64)

    def _classified(self, differences: Values, views: Integers) -> Flags:
        rows = np.column_stack([differences, views])
        tests, thresholds = np.array(self.tests), np.array(self.thresholds)
        children = np.array([self.below, self.above])
        nodes = np.zeros(len(rows), np.int64)
        while len(open_ := np.flatnonzero(tests[nodes] >= 0)):
            at = nodes[open_]
            nodes[open_] = children[(rows[open_, tests[at]] > thresholds[at]).astype(np.int64), at]
        preferred: Flags = np.array(self.preferred)[nodes]
        return preferred


Model = LinearModel | TreeModel


def model_to_data(model: Model) -> dict[str, Any]:
    return {"kind": "linear" if isinstance(model, LinearModel) else "tree", **asdict(model)}


def model_from_data(data: dict[str, Any]) -> Model:
    fields = {name: value for name, value in data.items() if name != "kind"}
    return LinearModel(**fields) if data["kind"] == "linear" else TreeModel(**fields)


def judge(model: Model, evaluate: Callable[[Bitboards], Values], perspective: Perspective) -> Judge:
    """The model as a judge of successors, given a function that evaluates its features."""

    def rate(states: Bitboards, roles: Integers, parents: Integers) -> Floats:
        seen, views = perspective.seen_by(states, roles)
        return model.rate(evaluate(seen), views, parents)

    return rate
