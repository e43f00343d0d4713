"""Stepwise least squares by the sweep operator, which drops or adds a feature with no refit."""

import numpy as np
from scipy.linalg.blas import dgemm

from zenith.arrays import Flags, Floats, Integers
from zenith.parallel.threads import in_threads

_NOISE_PENALTY = 1.5
"""The multiple of a feature's gain on noise to subtract: noise inflates a fit, and then hurts."""
_TIE_BREAK = 0.05
_COMPACT_AFTER = 32


class Sweep:
    """Some independent quadratic losses, each solved over the same subset of the features.

    This is Goodnight's sweep operator: moving one feature in or out is a low-rank update, after
    which the change in loss from moving any other can be read off.
    """

    def __init__(
        self,
        hessians: Floats,
        gradients: Floats,
        widths: Integers | None = None,
        noise: Floats | None = None,
        jobs: int = 1,
    ) -> None:
        """Start with every feature in. The solution is `hessians⁻¹ · gradients`.

        `widths` gives each feature's number of columns. `noise` samples the gradients' error.
        """
        self._hessians = hessians
        self._gradients = np.stack([gradients, 0 * gradients if noise is None else noise], axis=-1)
        self._widths = np.ones(gradients.shape[1], np.int64) if widths is None else widths
        inverses = np.array(in_threads(np.linalg.inv, list(hessians), jobs))
        self._matrix = np.ascontiguousarray(inverses + inverses.transpose(0, 2, 1)) / -2
        self._sides: Floats = -self._matrix @ self._gradients
        self.included = np.ones(len(self._widths), np.bool_)
        self._keep(self.included)

    def changes(self, among: Flags | None = None) -> Floats:
        """For each feature, the loss from dropping it, or the gain from taking it back.

        The change on noise estimates overfitting, and is subtracted. A trace is left to break ties.
        """
        changes = np.zeros((len(self._widths), 2))
        widths = self._widths * (self._kept if among is None else among)
        for width in np.unique(widths[widths > 0]).tolist():
            columns = self._starts[widths == width, None] + np.arange(width)
            pivots = self._matrix[:, columns[:, :, None], columns[:, None, :]]
            values = self._sides[:, columns]
            solved = values / pivots if width == 1 else np.linalg.solve(pivots, values)
            changes[widths == width] = np.abs((values * solved).sum(axis=(0, 2)))
        seen, noise = changes.T
        net: Floats = np.maximum(seen - _NOISE_PENALTY * noise, _TIE_BREAK * seen / self._widths)
        return net

    def toggle(self, feature: int) -> None:
        sign = -1 if self.included[feature] else 1
        own = slice(self._starts[feature], self._starts[feature] + self._widths[feature])
        for matrix, sides in zip(self._matrix, self._sides, strict=True):
            # Any asymmetry would grow with each toggle, so products are of a factor with itself.
            root = np.linalg.inv(np.linalg.cholesky(sign * matrix[own, own]))
            rows, values = root @ matrix[own], root @ sides[own]
            # In place: a symmetric matrix's transpose is the same matrix, in Fortran's order.
            dgemm(-sign, rows.T, rows, 1.0, matrix.T, overwrite_c=True)
            sides -= sign * rows.T @ values
            matrix[own] = ratios = root.T @ rows
            matrix[:, own] = ratios.T
            matrix[own, own], sides[own] = -sign * (root.T @ root), root.T @ values
        self.included[feature] ^= True

    def eliminate(self, feature: int) -> None:
        """Drop a feature until `restore`. The matrix then shrinks, and each step gets cheaper."""
        self.toggle(feature)
        if (self._kept & ~self.included).sum() >= _COMPACT_AFTER:
            columns = np.flatnonzero(self.included[self._kept].repeat(self._widths[self._kept]))
            self._matrix = self._matrix.take(columns, axis=1).take(columns, axis=2)
            self._sides = self._sides[:, columns]
            self._keep(self.included)

    def restore(self) -> None:
        """Make the eliminated features candidates again, by rebuilding the full matrix."""
        members = np.flatnonzero(self.included).tolist()
        self._matrix = np.ascontiguousarray(self._hessians + self._hessians.transpose(0, 2, 1)) / 2
        self._sides, self.included = self._gradients.copy(), np.zeros_like(self.included)
        self._keep(~self.included)
        for member in members:
            self.toggle(member)

    def _keep(self, features: Flags) -> None:
        """Note which features have columns in the matrix, and where."""
        self._kept, widths = features.copy(), self._widths * features
        self._starts = np.cumsum(widths) - widths
