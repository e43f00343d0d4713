"""What transformations may learn of a feature by running it on stored states."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Floats, Integers
from zenith.discovery.patterns.groups import Link, find_links
from zenith.engine.evaluator import Evaluator
from zenith.logic.feature import Feature
from zenith.logic.terms import Term, Var

Binding = tuple[Term, ...]
Residuals = tuple[Bitboards, Floats]
"""Some states, and by how much each one's return exceeded the model's estimate."""
_SAMPLE = 20_000
"""How many states are used to estimate how often a binding holds."""


class Evidence:
    """The training states and the residuals, on which a transformation may run a feature."""

    def __init__(
        self,
        evaluator: Evaluator,
        states: Bitboards,
        symmetries: Sequence[Integers],
        residuals: Residuals,
    ) -> None:
        self._evaluator = evaluator
        self._states, self._residuals = states, residuals
        self._symmetries = np.array([np.arange(evaluator.layout.board.size), *symmetries])

    @cached_property
    def links(self) -> list[Link]:
        return find_links(self._evaluator.layout)

    def bindings(self, feature: Feature) -> dict[Binding, bool]:
        """Each binding that a feature might count, and whether it does in any stored state."""
        return self._evaluator.bindings(feature, self._states)

    def cells(self, feature: Feature) -> list[tuple[Var, ...]]:
        """The listed variables that name cells, a cell at a time."""
        return self._evaluator.cells(feature)

    def sole_cell(self, feature: Feature) -> tuple[Var, ...] | None:
        """The variables of the one cell that a feature lists, if it lists nothing else."""
        cells = self.cells(feature)
        return cells[0] if list(map(set, cells)) == [set(feature.variables)] else None

    def cost(self, feature: Feature) -> int:
        self._evaluator.compile(feature, limits.CHILD_WORK)
        return sum(self._evaluator.footprint(feature, self._states[:1]).values())

    def counts(self, feature: Feature) -> dict[Binding, float]:
        """How often each binding holds, in a feature that lists whole cells and nothing else."""
        states = self._states[:: len(self._states) // _SAMPLE + 1]
        totals = self._totals(feature, states, np.ones((1, len(states))))
        return {binding: float(count) for binding, (count,) in totals.items()}

    def residual_sums(self, feature: Feature) -> dict[Binding, Floats]:
        """For each binding of cells, its count, and the sum of the residuals where it holds."""
        states, residuals = self._residuals
        return self._totals(feature, states, np.stack([np.ones(len(states)), residuals]))

    def _totals(
        self, feature: Feature, states: Bitboards, weights: Floats
    ) -> dict[Binding, Floats]:
        """Bindings that the board's symmetries exchange share their evidence."""
        totals = self._evaluator.totals(feature, states, weights)
        placed = dict(self._placed(totals))
        if placed:
            own = np.array([totals[binding] for binding in placed])
            shared = _pooled(own, self._symmetries[:, list(placed.values())])
            totals.update(zip(placed, shared, strict=True))
        return totals

    def _placed(self, bindings: Iterable[Binding]) -> Iterator[tuple[Binding, list[int]]]:
        """The lanes of each binding's cells, unless it names something off the board."""
        board = self._evaluator.layout.board
        lanes, axes = {board.cell(lane): lane for lane in range(board.size)}, len(board.axes)
        for binding in bindings:
            own = [lanes.get(binding[i : i + axes], -1) for i in range(0, len(binding), axes)]
            if -1 not in own:
                yield binding, own


def _pooled(totals: Floats, images: Integers) -> Floats:
    """The mean over each binding's distinct images. Those have lanes, by symmetry and binding."""
    numbers = np.zeros(images.shape[:2], np.int64)
    for lanes in np.moveaxis(images, 2, 0):
        numbers = np.unique(numbers * (images.max() + 1) + lanes, return_inverse=True)[1]
    rows = np.full(numbers.max() + 1, -1)
    rows[numbers[0]] = np.arange(len(totals))
    # In one order for all of a class, so that their means are equal to the last bit.
    ordered = np.sort(numbers, axis=0)
    counted = (np.diff(ordered, axis=0, prepend=-1) > 0) & (rows[ordered] >= 0)
    sums = (totals[rows[ordered]] * counted[..., None]).sum(axis=0)
    means: Floats = sums / counted.sum(axis=0)[:, None]
    return means
