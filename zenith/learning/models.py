"""Models: preferences between states, worked out from their features' values."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from zenith.engine.evaluator import Evaluation, Values
from zenith.engine.packing import Bitboards, Integers
from zenith.engine.perspective import Perspective
from zenith.learning.phases import locate
from zenith.play.games import Flags
from zenith.play.players import Floats, Judge

_CHUNK = 2048


@dataclass(frozen=True)
class LinearModel:
    """A weighted sum of the values, with a row of weights and a bias for each view and knot.

    If there are knots, the last column of the values is a measure of progress, and the weights are
    interpolated in it. Otherwise a view has one row.
    """

    weights: list[list[list[float]]]
    biases: list[list[float]]
    knots: list[float] = field(default_factory=list)

    def sums(self, values: Values, views: Integers) -> Floats:
        weights, biases = self._arrays
        level = np.zeros_like(views)
        if self.knots:
            # Progress takes few values, so the weights are worked out once for each.
            levels, level = np.unique(values[:, -1], return_inverse=True)
            before, onward = locate(levels, self.knots)
            weights = weights[:, before] + onward[:, None] * np.diff(weights, axis=1)[:, before]
            biases = biases[:, before] + onward * np.diff(biases, axis=1)[:, before]
        # Not BLAS: it may round equal rows differently, and so break a tie by position.
        sums: Floats = np.einsum("sf,sf->s", values[:, : weights.shape[2]], weights[views, level])
        sums += biases[views, level]
        return sums

    def prefers(self, better: Values, worse: Values, views: Integers) -> Flags:
        return self.sums(better, views) > self.sums(worse, views)

    def rate(self, values: Values, views: Integers, parents: Integers) -> Floats:
        return self.sums(values, views)

    @cached_property
    def _arrays(self) -> tuple[Floats, Floats]:
        return np.array(self.weights, np.float64), np.array(self.biases, np.float64)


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

    def prefers(self, better: Values, worse: Values, views: Integers) -> Flags:
        """As in the paper, a preference holds only if the tree also rejects its reverse."""
        differences = better - worse
        return self._classified(differences, views) & ~self._classified(-differences, views)

    def rate(self, values: Values, views: Integers, parents: Integers) -> Floats:
        """A round robin: how many more of its siblings each state beats than loses to."""
        sizes = np.bincount(parents)[parents]
        first = np.repeat(np.arange(len(parents)), sizes)
        offsets = np.arange(len(first)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        second = np.searchsorted(parents, parents)[first] + offsets
        won = self.prefers(values[first], values[second], views[first])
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


def judge(model: Model, evaluate: Evaluation, perspective: Perspective) -> Judge:
    """The model as a judge of successors, given a function that evaluates its features."""

    def rate(states: Bitboards, roles: Integers, parents: Integers) -> Floats:
        seen, views = perspective.seen_by(states, roles)
        # Whole families of siblings at a time, in pieces that stay in the processor's cache.
        cuts = np.unique(np.searchsorted(parents, parents[_CHUNK::_CHUNK]))
        pieces = zip(*(np.split(each, cuts) for each in (seen, views, parents)), strict=True)
        return np.concatenate([model.rate(evaluate(s), v, p) for s, v, p in pieces])

    return rate
