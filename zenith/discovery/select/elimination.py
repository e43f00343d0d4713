"""Sequential backward selection under a cost budget, for any loss with a quadratic estimate."""

import numpy as np

from zenith.arrays import Flags, Floats
from zenith.discovery.select.costs import MOST_FORMULAS, Costs
from zenith.learning.least_squares import Sweep

_PASSES = 10
_USUAL_LENGTH = 5


def eliminate(sweep: Sweep, costs: Costs, length_penalty: float) -> list[int]:
    """Drop the feature whose loss is least for the cost that it saves, until the rest fit.

    Gives the features that are left, the most important first. A formula's gain for each unit of
    length must be at least `length_penalty` times the median gain of those features.
    """
    # One that could never fit would push out the features that it makes redundant, and then go.
    for feature in np.flatnonzero(~costs.affordable()).tolist():
        sweep.eliminate(feature)
    while (removable := _removable(sweep.included, costs)).any():
        # Shares, since the marginal cost of work that two features need is nothing to either.
        price = (
            _relative_lengths(costs) / MOST_FORMULAS + costs.shares(sweep.included) / costs.budget
        )
        sweep.eliminate(_least(sweep.changes(removable) / price, removable))
    sweep.restore()
    _exchange(sweep, costs, length_penalty)
    return ranked(sweep.included, sweep.changes())


def _removable(included: Flags, costs: Costs) -> Flags:
    """The features of which one must go: all if over budget, or those of a kind past its cap."""
    return included & ((costs.places(included) < 0) | (not costs.fits(included)))


def _exchange(sweep: Sweep, costs: Costs, length_penalty: float) -> None:
    """Swap, drop and add features while that lowers the loss plus a penalty on their length."""
    # Tables gain so much more than formulas that their rates would exclude every formula.
    rates = (sweep.changes() / costs.lengths)[sweep.included & ~costs.is_table]
    if not len(rates):
        return
    # The penalty is lighter where the budget has left only a few.
    penalties = length_penalty * np.median(rates) * len(rates) / MOST_FORMULAS * costs.lengths
    for _ in range(_PASSES):
        before = sweep.included.copy()
        for member in np.flatnonzero(before).tolist():
            sweep.toggle(member)
            _add_best(sweep, costs, penalties)
        while _add_best(sweep, costs, penalties):
            pass
        if np.array_equal(before, sweep.included):
            return


def _add_best(sweep: Sweep, costs: Costs, penalties: Floats) -> bool:
    """Add the feature that gains most beyond its penalty, if one does and fits."""
    gains = sweep.changes() - penalties
    room = costs.budget - costs.total(sweep.included)
    fitting = (costs.marginal(sweep.included) <= room) & (costs.places(sweep.included) > 0)
    worthwhile = ~sweep.included & (gains > 0) & fitting
    if worthwhile.any():
        sweep.toggle(_least(-gains, worthwhile))
    return bool(worthwhile.any())


def _relative_lengths(costs: Costs) -> Floats:
    """A formula of twice the length must be worth twice as much."""
    return costs.lengths / _USUAL_LENGTH


def promise_of(sweep: Sweep, costs: Costs) -> Floats:
    """Each feature's promise: high if it is short, and if it is eliminated late when free."""
    places, lengths = np.zeros(len(sweep.included)), _relative_lengths(costs)
    for place in range(len(places), 0, -1):
        weakest = _least(sweep.changes(sweep.included) / lengths, sweep.included)
        places[weakest] = place
        sweep.eliminate(weakest)
    promise: Floats = -np.log2(places + 10) - 0.7 * costs.lengths
    return promise


def ranked(included: Flags, importance: Floats) -> list[int]:
    return sorted(np.flatnonzero(included).tolist(), key=lambda feature: -importance[feature])


def _least(scores: Floats, among: Flags) -> int:
    return int(np.where(among, scores, np.inf).argmin())
