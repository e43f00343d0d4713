"""Sequential backward selection under a cost budget, for each of the three learners."""

from typing import NamedTuple, Protocol

import numpy as np

from zenith.discovery.costs import Costs
from zenith.engine.evaluator import Values
from zenith.engine.packing import Integers
from zenith.learning.accuracy import accuracy, discriminability, instance_accuracy
from zenith.learning.decision_tree import train_tree
from zenith.learning.instances import Instances
from zenith.learning.least_squares import Sweep
from zenith.learning.models import Model
from zenith.learning.regression import Regression
from zenith.learning.threshold_unit import scales, train_unit, unit_sweep
from zenith.play.games import Flags
from zenith.play.players import Floats

MOST_FEATURES = 24
"""As many formulas as a person will read."""
_EXCHANGES = 100
_USUAL_LENGTH = 5


class Selection(NamedTuple):
    active: list[int]
    """The chosen candidates, the most important first."""
    promise: Floats
    """How worth keeping and developing each candidate is."""


class Learner(Protocol):
    """`values` has a row for each state of the instances, and a column for each feature."""

    def select(self, values: Values, instances: Instances, costs: Costs) -> Selection: ...

    def fit(self, values: Values, instances: Instances) -> Model: ...

    def accuracy(
        self, model: Model, values: Values, instances: Instances, rng: np.random.Generator
    ) -> float: ...


class ThresholdUnitLearner(NamedTuple):
    """Casts out the feature whose loss lowers the accuracy least (the paper's section 4.4)."""

    views: int

    def select(self, values: Values, instances: Instances, costs: Costs) -> Selection:
        differences = instances.rows(values)
        rows = [differences[instances.views == view] / scales(values) for view in range(self.views)]
        sweep = unit_sweep(rows)
        for feature in np.flatnonzero(~costs.affordable()).tolist():
            sweep.toggle(feature)
        while not costs.fits(sweep.included):
            members = np.flatnonzero(sweep.included)
            outputs = (r[:, members] @ sweep.weights_without_each(v) for v, r in enumerate(rows))
            correct = np.sum([(output > 1e-9).sum(axis=0) for output in outputs], axis=0)
            dearest = -costs.marginal(sweep.included)[members]
            sweep.toggle(members[np.lexsort((dearest, -correct))[0]])
        return Selection(_ranked(sweep.included, sweep.changes()), discriminability(differences))

    def fit(self, values: Values, instances: Instances) -> Model:
        return train_unit(instances.rows(values), instances.views, self.views, scales(values))

    def accuracy(
        self, model: Model, values: Values, instances: Instances, rng: np.random.Generator
    ) -> float:
        def train(differences: Values, views: Integers) -> Model:
            return train_unit(differences, views, self.views, scales(values))

        return instance_accuracy(train, instances.rows(values), instances.views, rng)


class TreeLearner:
    """Casts out the feature that classifies the fewest instances (the paper's section 5.2)."""

    def select(self, values: Values, instances: Instances, costs: Costs) -> Selection:
        differences = instances.rows(values)
        active = costs.affordable()
        while not costs.fits(active):
            _, uses = train_tree(differences[:, active], instances.views)
            # A tree is the same without a feature that it never tests, so those all go at once.
            least = uses == 0 if uses.min() == 0 < uses.max() else uses.argmin()
            active[np.flatnonzero(active)[least]] = False
        promise = discriminability(differences)
        return Selection(_ranked(active, promise), promise)

    def fit(self, values: Values, instances: Instances) -> Model:
        return train_tree(instances.rows(values), instances.views)[0]

    def accuracy(
        self, model: Model, values: Values, instances: Instances, rng: np.random.Generator
    ) -> float:
        rows = instances.rows(values)
        return instance_accuracy(lambda *split: train_tree(*split)[0], rows, instances.views, rng)


class RegressionLearner(NamedTuple):
    """Casts out the feature that loses least for what it saves, as estimated from the Hessian."""

    views: int

    def select(self, values: Values, instances: Instances, costs: Costs) -> Selection:
        regression = Regression(values, instances, self.views, exact=False)
        sweep = regression.sweep()
        while sweep.included.sum() > MOST_FEATURES or not costs.fits(sweep.included):
            price = _tedium(costs) / MOST_FEATURES + costs.shares(sweep.included) / costs.budget
            sweep.toggle(_least(sweep.changes() / price, sweep.included))
        _exchange(sweep, costs)
        return Selection(
            _ranked(sweep.included, sweep.changes()), _promise(regression.sweep(), costs)
        )

    def fit(self, values: Values, instances: Instances) -> Model:
        return Regression(values, instances, self.views, exact=True).model()

    def accuracy(
        self, model: Model, values: Values, instances: Instances, rng: np.random.Generator
    ) -> float:
        return accuracy(model, values, instances.pairs())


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


def _promise(sweep: Sweep, costs: Costs) -> Floats:
    """Features are promising if short, and if they last when cost is no object: it can be cut."""
    places = np.zeros(len(sweep.included))
    while sweep.included.any():
        weakest = _least(sweep.changes() / _tedium(costs), sweep.included)
        places[weakest] = sweep.included.sum()
        sweep.toggle(weakest)
    promise: Floats = -np.log2(places + 10) - 0.7 * costs.lengths
    return promise


def _ranked(included: Flags, worth: Floats) -> list[int]:
    return sorted(np.flatnonzero(included).tolist(), key=lambda feature: -worth[feature])


def _least(scores: Floats, among: Flags) -> int:
    return int(np.where(among, scores, np.inf).argmin())
