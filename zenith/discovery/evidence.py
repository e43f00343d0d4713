"""What transformations may learn of a feature by running it on stored states."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import chain

import numpy as np

from zenith import limits
from zenith.discovery.links import Link, find_links
from zenith.engine.evaluator import Evaluator
from zenith.engine.packing import Bitboards, Integers
from zenith.logic.feature import Feature
from zenith.logic.terms import Term, Var
from zenith.play.players import Floats

Binding = tuple[Term, ...]
Surprises = tuple[Bitboards, Floats]
"""Some states, and for each how much better it was than the model thought."""
_SAMPLE = 20_000
"""States enough to tell how often something holds."""


class Evidence:
    """`surprises` is called once at most, since it may have to play games."""

    def __init__(
        self,
        evaluator: Evaluator,
        states: Bitboards,
        motions: Sequence[Integers],
        surprises: Callable[[], Surprises],
    ) -> None:
        self._evaluator, self._board = evaluator, evaluator.layout.board
        self._states, self._motions = states, [motion.tolist() for motion in motions]
        self._surprises = cache(surprises)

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

    def credits(self, feature: Feature) -> dict[Binding, Floats]:
        """For each such binding, how often it holds, and the sum of the surprises where it does."""
        states, surprises = self._surprises()
        return self._totals(feature, states, np.stack([np.ones(len(states)), surprises]))

    def _totals(
        self, feature: Feature, states: Bitboards, weights: Floats
    ) -> dict[Binding, Floats]:
        """Bindings that the board's symmetries exchange share their evidence."""
        totals = self._evaluator.totals(feature, states, weights)
        return {
            binding: np.mean([totals[i] for i in self._images(binding) if i in totals], axis=0)
            for binding in totals
        }

    def _images(self, binding: Binding) -> list[Binding]:
        board, axes = self._board, len(self._board.axes)
        try:
            lanes = [board.lane(binding[i : i + axes]) for i in range(0, len(binding), axes)]
        except KeyError:
            return [binding]  # It names something off the board.
        # In one order for all of them, so that their means are equal to the last bit.
        moved = sorted({tuple(lanes), *(tuple(m[lane] for lane in lanes) for m in self._motions)})
        return [tuple(chain(*map(board.cell, image))) for image in moved]
