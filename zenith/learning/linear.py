"""The linear model, whose weights may be interpolated between the phases of a game."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np

from zenith.arrays import Flags, Floats, Integers, Values
from zenith.learning import _linear
from zenith.learning.instances import Pairs
from zenith.learning.phases import positions
from zenith.learning.rows import Rows


@dataclass(frozen=True)
class LinearModel:
    """A weighted sum of the values, with a row of weights and a bias for each view and knot.

    If there are knots, the last column of the values is a measure of progress, and the weights are
    interpolated in it. Otherwise a view has one row.
    """

    weights: list[list[list[float]]]
    biases: list[list[float]]
    knots: list[float] = field(default_factory=list)

    kind: ClassVar[str] = "linear"
    is_single_precision: ClassVar[bool] = False

    @property
    def tables(self) -> list[Rows]:
        """The weights of each pattern table. Only a `TabledModel` has any."""
        return []

    def as_linear(self) -> "LinearModel":
        return self

    def sums(self, values: Values, views: Integers) -> Floats:
        sums, (_, knots, row) = np.empty(len(values)), self._rows.shape
        if len(values):
            views, values = np.ascontiguousarray(views), np.ascontiguousarray(values, np.float32)
            phases = positions(values[:, -1], self.knots) if self.knots else np.zeros(len(values))
            _linear.sums(self._rows, phases, views, sums, values, knots, row - 1)
        return sums

    def prefers(self, better: Values, worse: Values, views: Integers) -> Flags:
        return self.sums(better, views) > self.sums(worse, views)

    def orders(self, values: Values, pairs: Pairs) -> Flags:
        """Whether each pair is ordered correctly. A state in many pairs is summed only once."""
        sums = self.sums(values, pairs.state_views)
        return sums[pairs.better] > sums[pairs.worse]

    def rate(self, values: Values, views: Integers, parents: Integers) -> Floats:
        return self.sums(values, views)

    @cached_property
    def _rows(self) -> Floats:
        """By view and knot, the weights and then the bias."""
        return np.dstack([np.array(self.weights, np.float64), self.biases])
