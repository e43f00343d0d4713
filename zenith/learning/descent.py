"""Mini-batch AdaGrad, for pattern tables, which have too many weights for Newton's method."""

import numpy as np

from zenith.arrays import Values
from zenith.learning.instances import Instances
from zenith.learning.linear import LinearModel
from zenith.learning.rows import SQUARES
from zenith.learning.tabled import TabledModel

_RATES = (0.01, 0.03)
"""AdaGrad's learning rates: for a standardised feature, and for a table's entry."""
_INITIAL_ACCUMULATOR = 300
"""AdaGrad's initial accumulator for a feature's weight, which is already fitted."""
_LEAST_SCALE = 0.1
_WINDOW = 3
"""About how many batches the moving average of the weights spans."""


class Descent:
    """Trains a model by AdaGrad. `sample` has typical values, to standardise the features by."""

    def __init__(self, model: TabledModel, sample: Values) -> None:
        self._start = model
        self._weights = model.in_rows._replace(rows=model.in_rows.rows.copy())
        counts, rows = self._weights.counts, self._weights.rows
        self._centre = sample[:, :counts].mean(axis=0, dtype=np.float64).astype(np.float32)
        self._scale = sample[:, :counts].std(axis=0) + np.float32(_LEAST_SCALE)
        rows[:, 0] += np.einsum("c,vck->vk", self._centre, rows[:, 1 : 1 + counts])
        rows[:, 1 : 1 + counts] *= self._scale[:, None]
        rows[:, : 1 + counts, SQUARES] = _INITIAL_ACCUMULATOR
        self._average, self._batches = rows.copy(), 0

    def learn(self, values: Values, instances: Instances, rng: np.random.Generator) -> None:
        """One epoch over some instances, in random order. `values` is overwritten."""
        weights, views = self._weights, instances.state_views
        values[:, : weights.counts] -= self._centre
        values[:, : weights.counts] /= self._scale
        bounds, targets = instances.choices(lambda: np.tanh(weights.sums(values, views)))
        weights.descend(values, views, rng.permutation(bounds), targets, _RATES)
        self._batches += 1
        self._average += (weights.rows - self._average) / np.float32(min(self._batches, _WINDOW))

    def model(self) -> TabledModel:
        """The model by Polyak averaging over the last batches, which removes the steps' noise."""
        counts, knots = self._weights.counts, max(len(self._start.knots), 1)
        weights = self._average[:, 1 : 1 + counts, :knots] / self._scale[:, None]
        biases = self._average[:, 0, :knots] - np.einsum("c,vck->vk", self._centre, weights)
        linear = LinearModel(
            weights.transpose(0, 2, 1).tolist(), biases.tolist(), self._start.knots
        )
        ends = np.cumsum([1 + counts, *(table.shape[1] for table in self._start.tables)])
        tables = np.split(self._average, ends, axis=1)[1:-1]
        return TabledModel.of(linear, tables, phased=self._start.phased)
