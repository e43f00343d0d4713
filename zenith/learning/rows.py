"""A model's weights as C takes them: a row for the bias, each count and each entry of a table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Floats, Integers, Values
from zenith.learning import _sums
from zenith.learning.phases import KNOTS, positions

Rows = NDArray[np.float32]
"""By view and row: a weight for each knot, then AdaGrad's visit count and accumulator."""
VISITS, SQUARES, ROW = KNOTS, KNOTS + 1, KNOTS + 2
_Batch = tuple[Rows, Values, Values, Integers, Values, int, int, int]


def blank_rows(views: int, count: int) -> Rows:
    """Weights of zero. AdaGrad's accumulators start at one, which keeps the first steps short."""
    rows = np.zeros((views, count, ROW), np.float32)
    rows[..., SQUARES] = 1
    return rows


class Weights(NamedTuple):
    """A model's rows, for values that hold features, then table entries, then any progress."""

    rows: Rows
    counts: int
    knots: Sequence[float]
    phased: bool

    def sums(self, values: Values, views: Integers) -> Floats:
        sums = np.empty(len(values), np.float32)
        if len(values):
            _sums.sums(*self._batch(values, views, sums))
        return sums.astype(np.float64)

    def descend(
        self,
        values: Values,
        views: Integers,
        bounds: Integers,
        targets: Floats,
        rates: tuple[float, float],
    ) -> None:
        """Take an AdaGrad step for each range of states, at the features' and entries' rates."""
        if len(bounds):
            batch = self._batch(values, views, np.empty(len(values), np.float32))
            _sums.descend(*batch, np.ascontiguousarray(bounds), targets.astype(np.float32), *rates)

    def _batch(self, values: Values, views: Integers, sums: Values) -> _Batch:
        phases = np.zeros(len(values), np.float32)
        if self.knots:
            phases[:] = positions(values[:, -1], self.knots)
        values, views = np.ascontiguousarray(values), np.ascontiguousarray(views)
        lookups = values.shape[1] - self.counts - self.phased
        return self.rows, values, phases, views, sums, len(self.rows), self.counts, lookups
