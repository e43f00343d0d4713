"""The default learner: logistic regression, with `tanh` of the weighted sum as a state's value."""

from collections.abc import Callable, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_solve

from zenith.arrays import Floats, Integers, Values
from zenith.learning.instances import Instances, Returns
from zenith.learning.least_squares import Sweep
from zenith.learning.linear import LinearModel
from zenith.learning.phases import locate
from zenith.parallel.executor import Result
from zenith.parallel.threads import in_threads

_RIDGE = 2e-4
"""The ridge penalty on a standardised weight, for each instance."""
_SMOOTHING = 5
"""The penalty on a weight's change between adjacent knots, as a multiple of the ridge."""
_STEPS = 6
_CHUNK = 4096
_LONGEST_BLOCK = 3 * _CHUNK
"""A block of this size stays in the cache, and there are enough blocks for the threads."""


class _Block(NamedTuple):
    """Some instances of one group that lie between the same knots."""

    group: int
    knots: slice
    members: Integers
    rows: Values
    shares: Values
    """Each member's interpolation weights for the block's knots."""


class Regression:
    """A fit by Newton's method. λ-returns depend on the estimates, so each step renews them."""

    def __init__(
        self,
        rows: Values,
        instances: Instances,
        groups: Integers,
        group_count: int,
        phases: tuple[Values, Sequence[float]] | None = None,
        jobs: int = 1,
    ) -> None:
        """Each group of instances has its own weights. `phases` is their progress, and knots."""
        self._instances, self._jobs = instances, jobs
        self._importance = instances.importance()
        self._knots = list(phases[1]) if phases else []
        count = max(len(rows), 1)
        # A bias would cancel in the difference of a pair.
        self._has_bias = isinstance(instances, Returns)
        # Any point near the mean will do, since the bias makes up the difference.
        sample = rows[:: count // _CHUNK + 1]
        self._centre = self._has_bias * sample.sum(axis=0, dtype=np.float64) / max(len(sample), 1)
        self._weights = np.zeros((group_count, max(len(self._knots), 1), rows.shape[1] + 1))
        self._blocks = self._split(rows, groups, phases)
        squares = sum(self._each(lambda b: np.einsum("sf,sf->f", b.rows, b.rows, dtype=np.float64)))
        self._scale = np.where(squares > 0, np.sqrt(squares / count), 1)
        self._each(lambda b: np.divide(b.rows, self._scale.astype(np.float32), out=b.rows))
        self._prior = _prior(self._weights.shape[1]) * count / group_count
        # The Hessian is most of the work, and soon stops changing much.
        for renew in (True, False, False):
            self._weights += self._step(renew=renew, bootstrap=False)
        # Returns pass a change back by only a few plies a step, unless the steps are extrapolated.
        anderson = Anderson()
        for step in range(_STEPS):
            self._weights = anderson.advance(
                self._weights, self._step(renew=step == 0, bootstrap=True)
            )

    def model(self) -> LinearModel:
        weights = self._weights / self._scale
        biases = weights[..., -1] - weights[..., :-1] @ self._centre
        return LinearModel(weights[..., :-1].tolist(), biases.tolist(), self._knots)

    def sweep(self, widths: Integers) -> Sweep:
        """The quadratic loss near a fit without knots, over the features, with the bias refitted.

        The groups must come in pairs: two halves of the data, fitted separately. The states of a
        game are so correlated that only the halves' disagreement estimates a fit's noise.
        """
        h = self._hessians[::2] + self._hessians[1::2]
        hessians = h[:, :-1, :-1] - h[:, :-1, -1:] * h[:, -1:, :-1] / h[:, -1:, -1:]
        first, second = (
            np.einsum("vij,vj->vi", hessians, self._weights[half::2, 0, :-1]) for half in (0, 1)
        )
        return Sweep(hessians, (first + second) / 2, widths, (first - second) / 2, self._jobs)

    def _split(
        self, rows: Values, groups: Integers, phases: tuple[Values, Sequence[float]] | None
    ) -> list[_Block]:
        before, shares = np.zeros(len(rows), np.int64), np.ones((len(rows), 1), np.float32)
        if phases:
            before, onward = locate(*phases)
            shares = np.column_stack([1 - onward, onward]).astype(np.float32)

        def block(piece: tuple[int, int, Integers]) -> _Block:
            group, knot, members = piece
            knots = slice(knot, knot + shares.shape[1])
            return _Block(group, knots, members, self._with_bias(rows, members), shares[members])

        pieces = []
        for group, knot in np.ndindex(len(self._weights), max(len(self._knots) - 1, 1)):
            members = np.flatnonzero((groups == group) & (before == knot))
            parts = np.array_split(members, len(members) // _LONGEST_BLOCK + 1)
            pieces += [(group, knot, part) for part in parts]
        return in_threads(block, pieces, self._jobs)

    def _each(self, function: Callable[[_Block], Result]) -> list[Result]:
        """Map over the blocks. Threads take whole blocks, so `jobs` changes no rounding."""
        return in_threads(function, self._blocks, self._jobs)

    def _with_bias(self, rows: Values, members: Integers) -> Values:
        block = np.full((len(members), rows.shape[1] + 1), self._has_bias, np.float32)
        for start in range(0, len(members), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            block[chunk, :-1] = rows[members[chunk]] - self._centre.astype(np.float32)
        return block

    def _step(self, *, renew: bool, bootstrap: bool) -> Floats:
        estimates = np.zeros(len(self._instances))

        def estimate(block: _Block) -> None:
            weights = self._weights[block.group, block.knots].astype(np.float32)
            sums = block.shares.T * [block.rows @ each for each in weights]
            estimates[block.members] = np.tanh(sums.sum(axis=0))

        self._each(estimate)
        targets = self._instances.targets(estimates if bootstrap else None)
        errors = (self._importance * (targets - estimates)).astype(np.float32)
        # The floor keeps a step short where the estimates have saturated.
        curvatures = self._importance * np.maximum(1 - estimates**2, 0.05)
        if renew:
            self._hessians = self._hessian(curvatures)
            self._factors = in_threads(np.linalg.cholesky, list(self._hessians), self._jobs)
        gradients = -self._prior @ self._weights
        # Unlike `@`, `dot` lets other threads run even if its result is small.
        pulls = self._each(lambda b: [e.dot(b.rows) for e in errors[b.members] * b.shares.T])
        for block, pull in zip(self._blocks, pulls, strict=True):
            gradients[block.group, block.knots] += pull
        steps = [
            cho_solve((factor.T, False), gradient.ravel(), check_finite=False)
            for factor, gradient in zip(self._factors, gradients, strict=True)
        ]
        return np.reshape(steps, gradients.shape)

    def _hessian(self, curvatures: Floats) -> Floats:
        groups, knot_count, width = self._weights.shape
        hessians = np.tile(np.kron(self._prior, np.eye(width)), (groups, 1, 1))
        by_knot = hessians.reshape(groups, knot_count, width, knot_count, width)
        pairs = list(combinations_with_replacement(range(self._blocks[0].shares.shape[1]), 2))
        pieces = [(block, i, j) for block in self._blocks for i, j in pairs]

        def gram(piece: tuple[_Block, int, int]) -> Floats:
            (_, _, members, rows, shares), i, j = piece
            return _gram(rows, curvatures[members] * shares[:, i] * shares[:, j])

        for (block, i, j), part in zip(pieces, in_threads(gram, pieces, self._jobs), strict=True):
            for a, b in {(i, j), (j, i)}:
                by_knot[block.group, block.knots.start + a, :, block.knots.start + b] += part
        return hessians


def _prior(knots: int) -> Floats:
    """The penalty on one feature's weights at the knots: they should be small, and alike."""
    steps = np.diff(np.eye(knots), axis=0)
    penalty: Floats = _RIDGE * (np.eye(knots) + _SMOOTHING * steps.T @ steps) / knots
    return penalty


def _gram(rows: Values, weights: Floats) -> Floats:
    gram, roots = np.zeros((rows.shape[1],) * 2), np.sqrt(weights).astype(np.float32)
    for start in range(0, len(rows), _CHUNK):
        scaled = rows[start : start + _CHUNK] * roots[start : start + _CHUNK, None]
        gram += scaled.T @ scaled
    return gram


class Anderson:
    """Anderson acceleration, which extrapolates a slow iteration towards its fixed point."""

    def __init__(self) -> None:
        self._ends: list[Floats] = []
        self._steps: list[Floats] = []

    def advance(self, point: Floats, step: Floats) -> Floats:
        self._ends.append((point + step).ravel())
        self._steps.append(step.ravel())
        ends, steps = np.diff(self._ends, axis=0).T, np.diff(self._steps, axis=0).T
        mixture = np.linalg.lstsq(steps, self._steps[-1], rcond=1e-3)[0]
        extrapolated: Floats = self._ends[-1] - ends @ mixture
        return extrapolated.reshape(point.shape)
