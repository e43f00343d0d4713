"""A weighted sum, split into what each feature and each table adds to it."""

from typing import NamedTuple

import numpy as np

from zenith.arrays import Floats, Integers, Values
from zenith.discovery.checkpoint import Checkpoint
from zenith.learning.linear import LinearModel
from zenith.learning.phases import positions


class Contributions(NamedTuple):
    """Each has a row for each state. Columns are the active features, and then the tables."""

    shares: Floats
    biases: Floats


def addends(state: Checkpoint) -> list[str]:
    return [*state.function.names, *(table.name for table in state.function.tables)]


def widths(state: Checkpoint) -> list[int]:
    """How many of the model's columns each addend has."""
    copies = [
        len({frozenset(map(tuple, each)) for each in t.images}) for t in state.function.tables
    ]
    return [*map(state.function.width, state.function.names), *copies]


def by_addend(state: Checkpoint, columns: Floats | Values) -> Floats:
    """The sum of each addend's columns. Any measure of progress is left out."""
    own = widths(state)
    owners = np.eye(len(own)).repeat(own, axis=0)
    sums: Floats = columns[:, : len(owners)] @ owners
    return sums


def contributions(
    state: Checkpoint, model: LinearModel, values: Values, views: Integers
) -> Contributions:
    weights, knots = np.array(model.weights), range(len(model.biases[0]))
    phases = positions(values[:, -1], model.knots) if model.knots else np.zeros(len(values))
    counts, looked_up = np.hsplit(values[:, : sum(widths(state))], [weights.shape[2]])
    tables = model.tables
    entries = np.concatenate(tables, axis=1) if tables else np.zeros((len(weights), 0, len(knots)))
    columns, biases = np.zeros((len(values), sum(widths(state)))), np.zeros(len(values))
    for knot in knots:
        nearness = np.maximum(1 - np.abs(phases - knot), 0)
        found = entries[views[:, None], looked_up.astype(np.int64), knot]
        columns += nearness[:, None] * np.hstack([counts * weights[views, knot], found])
        biases += nearness * np.array(model.biases)[views, knot]
    return Contributions(by_addend(state, columns), biases)
