"""Parts of a feature: its bindings, split by the cell at which they lie."""

from collections.abc import Sequence
from typing import NamedTuple

from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.board import Cell
from zenith.engine.relations.relation import Relation, from_tuples
from zenith.logic.feature import Feature
from zenith.logic.terms import Var, make_list, struct


class Part(NamedTuple):
    """The bindings of a feature in which some of its variables name one of a region's cells."""

    feature: Feature
    cell: tuple[Var, ...]
    region: tuple[Cell, ...]

    def spelt_out(self) -> Feature:
        """The part as an ordinary feature, which tests the region with `member/2`."""
        test = struct("member", make_list(self.cell), make_list(map(make_list, self.region)))
        return self.feature.rebuilt([*self.feature.goals, test])

    def within(self, algebra: Algebra, bindings: Relation) -> Relation:
        kinds = list(map(bindings.kind, self.cell))
        return algebra.join(bindings, from_tuples(algebra.board, self.cell, kinds, self.region))


def split(
    algebra: Algebra, feature: Feature, bindings: Relation, regions: Sequence[Sequence[Cell]]
) -> list[Part]:
    """A part for each region that the feature's first cell can lie in, if it always has a cell."""
    axes = range(len(algebra.board.axes))
    if not axes or not set(axes) <= set(bindings.kinds):
        return []
    cell = tuple(bindings.columns[bindings.kinds.index(axis)] for axis in axes)
    possible = set(algebra.tuples(algebra.project(bindings.possible(), cell)))
    kept = [cells for region in regions if (cells := tuple(c for c in region if c in possible))]
    if len(kept) < 2 or sum(map(len, kept)) < len(possible):
        return []
    return [Part(feature, cell, region) for region in kept]
