"""Least squares in which a feature can be dropped, or taken back, without fitting again."""

import numpy as np

from zenith.play.players import Floats


class Sweep:
    """A quadratic loss for each view, solved over a subset of the features.

    This is Goodnight's sweep operator: moving one feature in or out is a rank-one update, after
    which the change in loss from moving any other can be read off.
    """

    def __init__(self, hessians: Floats, gradients: Floats) -> None:
        """Start with every feature in. The solution is `hessians⁻¹ · gradients`."""
        self._matrix = -np.linalg.inv(hessians)
        self._column: Floats = -np.einsum("vij,vj->vi", self._matrix, gradients)
        self.included = np.ones(gradients.shape[1], np.bool_)

    def changes(self) -> Floats:
        """For each feature, the loss from dropping it, or the gain from taking it back."""
        pivots = np.abs(np.einsum("vii->vi", self._matrix))
        changes: Floats = (self._column**2 / pivots).sum(axis=0)
        return changes

    def toggle(self, feature: int) -> None:
        sign = -1 if self.included[feature] else 1
        for matrix, column in zip(self._matrix, self._column, strict=True):
            pivot, value = matrix[feature, feature], column[feature]
            ratios = matrix[feature] / pivot
            matrix -= np.outer(ratios * pivot, ratios)
            column -= value * ratios
            matrix[feature] = matrix[:, feature] = sign * ratios
            matrix[feature, feature], column[feature] = -1 / pivot, sign * value / pivot
        self.included[feature] ^= True
