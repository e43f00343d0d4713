"""The cycle: learn from play, generate features, select among them, and measure the result."""

from collections.abc import Callable
from functools import cache, partial
from itertools import compress, starmap

import numpy as np
from threadpoolctl import threadpool_limits

from zenith import limits
from zenith.discovery.columns import columns, map_of
from zenith.discovery.control import Standing
from zenith.discovery.costs import Costs
from zenith.discovery.method import Method
from zenith.discovery.offers import Offer, map_offers, price
from zenith.discovery.population import Breeder, Population
from zenith.discovery.state import Cycle, Entry, State
from zenith.discovery.teachers import Lesson
from zenith.discovery.transformations import Context
from zenith.discovery.twins import group_twins
from zenith.engine.evaluator import Counted, Evaluation, Evaluator, Footprint, inferences
from zenith.engine.game import Game
from zenith.engine.perspective import Perspective
from zenith.errors import RunError
from zenith.learning.accuracy import accuracy
from zenith.learning.instances import Instances, joined
from zenith.learning.models import Model, judge
from zenith.logic.feature import Feature
from zenith.play.games import survey
from zenith.play.match import MatchResult, play_match
from zenith.play.players import Player, greedy_player, random_player

_COST_SAMPLE = 16
_ALLOWANCE = 2500
"""The compiler's work for one new feature. What needs more could never fit a budget."""


