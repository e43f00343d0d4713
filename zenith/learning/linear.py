"""The linear model."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from zenith.engine.evaluator import Values
from zenith.engine.packing import Integers
from zenith.learning.phases import locate
from zenith.play.games import Flags
from zenith.play.players import Floats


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
