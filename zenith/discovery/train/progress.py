"""Finding a measure of progress: the count of fluents that best follows the number of the ply."""

from collections.abc import Iterator

import numpy as np

from zenith.discovery.records import ProgressMeasure
from zenith.engine.evaluator import Evaluator
from zenith.engine.relations.board import families
from zenith.engine.states.layout import Layout
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, fresh, struct, variables
from zenith.play.games import Games

_LEAST_CORRELATION = 0.5
_FEW = 4
"""An argument with at most this many values names kinds of piece, and each kind is counted."""
_LONGEST_COUNTER = 64


def find_progress(layout: Layout, games: Games, most_cost: int) -> ProgressMeasure | None:
    """The best measure within a cost, unless none follows the plies at all closely."""
    evaluator = Evaluator(layout)
    costs = {
        feature: sum(evaluator.footprint(feature, games.states[:1]).values())
        for feature in _counts(layout)
        if evaluator.compile(feature)
    }
    cheap = sorted((each for each in costs if costs[each] <= most_cost), key=costs.__getitem__)
    values = evaluator.batch(cheap)(games.states).astype(np.float64)
    values, plies = values - values.mean(axis=0), games.plies - games.plies.mean()
    spreads = np.linalg.norm(values, axis=0) * np.linalg.norm(plies)
    correlations = (plies @ values / np.where(spreads > 0, spreads, 1)).round(2)
    if np.abs(correlations).max(initial=0) < _LEAST_CORRELATION:
        return None
    best = int(np.abs(correlations).argmax())
    formula, listed = layout.theory.phrasebook.named(cheap[best])
    return ProgressMeasure(
        write(formula), [each.name for each in listed], bool(correlations[best] > 0)
    )


def _counts(layout: Layout) -> Iterator[Feature]:
    """How many fluents of a family hold, how many of one kind, and the value of a counter."""
    for (name, arity), tuples in families(layout.theory.fluents).items():
        own: list[Term] = [fresh("X") for _ in range(arity)]
        yield _counting(struct(name, *own))
        for position, column in enumerate(zip(*tuples, strict=True)):
            values = list(dict.fromkeys(column))
            for value in values if len(values) <= _FEW else ():
                yield _counting(struct(name, *own[:position], value, *own[position + 1 :]))
            if arity == 1 and set(values) <= set(range(_LONGEST_COUNTER + 1)):
                yield _counting(struct(name, *own), struct("between", 1, *own, Var("Unit")))


def _counting(*goals: Term) -> Feature:
    return Feature(conjoin(goals), variables(*goals))
