"""A feature's weights, picked out of the model and put in the order of play."""

import numpy as np

from zenith.arrays import Floats
from zenith.discovery.checkpoint import Checkpoint


def weights(state: Checkpoint, name: str) -> Floats | None:
    """An active feature's weights by view, knot and region, if the model has weights."""
    if name not in state.function.names or not (model := state.function.linear):
        return None
    return np.array(model.weights)[..., state.function.span(name)]


def mean_weights(state: Checkpoint, name: str) -> Floats | None:
    """Its weights by view and stage, as the mean over any cells."""
    if (found := weights(state, name)) is None:
        return None
    sizes = (
        list(map(len, state.function.maps[name].regions)) if name in state.function.maps else None
    )
    return np.array([np.average(by_stage(state, own), axis=1, weights=sizes) for own in found])


def knots(state: Checkpoint) -> list[float]:
    return state.function.linear.knots if state.function.linear else []


def in_order_of_play(state: Checkpoint) -> list[int]:
    """The positions of the knots, from the start of a game to its end."""
    order = list(range(max(len(knots(state)), 1)))
    return order[::-1] if state.function.progress and not state.function.progress.rises else order


def by_stage(state: Checkpoint, by_knot: Floats) -> Floats:
    """Weights by knot as those early, in the middle and late, or as one row if there is one."""
    ordered = by_knot[in_order_of_play(state)]
    if len(ordered) == 1:
        return ordered
    places = np.array([1, 3, 5]) / 6 * (len(ordered) - 1)
    return np.column_stack([np.interp(places, range(len(ordered)), each) for each in ordered.T])


def whose(view: int, views: int) -> str:
    return f" for role {view + 1}" if views > 1 else ""
