"""Phases: where a state lies among the knots of a measure of progress."""

from collections.abc import Sequence

import numpy as np

from zenith.arrays import Floats, Integers, Values

KNOTS = 6


def choose_knots(progress: Values) -> list[float]:
    """Quantiles of the measure of progress, or no knots if the measure is constant."""
    if not len(progress):
        return []
    knots: list[float] = np.unique(np.quantile(progress, np.linspace(0, 1, KNOTS)).round()).tolist()
    return knots if len(knots) > 1 else []


def positions(progress: Values, knots: Sequence[float]) -> Floats:
    """Each value's fractional index among the knots."""
    return np.interp(progress, knots, np.arange(len(knots)))


def locate(progress: Values, knots: Sequence[float]) -> tuple[Integers, Floats]:
    """The knot before each value, and how far the value lies towards the next, from 0 to 1."""
    along = positions(progress, knots)
    before = np.minimum(along.astype(np.int64), len(knots) - 2)
    return before, along - before
