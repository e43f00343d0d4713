"""The cost of a set of features, which pays once for what its members share."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from zenith.arrays import Bitboards, Flags, Floats, Integers
from zenith.engine.evaluator import Counted, Footprint

MOST_FORMULAS = 24
"""The most formulas in an evaluation function: as many as a person will read."""
MOST_TABLES = 16
COST_SAMPLE = 16
"""The states on which a formula that runs in Prolog has its inferences counted."""
_INTERPOLATION = 2
"""The operations that it takes to find one weight between two knots."""


def cost_sample(states: Bitboards) -> Bitboards:
    """The states in which a feature's inferences are counted."""
    return states[np.linspace(0, len(states) - 1, COST_SAMPLE, dtype=int)]


class Costs:
    """The costs of some candidates, and the budget that a selection from them must keep to."""

    def __init__(
        self,
        footprints: Sequence[Footprint],
        lengths: Sequence[float],
        budget: int,
        widths: Sequence[int] | None = None,
        *,
        tables: int = 0,
        most_formulas: int = MOST_FORMULAS,
    ) -> None:
        """The last `tables` candidates are pattern tables, and the others are formulas."""
        self.is_table: Flags = np.arange(len(lengths)) >= len(lengths) - tables
        self._most_formulas = most_formulas
        self.widths: Integers = np.array(widths or [1] * len(lengths), np.int64)
        """How many columns of values each candidate has."""
        self.lengths: Floats = np.array(lengths, np.float64)
        """The length of each candidate's formula."""
        self.budget = budget
        users: dict[Hashable, list[int]] = defaultdict(list)
        prices: Footprint = {}
        for feature, footprint in enumerate(footprints):
            prices |= footprint
            for piece in footprint:
                users[piece].append(feature)
        # Pieces that the same features need are priced as one bundle. Bundles are far fewer.
        bundles: Counter[tuple[int, ...]] = Counter()
        for piece, features in users.items():
            bundles[tuple(features)] += prices[piece]
        self._prices = np.array(list(bundles.values()), np.float64)
        self._needs = np.zeros((len(footprints), len(bundles)))
        for bundle, needing in enumerate(bundles):
            self._needs[needing, bundle] = 1

    def total(self, included: Flags) -> int:
        return int(self._prices[included @ self._needs > 0].sum())

    def alone(self) -> Floats:
        """What each feature would cost on its own."""
        alone: Floats = self._needs @ self._prices
        return alone

    def affordable(self) -> Flags:
        return np.less_equal(self.alone(), self.budget)

    def fits(self, included: Flags) -> bool:
        return self.total(included) <= self.budget

    def places(self, included: Flags) -> Integers:
        """How many more of each candidate's kind, formula or table, may be included."""
        formulas, tables = np.bincount(self.is_table[included], minlength=2)
        left = np.where(self.is_table, MOST_TABLES - tables, self._most_formulas - formulas)
        return np.asarray(left, np.int64)

    def marginal(self, included: Flags) -> Floats:
        """For each feature, what dropping it would save, or what adding it would cost."""
        users = included @ self._needs
        saved, added = (self._needs @ (self._prices * (users == count)) for count in (1, 0))
        marginal: Floats = np.where(included, saved, added)
        return marginal

    def shares(self, included: Flags) -> Floats:
        """The total, with each piece split evenly among the features that need it."""
        shares: Floats = self._needs @ (self._prices / np.maximum(included @ self._needs, 1))
        return shares


def footprint_of(
    columns: Sequence[Counted], footprint: Callable[[Counted], Footprint], measuring: Footprint
) -> Footprint:
    """The work of a feature's columns, plus that of the phase and of interpolating its weights."""
    needed: Footprint = {}
    for each in columns:
        needed |= footprint(each)
    if measuring:
        needed |= measuring | {("weight", each): _INTERPOLATION for each in columns}
    return needed
