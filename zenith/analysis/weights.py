"""A linear model's weights by feature, and its weighted sum split into addends.

An addend is an active feature or a pattern table, with all of the model's columns that it owns.
"""

import numpy as np

from zenith.analysis.table_entries import copy_count
from zenith.arrays import Floats, Integers, Values
from zenith.discovery.function import EvaluationFunction
from zenith.learning.phases import positions


def feature_weights(function: EvaluationFunction, name: str) -> Floats | None:
    """A feature's weights by view, knot and region, if it is active and the model is linear."""
    if name not in function.names or not (model := function.linear):
        return None
    return np.array(model.weights)[..., function.span(name)]


def stage_weights(function: EvaluationFunction, name: str) -> Floats | None:
    """A feature's weights by view and stage of the game, averaged over the cells of any map."""
    if (weights := feature_weights(function, name)) is None:
        return None
    sizes = list(map(len, function.maps[name].regions)) if name in function.maps else None
    return np.array([np.average(by_stage(function, own), axis=1, weights=sizes) for own in weights])


def mean_weight(function: EvaluationFunction, name: str) -> float | None:
    """A feature's weight for the first role, averaged over all cells and stages."""
    weights = stage_weights(function, name)
    return None if weights is None else float(np.mean(weights[0]))


def knots(function: EvaluationFunction) -> list[float]:
    return function.linear.knots if function.linear else []


def knots_in_order_of_play(function: EvaluationFunction) -> list[int]:
    """The indices of the knots, from the start of a game to its end."""
    order = list(range(max(len(knots(function)), 1)))
    return order[::-1] if function.progress and not function.progress.rises else order


def by_stage(function: EvaluationFunction, by_knot: Floats) -> Floats:
    """Weights by knot, interpolated to three stages: early, middle and late. One row stays one."""
    ordered = by_knot[knots_in_order_of_play(function)]
    if len(ordered) == 1:
        return ordered
    places = np.array([1, 3, 5]) / 6 * (len(ordered) - 1)
    return np.column_stack([np.interp(places, range(len(ordered)), each) for each in ordered.T])


def addends(function: EvaluationFunction) -> list[str]:
    """The names of the active features, and then of the tables."""
    return [*function.names, *(table.name for table in function.tables)]


def addend_widths(function: EvaluationFunction) -> list[int]:
    """How many of the model's columns each addend has."""
    return [*map(function.width, function.names), *map(copy_count, function.tables)]


def addend_sums(function: EvaluationFunction, columns: Floats | Values) -> Floats:
    """The sum of each addend's columns. Any measure of progress is left out."""
    widths = addend_widths(function)
    owners = np.eye(len(widths)).repeat(widths, axis=0)
    sums: Floats = columns[:, : len(owners)] @ owners
    return sums


def contributions(
    function: EvaluationFunction, values: Values, views: Integers
) -> tuple[Floats, Floats]:
    """Each state's weighted sum as a share for each addend, and a bias. Knots are interpolated."""
    model, width = function.linear, sum(addend_widths(function))
    assert model is not None, "only a weighted sum has addends"
    weights, knot_count, tables = np.array(model.weights), len(model.biases[0]), model.tables
    phases = positions(values[:, -1], model.knots) if model.knots else np.zeros(len(values))
    counts, selected = np.hsplit(values[:, :width], [weights.shape[2]])
    entries = np.concatenate(tables, axis=1) if tables else np.zeros((len(weights), 0, knot_count))
    columns, biases = np.zeros((len(values), width)), np.zeros(len(values))
    for knot in range(knot_count):
        nearness = np.maximum(1 - np.abs(phases - knot), 0)
        of_tables = entries[views[:, None], selected.astype(np.int64), knot]
        columns += nearness[:, None] * np.hstack([counts * weights[views, knot], of_tables])
        biases += nearness * np.array(model.biases)[views, knot]
    return addend_sums(function, columns), biases
