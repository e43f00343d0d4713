"""A cycle's selection: from its candidates to the active features and the next pool."""

from collections.abc import Callable
from itertools import compress, starmap
from typing import NamedTuple

import numpy as np

from zenith.discovery.columns import map_of, measure
from zenith.discovery.costs import Costs
from zenith.discovery.method import Method
from zenith.discovery.offers import Offer, map_offers, price
from zenith.discovery.population import Population
from zenith.discovery.state import Entry, State
from zenith.discovery.twins import group_twins, pool_of
from zenith.engine.evaluator import Counted, Evaluator, Footprint
from zenith.errors import RunError
from zenith.learning.instances import Instances
from zenith.logic.feature import Feature


class Selector(NamedTuple):
    method: Method
    population: Population
    evaluator: Evaluator
    footprint: Callable[[Counted], Footprint]

    def select(self, state: State, candidates: list[Entry], training: Instances) -> int:
        """Give the state its active features and its pool, and say what those active cost."""
        features = [self.population.features[entry.name] for entry in candidates]
        values = self.evaluator.batch(features)(training.states)
        groups = group_twins(candidates, values)
        flat = [[entry] for entry in compress(candidates, np.ptp(values, axis=0) == 0)]
        if not groups:
            state.active, state.maps = [], {}
            state.pool = pool_of(flat[-self.method.reserve :], state.pool)
            return 0
        firsts = [group[0] for group in groups]
        offers, costs, further = self._offers(state, [features[i] for i in firsts])
        values = values.take(firsts, axis=1)
        values = np.hstack([values, self.evaluator.batch(further)(training.states)])
        chosen, promise = self.method.learner.select(values, training, costs)
        chosen = _without_repeats(chosen, offers)
        ranking = [*chosen, *np.argsort(-promise, kind="stable").tolist()]
        kept = list(dict.fromkeys(offers[i].position for i in ranking))
        survivors = [[candidates[i] for i in groups[position]] for position in kept]
        state.active = [group[0].name for group in survivors[: len(chosen)]]
        named = zip(state.active, (offers[i].parts for i in chosen), strict=True)
        state.maps = {name: map_of(parts) for name, parts in named if parts}
        survivors = survivors[: len(chosen) + self.method.reserve]
        # A role never wins by the other's move, yet the parts of its goal are worth developing.
        state.pool = pool_of(survivors if state.cycles else survivors + flat, state.pool)
        return costs.total(np.isin(np.arange(len(offers)), chosen))

    def _offers(
        self, state: State, features: list[Feature]
    ) -> tuple[list[Offer], Costs, list[Counted]]:
        """The offers, their costs, and the columns that they need after those of the features."""
        budget, progress = self.method.budget, measure(self.evaluator.layout.theory, state)
        maps = list(map_offers(self.evaluator, features, self.method.orbits))
        offers = [*starmap(Offer, enumerate(features)), *maps]
        costs = price(offers, self.footprint, progress, budget)
        if (cheapest := int(costs.alone().min())) > budget:
            raise RunError(f"no feature fits a budget of {budget}: the cheapest costs {cheapest}")
        parts = [part for offer in maps for part in offer.columns]
        return offers, costs, [*parts, progress] if progress else parts


def _without_repeats(chosen: list[int], offers: list[Offer]) -> list[int]:
    """A map says all that its feature's one weight would."""
    mapped = {offers[i].position for i in chosen if offers[i].parts}
    return [i for i in chosen if offers[i].parts or offers[i].position not in mapped]
