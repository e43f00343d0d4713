"""A cycle's generation: from the pool to the candidates for selection."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.discovery.breeding import Breeder
from zenith.discovery.columns import evaluation
from zenith.discovery.control import Standing
from zenith.discovery.evidence import Evidence, Surprises
from zenith.discovery.method import Method
from zenith.discovery.population import Population
from zenith.discovery.rehearsal import next_jobs, rehearse
from zenith.discovery.state import GIVEN, Entry, State
from zenith.discovery.transformations import Context
from zenith.discovery.twins import twins_in
from zenith.discovery.workshop import Outcomes, Workshop
from zenith.engine.evaluator import Counted, Evaluator, Footprint
from zenith.engine.packing import Bitboards
from zenith.learning.instances import Instances
from zenith.learning.linear import LinearModel
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.workers.affinity import Affinity

GIVEN_A_CYCLE = 125
"""Selection's work grows with the cube of its candidates."""


class Generator(NamedTuple):
    method: Method
    population: Population
    evaluator: Evaluator
    footprint: Callable[[Counted], Footprint]
    affinity: Affinity

    def generate(
        self, state: State, stored: Bitboards, fresh: Instances | None, done: Outcomes
    ) -> list[Entry]:
        """The pool and its new descendants.

        `fresh` has instances that selection will not see, so that it can judge what they suggest.
        """
        method, pool = self.method, self._pool(state)
        # The first of some twins stands for them all, which saves compiling most of the pool.
        leaders = [self.population.by_name[name] for name in twins_in(state.pool)]
        breeder = self._breeder(state, len(state.cycles) + 1, stored, fresh, done)
        rehearse(method.control, breeder, pool, self.affinity)
        method.control(breeder, pool)
        candidates = leaders + breeder.born + self._adopted(breeder.cycle)
        return [entry for entry in candidates if entry.cost <= method.ceiling] or candidates

    def get_ahead(self, state: State) -> Callable[[], Outcomes]:
        """Begin the next cycle's jobs once its pool is known. The result says what is done."""
        if self.affinity.workers.is_alone:
            return dict
        breeder = self._breeder(state, len(state.cycles) + 2, self._no_states(), None, {})
        jobs = partial(next_jobs, self.method.control, breeder, self._pool(state))
        return breeder.workshop.get_ahead(jobs, self.affinity)

    def _adopted(self, cycle: int) -> list[Entry]:
        """The cycle's share of the given features, but for those that it has found itself."""
        population, entries = self.population, []
        for feature in self.method.given[(cycle - 1) * GIVEN_A_CYCLE : cycle * GIVEN_A_CYCLE]:
            if (form := canonical_form(feature)) not in population.forms:
                cost = sum(self.footprint(feature).values())
                entries.append(population.add(feature, form, cost, cycle, None, GIVEN))
        return entries

    def _pool(self, state: State) -> list[Standing]:
        by_name = self.population.by_name
        return [Standing(by_name[n], rank, n in state.active) for n, rank in state.pool.items()]

    def _breeder(
        self,
        state: State,
        cycle: int,
        stored: Bitboards,
        fresh: Instances | None,
        done: Outcomes,
    ) -> Breeder:
        evaluator, population = self.evaluator, self.population
        evidence = Evidence(evaluator, stored, self.method.motions, self._surprises(state, fresh))
        partners = [population.features[name] for name in state.active]
        theory = evaluator.layout.theory
        context = Context(theory, evidence, partners, self.method.keeps_frame_cases)
        allowance = limits.CHILD_WORK if cycle > 1 else limits.COMPILE_WORK
        workshop = Workshop(context, partial(_cost, evaluator, self.footprint, allowance), done)
        return Breeder(population, self.method.repertoire, workshop, cycle)

    def _no_states(self) -> Bitboards:
        return np.zeros((0, self.evaluator.layout.words), np.uint64)

    def _surprises(self, state: State, instances: Instances | None) -> Surprises:
        if instances is None:
            return self._no_states(), np.zeros(0)
        sums = np.zeros(len(instances.states))
        if isinstance(state.model, LinearModel):
            values = evaluation(self.evaluator, state)(instances.states)
            sums = state.model.sums(values, instances.state_views)
        return instances.states, instances.surprises(sums)


def _cost(
    evaluator: Evaluator, footprint: Callable[[Counted], Footprint], allowance: int, child: Feature
) -> int:
    evaluator.compile(child, allowance)
    return sum(footprint(child).values())
