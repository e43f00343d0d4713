"""The candidates for selection: each feature with one weight, and some also with a map."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from zenith.discovery.context import DiscoveryConfig
from zenith.discovery.select.costs import Costs, footprint_of
from zenith.engine.evaluator import Counted, Evaluator, Footprint
from zenith.engine.frontend.parts import Part
from zenith.engine.relations.board import Cell
from zenith.logic.feature import Feature

_MOST_PARTS = 300
"""The most columns in all the maps of a selection, whose work is cubic in its columns."""
_MAP_LENGTH = 4
"""How much a map adds to the length of its formula."""
_TABLE_LENGTH = 2


class Candidate(NamedTuple):
    """A feature with one weight or, if it has `parts`, with a weight for each of them."""

    position: int
    """The position of its feature among the distinct features."""
    feature: Feature
    parts: Sequence[Part] = ()

    @property
    def columns(self) -> Sequence[Counted]:
        return self.parts or [self.feature]


def map_candidates(
    evaluator: Evaluator, features: Sequence[Feature], orbits: Sequence[Sequence[Cell]]
) -> Iterator[Candidate]:
    """A weight for each orbit, for as many of the first features over cells as fit."""
    room = _MOST_PARTS
    for position, feature in enumerate(features):
        if not 1 < len(orbits) <= room:
            return
        if parts := evaluator.parts(feature, orbits):
            room -= len(parts)
            yield Candidate(position, feature, parts)


def price(
    candidates: Sequence[Candidate],
    footprint: Callable[[Counted], Footprint],
    progress: Feature | None,
    config: DiscoveryConfig,
    tables: Sequence[Footprint] = (),
) -> Costs:
    measuring = footprint(progress) if progress else {}
    footprints = [footprint_of(candidate.columns, footprint, measuring) for candidate in candidates]
    lengths = [
        candidate.feature.length + _MAP_LENGTH * bool(candidate.parts) for candidate in candidates
    ]
    return Costs(
        [*footprints, *(table | measuring for table in tables)],
        [*lengths, *[_TABLE_LENGTH] * len(tables)],
        config.budget,
        [*(len(candidate.columns) for candidate in candidates), *[1] * len(tables)],
        tables=len(tables),
        most_formulas=config.most_formulas,
    )
