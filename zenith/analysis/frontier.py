"""Accuracy against cost: a model built up from nothing, by what adds most for its cost."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from zenith.analysis.contributions import addends, widths
from zenith.analysis.inspector import Inspector
from zenith.discovery.function import group_of
from zenith.discovery.select.costs import COST_SAMPLE, footprint_of
from zenith.engine.evaluator import Footprint
from zenith.runs.settings import Preset


class Step(NamedTuple):
    name: str
    """The feature or table that is added."""
    cost: int
    """Of all so far."""
    accuracy: float | None
    agreement: float


def frontier(inspector: Inspector) -> Iterator[Step]:
    names, worth, footprints = (
        addends(inspector.checkpoint),
        inspector.worth,
        _footprints(inspector),
    )
    kept, bought = np.zeros(len(names), np.bool_), Footprint()

    def bargain(addend: int, misfit: float) -> float:
        price = sum(cost for piece, cost in footprints[addend].items() if piece not in bought)
        return (misfit - worth.misfit(kept | (np.arange(len(names)) == addend))) / (price + 1)

    while not kept.all():
        best, *_ = left = np.flatnonzero(~kept).tolist()
        # Trying a tree so often takes too long.
        if inspector.trained.model.as_linear():
            best = max(left, key=partial(bargain, misfit=worth.misfit(kept)))
        kept[best], bought = True, bought | footprints[best]
        yield Step(names[best], sum(bought.values()), *worth.of(kept))


def _footprints(inspector: Inspector) -> list[Footprint]:
    """As selection reckoned them."""
    trained, state, board = inspector.trained, inspector.checkpoint, inspector.game.layout.board
    if trained.run.settings.preset == Preset.PAPER:
        return [{entry.name: entry.cost} for entry in state.function.features]
    footprint = partial(trained.evaluator.footprint, sample=inspector.games.finals[:COST_SAMPLE])
    progress, columns = (
        state.function.progress_feature(inspector.game.theory),
        iter(trained.columns),
    )
    measuring = footprint(progress) if progress else {}
    own = (list(islice(columns, width)) for width in widths(state)[: len(state.function.names)])
    tables = (
        group_of(board, table).footprint(len(state.function.contents))
        for table in state.function.tables
    )
    return [
        *(footprint_of(each, footprint, measuring) for each in own),
        *(each | measuring for each in tables),
    ]
