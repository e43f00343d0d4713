"""The default learner: logistic regression, with `tanh` of the weighted sum as a state's value."""

import numpy as np

from zenith.engine.evaluator import Values
from zenith.engine.packing import Integers
from zenith.learning.instances import Instances, Returns
from zenith.learning.least_squares import Sweep
from zenith.learning.models import LinearModel
from zenith.play.players import Floats

_RIDGE = 2e-4
"""The penalty on a standardised weight, for each instance."""
_STEPS = 15
_CHUNK = 4096


class Regression:
    """A fit by Newton's method. Returns depend on the estimates, so each step renews them."""

    def __init__(
        self, values: Values, instances: Instances, view_count: int, *, exact: bool
    ) -> None:
        """Unless `exact`, later steps reuse an earlier Hessian, which is most of the work."""
        self._instances = instances
        self._members = [np.flatnonzero(instances.views == view) for view in range(view_count)]
        rows = instances.rows(values)
        count = max(len(rows), 1)
        # A bias would cancel in the difference of a pair.
        self._has_bias = isinstance(instances, Returns)
        self._centre = self._has_bias * rows.sum(axis=0, dtype=np.float64) / count
        self._blocks = [self._with_bias(rows, members) for members in self._members]
        squares = np.sum([np.einsum("sf,sf->f", b, b, dtype=np.float64) for b in self._blocks], 0)
        self._scale = np.where(squares > 0, np.sqrt(squares / count), 1)
        for block in self._blocks:
            block /= self._scale.astype(np.float32)
        self._ridge = _RIDGE * count
        self._weights = np.zeros((view_count, rows.shape[1] + 1))
        for step in range(_STEPS):
            self._step(renew=exact or step in (0, 2))

    def model(self) -> LinearModel:
        weights = self._weights / self._scale
        biases = weights[:, -1] - weights[:, :-1] @ self._centre
        return LinearModel(weights[:, :-1].tolist(), biases.tolist())

    def sweep(self) -> Sweep:
        """The loss near this fit, over the features alone: the bias is always refitted."""
        h = self._hessians
        hessians = h[:, :-1, :-1] - h[:, :-1, -1:] * h[:, -1:, :-1] / h[:, -1:, -1:]
        return Sweep(hessians, np.einsum("vij,vj->vi", hessians, self._weights[:, :-1]))

    def _with_bias(self, rows: Values, members: Integers) -> Values:
        block = np.full((len(members), rows.shape[1] + 1), self._has_bias, np.float32)
        for start in range(0, len(members), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            block[chunk, :-1] = rows[members[chunk]] - self._centre
        return block

    def _step(self, *, renew: bool) -> None:
        estimates = np.zeros(len(self._instances))
        views = list(zip(self._blocks, self._members, self._weights, strict=True))
        for block, members, weights in views:
            estimates[members] = np.tanh(block @ weights.astype(np.float32))
        importance = self._instances.importance()
        errors = (importance * (self._instances.targets(estimates) - estimates)).astype(np.float32)
        if renew:
            # The floor keeps a step short where the estimates have saturated.
            curvatures = importance * np.maximum(1 - estimates**2, 0.05)
            self._hessians = np.array([self._hessian(b, curvatures[m]) for b, m, _ in views])
        gradients = np.array([errors[m] @ block - self._ridge * w for block, m, w in views])
        self._weights += np.linalg.solve(self._hessians, gradients[..., None])[..., 0]

    def _hessian(self, block: Values, curvatures: Floats) -> Floats:
        hessian = self._ridge * np.eye(block.shape[1])
        roots = np.sqrt(curvatures).astype(np.float32)
        for start in range(0, len(block), _CHUNK):
            rows = block[start : start + _CHUNK] * roots[start : start + _CHUNK, None]
            hessian += rows.T @ rows
        return hessian
