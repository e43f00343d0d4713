"""The three learners, each with its way of selecting features and of measuring accuracy."""

from copy import deepcopy
from typing import NamedTuple, Protocol

import numpy as np

from zenith.arrays import Floats, Integers, Values
from zenith.discovery.select.costs import Costs
from zenith.discovery.select.elimination import eliminate, promise_of, ranked
from zenith.learning.accuracy import accuracy, discriminability, instance_accuracy
from zenith.learning.instances import Instances
from zenith.learning.models import Model
from zenith.learning.paper_learners import scales, train_tree, train_unit, unit_sweep
from zenith.learning.phases import choose_knots
from zenith.learning.regression import Regression

_STAGES = 3


class Ranking(NamedTuple):
    active: list[int]
    """The chosen candidates, the most important first."""
    promise: Floats
    """For each candidate, a score by which the pool is ranked."""


class Learner(Protocol):
    """`values` has a row for each state of the instances, and a column for each feature."""

    def select(self, values: Values, instances: Instances, costs: Costs) -> Ranking: ...

    def fit(self, values: Values, instances: Instances) -> Model: ...

    def accuracy(
        self, model: Model, values: Values, instances: Instances, rng: np.random.Generator
    ) -> float: ...


class ThresholdUnitLearner(NamedTuple):
    """The paper's linear threshold unit. It ranks the pool by discriminability."""

    views: int

    def select(self, values: Values, instances: Instances, costs: Costs) -> Ranking:
        differences = instances.rows(values)
        rows = [differences[instances.views == view] / scales(values) for view in range(self.views)]
        return Ranking(
            eliminate(unit_sweep(rows), costs, length_penalty=0), discriminability(differences)
        )

    def fit(self, values: Values, instances: Instances) -> Model:
        return train_unit(instances.rows(values), instances.views, self.views, scales(values))

    def accuracy(
        self, model: Model, values: Values, instances: Instances, rng: np.random.Generator
    ) -> float:
        def train(differences: Values, views: Integers) -> Model:
            return train_unit(differences, views, self.views, scales(values))

        return instance_accuracy(train, instances.rows(values), instances.views, rng)


class TreeLearner:
    """The paper's decision tree. It drops the feature that classifies the fewest instances."""

    def select(self, values: Values, instances: Instances, costs: Costs) -> Ranking:
        differences = instances.rows(values)
        active = costs.affordable()
        while not costs.fits(active):
            _, uses = train_tree(differences[:, active], instances.views)
            # A tree is the same without a feature that it never tests, so those all go at once.
            least = uses == 0 if uses.min() == 0 < uses.max() else uses.argmin()
            active[np.flatnonzero(active)[least]] = False
        promise = discriminability(differences)
        return Ranking(ranked(active, promise), promise)

    def fit(self, values: Values, instances: Instances) -> Model:
        return train_tree(instances.rows(values), instances.views)[0]

    def accuracy(
        self, model: Model, values: Values, instances: Instances, rng: np.random.Generator
    ) -> float:
        rows = instances.rows(values)
        return instance_accuracy(lambda *split: train_tree(*split)[0], rows, instances.views, rng)


class RegressionLearner(NamedTuple):
    """Logistic regression. It ranks the pool by how late backward elimination drops a feature."""

    views: int
    phased: bool = False
    """Whether the last column of the values is a measure of progress."""
    jobs: int = 1

    def select(self, values: Values, instances: Instances, costs: Costs) -> Ranking:
        rows, progress = self._split(values, instances)
        groups, count = instances.views, self.views
        if self.phased and len(progress):
            # Stages that share no weight are a far smaller problem than knots, and as good a guide.
            stages = np.searchsorted(
                np.quantile(progress, np.arange(1, _STAGES) / _STAGES), progress
            )
            groups, count = groups * _STAGES + stages, count * _STAGES
        halves = 2 * groups + instances.sources % 2
        sweep = Regression(rows, instances, halves, 2 * count, jobs=self.jobs).sweep(costs.widths)
        active = eliminate(deepcopy(sweep), costs, length_penalty=0.5)
        return Ranking(active, promise_of(sweep, costs))

    def fit(self, values: Values, instances: Instances) -> Model:
        rows, progress = self._split(values, instances)
        phases = (progress, knots) if (knots := choose_knots(progress)) else None
        return Regression(rows, instances, instances.views, self.views, phases, self.jobs).model()

    def accuracy(
        self, model: Model, values: Values, instances: Instances, rng: np.random.Generator
    ) -> float:
        return accuracy(model, values, instances.pairs())

    def _split(self, values: Values, instances: Instances) -> tuple[Values, Values]:
        """Each instance's row, and its progress if there is a measure of it."""
        if not self.phased:
            return instances.rows(values), np.zeros(0, np.float32)
        return instances.rows(values[:, :-1]), instances.each(values[:, -1])