class Discovery:
    """Advances a state by cycles. A cycle depends only on the state and the seed."""

    def __init__(self, game: Game, method: Method, state: State, seed: int, jobs: int = 1) -> None:
        self.state = state
        self._game = game
        self._method = method
        self._seed = seed
        self._jobs = jobs
        self._perspective = Perspective(game.layout, state.role_swap)
        self._population = Population(game.theory, state.features)
        self._survey = survey(game).states
        self._sample = self._survey[np.linspace(0, len(self._survey) - 1, _COST_SAMPLE, dtype=int)]
        self._inferences = cache(lambda feature: inferences(game.layout, feature, self._sample))

    def advance(self, announce: Callable[[str], None] = lambda step: None) -> Cycle:
        """Run one cycle, announcing each step as it begins."""
        state, method, number = self.state, self._method, len(self.state.cycles) + 1
        rng = np.random.default_rng([self._seed, number])
        # A new circuit each cycle sheds the dead features' gates, and makes resuming exact.
        evaluator = Evaluator(self._game.layout, self._jobs)
        with threadpool_limits(1):
            announce("playing")
            lesson = method.teacher(self._player(self._evaluation(evaluator)), state, rng)
            announce("generating")
            candidates = self._generate(evaluator, lesson.training, number)
            announce("selecting")
            cost = self._select(evaluator, lesson.training, candidates)
            announce("fitting")
            evaluate = self._evaluation(evaluator)
            model, instances = self._fit(evaluate, lesson)
            announce("measuring")
            seen = method.learner.accuracy(model, evaluate(instances.states), instances, rng)
            unseen = accuracy(model, evaluate(lesson.held_out.states), lesson.held_out)
            result = self._spar(evaluate, rng)
        varied = len(instances.pairs()) > 0
        sizes = len(instances), len(state.features), len(state.active), cost
        results = method.sparring.name, result.wins, result.draws, result.losses
        state.cycles.append(Cycle(number, *sizes, seen, unseen, *results, varied))
        return state.cycles[-1]

    def _features(self, entries: list[Entry]) -> list[Feature]:
        return [self._population.features[entry.name] for entry in entries]

    def _evaluation(self, evaluator: Evaluator) -> Evaluation:
        return evaluator.batch(columns(self._game.theory, self.state))

    def _player(self, evaluate: Evaluation) -> Player:
        if self.state.model is None:
            return random_player
        rate = judge(self.state.model, evaluate, self._perspective)
        return greedy_player(self._game, rate, by_lot=True)

    def _footprint(self, evaluator: Evaluator, counted: Counted) -> Footprint:
        if self._method.counts_inferences:
            return {counted: self._inferences(counted)}
        return evaluator.footprint(counted, self._sample)

    def _generate(self, evaluator: Evaluator, training: Instances, number: int) -> list[Entry]:
        """The pool and its new descendants."""
        theory, state = self._game.theory, self.state
        pool = [
            Standing(self._population.by_name[name], rank, name in state.active)
            for name, rank in state.pool.items()
        ]
        for feature in self._features([standing.entry for standing in pool]):
            evaluator.compile(feature)

        def cost(feature: Feature) -> int:
            evaluator.compile(feature, _ALLOWANCE if number > 1 else limits.COMPILE_WORK)
            return sum(self._footprint(evaluator, feature).values())

        # A few games' states would make many a value look invariant by chance.
        evidence = np.vstack([training.states, self._survey])
        context = Context(theory, lambda feature: evaluator.bindings(feature, evidence))
        breeder = Breeder(self._population, self._method.repertoire, context, cost, number)
        self._method.control(breeder, pool)
        candidates = [standing.entry for standing in pool] + breeder.born
        return [e for e in candidates if e.cost <= self._method.ceiling] or candidates

    def _select(self, evaluator: Evaluator, training: Instances, candidates: list[Entry]) -> int:
        """Choose the active features and the reserve, and give the cost of those active."""
        state, method = self.state, self._method
        values = evaluator.batch(self._features(candidates))(training.states)
        groups, flat = group_twins(candidates, values), np.ptp(values, axis=0) == 0
        if not groups:
            state.active, state.maps = [], {}
            state.pool = {entry.name: 0 for entry in candidates[-method.reserve :]}
            return 0
        entries = [candidates[group[0]] for group in groups]
        offers, costs, extra = self._offers(evaluator, self._features(entries))
        values = values.take([group[0] for group in groups], axis=1)
        values = np.hstack([values, evaluator.batch(extra)(training.states)])
        chosen, promise = method.learner.select(values, training, costs)
        # A map says all that its feature's one weight would.
        mapped = {offers[i].position: offers[i].parts for i in chosen if offers[i].parts}
        chosen = [i for i in chosen if offers[i].parts or offers[i].position not in mapped]
        ranking = [*chosen, *np.argsort(-promise, kind="stable").tolist()]
        kept = list(dict.fromkeys(offers[i].position for i in ranking))[
            : len(chosen) + method.reserve
        ]
        state.active = [entries[i].name for i in kept[: len(chosen)]]
        state.maps = {entries[i].name: map_of(parts) for i, parts in mapped.items()}
        state.pool = {candidates[i].name: rank for rank, k in enumerate(kept) for i in groups[k]}
        # A role never wins by the other's move, yet the parts of its goal are worth developing.
        state.pool |= {e.name: len(kept) for e in compress(candidates, flat) if not state.cycles}
        return costs.total(np.isin(np.arange(len(offers)), chosen))

    def _offers(
        self, evaluator: Evaluator, features: list[Feature]
    ) -> tuple[list[Offer], Costs, list[Counted]]:
        """The offers, their costs, and the columns that they need after those of the features."""
        budget, stored = self._method.budget, self.state.progress
        progress = self._game.theory.feature(stored.formula, stored.variables) if stored else None
        maps = list(map_offers(evaluator, features, self._method.orbits))
        offers = [*starmap(Offer, enumerate(features)), *maps]
        costs = price(offers, partial(self._footprint, evaluator), progress, budget)
        if (cheapest := int(costs.alone().min())) > budget:
            raise RunError(f"no feature fits a budget of {budget}: the cheapest costs {cheapest}")
        parts = [part for offer in maps for part in offer.columns]
        return offers, costs, [*parts, progress] if progress else parts

    def _fit(self, evaluate: Evaluation, lesson: Lesson) -> tuple[Model, Instances]:
        """Give the state a model of its active features, and say what that was fitted to."""
        learner, instances = self._method.learner, lesson.training
        self.state.model = learner.fit(evaluate(instances.states), instances)
        for practise in lesson.practice:
            instances = joined(instances, practise(self._player(evaluate)))
            self.state.model = learner.fit(evaluate(instances.states), instances)
        return self.state.model, instances

    def _spar(self, evaluate: Evaluation, rng: np.random.Generator) -> MatchResult:
        sparring = self._method.sparring
        players = self._player(evaluate), sparring.opponent
        return play_match(self._game, players, sparring.games, sparring.opening, rng)
