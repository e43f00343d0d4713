"""The learner of tables, which have too many weights for Newton's method: AdaGrad, by batches."""

import numpy as np

from zenith.arrays import Values
from zenith.learning.instances import Instances
from zenith.learning.linear import LinearModel
from zenith.learning.rows import SQUARES
from zenith.learning.tabled import TabledModel

_RATES = (0.01, 0.03)
"""For a standardised count, and for an entry."""
_SETTLED = 300
"""The squares that a count's weight starts from, since it has been fitted already."""
_LEAST_SPREAD = 0.1
_MEMORY = 3
"""About how many batches the average looks back over."""


class Descent:
    """Improves a model. `sample` has typical values, by which the counts are standardised."""

    def __init__(self, model: TabledModel, sample: Values) -> None:
        self._start = model
        self._weights = model.in_rows._replace(rows=model.in_rows.rows.copy())
        counts, rows = self._weights.counts, self._weights.rows
        self._centre = sample[:, :counts].mean(axis=0, dtype=np.float64).astype(np.float32)
        self._scale = sample[:, :counts].std(axis=0) + np.float32(_LEAST_SPREAD)
        rows[:, 0] += np.einsum("c,vck->vk", self._centre, rows[:, 1 : 1 + counts])
        rows[:, 1 : 1 + counts] *= self._scale[:, None]
        rows[:, : 1 + counts, SQUARES] = _SETTLED
        self._average, self._batches = rows.copy(), 0

    def learn(self, values: Values, instances: Instances, rng: np.random.Generator) -> None:
        """One pass over some instances, in random order. It overwrites their values."""
        weights, views = self._weights, instances.state_views
        values[:, : weights.counts] -= self._centre
        values[:, : weights.counts] /= self._scale
        bounds, targets = instances.choices(lambda: np.tanh(weights.sums(values, views)))
        weights.descend(values, views, rng.permutation(bounds), targets, _RATES)
        self._batches += 1
        self._average += (weights.rows - self._average) / np.float32(min(self._batches, _MEMORY))

    def model(self) -> TabledModel:
        """The weights averaged over the last batches, which takes out the noise of the steps."""
        counts, knots = self._weights.counts, max(len(self._start.knots), 1)
        weights = self._average[:, 1 : 1 + counts, :knots] / self._scale[:, None]
        biases = self._average[:, 0, :knots] - np.einsum("c,vck->vk", self._centre, weights)
        linear = LinearModel(
            weights.transpose(0, 2, 1).tolist(), biases.tolist(), self._start.knots
        )
        ends = np.cumsum([1 + counts, *(table.shape[1] for table in self._start.tables)])
        tables = np.split(self._average, ends, axis=1)[1:-1]
        return TabledModel.of(linear, tables, phased=self._start.phased)
