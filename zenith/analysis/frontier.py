"""Accuracy against cost, by greedy forward selection among a model's features and tables."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from zenith.analysis.run_analysis import RunAnalysis
from zenith.analysis.weights import addends
from zenith.discovery.function import group_of
from zenith.discovery.select.costs import COST_SAMPLE, footprint_of
from zenith.engine.evaluator import Footprint
from zenith.runs.settings import Preset


class FrontierPoint(NamedTuple):
    """The feature or table that one step adds, with the figures of all that are chosen so far."""

    name: str
    cost: int
    accuracy: float | None
    agreement: float


def frontier(analysis: RunAnalysis) -> Iterator[FrontierPoint]:
    """Each step adds the feature or table that most reduces the squared error per unit of cost."""
    names, ablation = addends(analysis.function), analysis.ablation
    footprints, kept, paid = _footprints(analysis), np.zeros(len(names), np.bool_), Footprint()

    def gain_per_cost(addend: int, error: float) -> float:
        added_cost = sum(cost for part, cost in footprints[addend].items() if part not in paid)
        gain = error - ablation.squared_error(kept | (np.arange(len(names)) == addend))
        return gain / (added_cost + 1)

    while not kept.all():
        best, *_ = left = np.flatnonzero(~kept).tolist()
        # A tree is too slow to test on every candidate, so its features keep their stored order.
        if analysis.function.linear:
            best = max(left, key=partial(gain_per_cost, error=ablation.squared_error(kept)))
        kept[best], paid = True, paid | footprints[best]
        yield FrontierPoint(names[best], sum(paid.values()), *ablation.performance(kept))


def _footprints(analysis: RunAnalysis) -> list[Footprint]:
    """The operations that each addend needs, costed as feature selection costs them."""
    trained, function, board = analysis.trained, analysis.function, analysis.game.layout.board
    if trained.run.settings.preset == Preset.PAPER:
        return [{record.name: record.cost} for record in function.features]
    footprint = partial(trained.evaluator.footprint, sample=analysis.games.finals[:COST_SAMPLE])
    progress = function.progress_feature(analysis.game.theory)
    of_progress = footprint(progress) if progress else {}
    features = (trained.columns[function.span(name)] for name in function.names)
    groups = (group_of(board, table) for table in function.tables)
    return [
        *(footprint_of(columns, footprint, of_progress) for columns in features),
        *(group.footprint(len(function.contents)) | of_progress for group in groups),
    ]
