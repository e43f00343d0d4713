"""The paper's linear threshold unit, trained by recursive least squares."""

import numpy as np

from zenith.arrays import Floats, Integers, Values
from zenith.learning.least_squares import Sweep
from zenith.learning.linear import LinearModel

_PRIOR_VARIANCE = 0.3
"""The prior variance of a weight. A few thousand pairs need a firm prior."""


def scales(values: Values) -> Floats:
    """What to divide each feature by, for its values to span an interval as wide as [-1, 1]."""
    spans = np.ptp(values, axis=0).astype(np.float64) if len(values) else np.zeros(values.shape[1])
    return np.where(spans > 0, spans / 2, 1.0)


def train_unit(differences: Values, views: Integers, view_count: int, scale: Floats) -> LinearModel:
    rows = differences / scale
    weights = [recursive_least_squares(rows[views == view]) / scale for view in range(view_count)]
    return LinearModel([[row.tolist()] for row in weights], [[0.0]] * view_count)


def recursive_least_squares(differences: Floats) -> Floats:
    """Present each difference with the target 1, and then its negation with the target -1."""
    weights = np.zeros(differences.shape[1])
    covariance = _PRIOR_VARIANCE * np.eye(len(weights))
    for difference in differences:
        for row, target in ((difference, 1), (-difference, -1)):
            projected = covariance @ row
            gain = projected / (1 + row @ projected)
            weights += gain * (target - row @ weights)
            covariance -= gain[:, None] * projected
    return weights


def unit_sweep(rows_by_view: list[Floats]) -> Sweep:
    """The loss that `recursive_least_squares` minimises, in closed form."""
    ridge = np.eye(rows_by_view[0].shape[1]) / _PRIOR_VARIANCE
    hessians = np.array([2 * rows.T @ rows + ridge for rows in rows_by_view])
    return Sweep(hessians, np.array([2 * rows.sum(axis=0) for rows in rows_by_view]))
