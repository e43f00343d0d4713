"""Sequential backward selection under a cost budget, for any loss with a quadratic estimate."""

import numpy as np

from zenith.discovery.costs import Costs
from zenith.learning.least_squares import Sweep
from zenith.play.games import Flags
from zenith.play.players import Floats

MOST_FEATURES = 24
"""As many formulas as a person will read."""
_EXCHANGES = 100
_USUAL_LENGTH = 5


def eliminate(sweep: Sweep, costs: Costs) -> list[int]:
    """Cast out the feature that loses least for what it saves, until the rest fit.

    Gives those that are left, the most important first.
    """
    while sweep.included.sum() > MOST_FEATURES or not costs.fits(sweep.included):
        # Shares, since the marginal cost of work that two features need is nothing to either.
        price = _tedium(costs) / MOST_FEATURES + costs.shares(sweep.included) / costs.budget
        sweep.toggle(_least(sweep.changes() / price, sweep.included))
    _exchange(sweep, costs)
    return ranked(sweep.included, sweep.changes())


def _exchange(sweep: Sweep, costs: Costs) -> None:
    """Mend early mistakes: refill the budget, and swap features while that helps."""
    for _ in range(_EXCHANGES):
        if (
            sweep.included.sum() < MOST_FEATURES
            and (best := _best_addition(sweep, costs)) is not None
        ):
            sweep.toggle(best)
        elif not any(
            _swap(sweep, costs, member) for member in np.flatnonzero(sweep.included).tolist()
        ):
            return


def _swap(sweep: Sweep, costs: Costs, member: int) -> bool:
    loss = (sweep.changes() / _tedium(costs))[member]
    sweep.toggle(member)
    best = _best_addition(sweep, costs)
    if best is None or (sweep.changes() / _tedium(costs))[best] <= 1.01 * loss:
        best = member
    sweep.toggle(best)
    return best != member


def _best_addition(sweep: Sweep, costs: Costs) -> int | None:
    room = costs.budget - costs.total(sweep.included)
    affordable = ~sweep.included & (costs.marginal(sweep.included) <= room)
    return _least(-sweep.changes() / _tedium(costs), affordable) if affordable.any() else None


def _tedium(costs: Costs) -> Floats:
    """A formula of twice the length must be worth twice as much."""
    return costs.lengths / _USUAL_LENGTH


def endurance(sweep: Sweep, costs: Costs) -> Floats:
    """Features are promising if short, and if they last when cost is no object: it can be cut."""
    places = np.zeros(len(sweep.included))
    while sweep.included.any():
        weakest = _least(sweep.changes() / _tedium(costs), sweep.included)
        places[weakest] = sweep.included.sum()
        sweep.toggle(weakest)
    promise: Floats = -np.log2(places + 10) - 0.7 * costs.lengths
    return promise


def ranked(included: Flags, worth: Floats) -> list[int]:
    return sorted(np.flatnonzero(included).tolist(), key=lambda feature: -worth[feature])


def _least(scores: Floats, among: Flags) -> int:
    return int(np.where(among, scores, np.inf).argmin())
