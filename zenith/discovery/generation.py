"""A cycle's generation: from the pool to the candidates for selection."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.discovery.columns import evaluation
from zenith.discovery.control import Standing
from zenith.discovery.evidence import Evidence, Surprises
from zenith.discovery.method import Method
from zenith.discovery.population import Breeder, Population
from zenith.discovery.state import Entry, State
from zenith.discovery.transformations import Context
from zenith.discovery.twins import twins_in
from zenith.engine.evaluator import Counted, Evaluator, Footprint
from zenith.engine.packing import Bitboards
from zenith.learning.instances import Instances
from zenith.learning.linear import LinearModel
from zenith.logic.feature import Feature


class Generator(NamedTuple):
    method: Method
    population: Population
    evaluator: Evaluator
    footprint: Callable[[Counted], Footprint]

    def generate(
        self, state: State, stored: Bitboards, fresh: Callable[[], Instances]
    ) -> list[Entry]:
        """The pool and its new descendants.

        `fresh` gives instances that selection will not see, so that it can judge what they suggest.
        """
        method, population, number = self.method, self.population, len(state.cycles) + 1
        # The first of some twins stands for them all, which saves compiling most of the pool.
        leaders = [population.by_name[name] for name in twins_in(state.pool)]
        for entry in leaders:
            self.evaluator.compile(population.features[entry.name])

        def cost(feature: Feature) -> int:
            self.evaluator.compile(
                feature, limits.CHILD_WORK if number > 1 else limits.COMPILE_WORK
            )
            return sum(self.footprint(feature).values())

        evidence = Evidence(
            self.evaluator, stored, method.motions, lambda: self._surprises(state, fresh())
        )
        partners = [population.features[name] for name in state.active]
        context = Context(self.evaluator.layout.theory, evidence, partners)
        breeder = Breeder(population, method.repertoire, context, cost, number)
        pool = (
            Standing(population.by_name[n], r, n in state.active) for n, r in state.pool.items()
        )
        method.control(breeder, list(pool))
        candidates = leaders + breeder.born
        return [entry for entry in candidates if entry.cost <= method.ceiling] or candidates

    def _surprises(self, state: State, instances: Instances) -> Surprises:
        sums = np.zeros(len(instances.states))
        if isinstance(state.model, LinearModel):
            values = evaluation(self.evaluator, state)(instances.states)
            sums = state.model.sums(values, instances.state_views)
        return instances.states, instances.surprises(sums)
