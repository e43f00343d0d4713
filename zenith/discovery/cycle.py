"""The cycle: learn from play, generate features, select among them, and measure the result."""

from collections.abc import Callable
from functools import cache

import numpy as np
from threadpoolctl import threadpool_limits

from zenith import limits
from zenith.discovery.control import Standing, begin
from zenith.discovery.costs import Costs
from zenith.discovery.method import Method
from zenith.discovery.population import Breeder, Population
from zenith.discovery.state import Cycle, Entry, State
from zenith.discovery.transformations import Context
from zenith.discovery.twins import group_twins
from zenith.engine.evaluator import Evaluator, Footprint, inferences
from zenith.engine.game import Game
from zenith.engine.perspective import Perspective
from zenith.errors import RunError
from zenith.learning.accuracy import accuracy
from zenith.learning.instances import Instances
from zenith.learning.models import judge
from zenith.logic.feature import Feature
from zenith.play.games import random_games
from zenith.play.match import MatchResult, play_match
from zenith.play.players import Player, greedy_player, random_player

_SURVEY_GAMES = 100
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
        self._perspective = Perspective(game.layout)
        self._population = Population(game.theory, state.features)
        self._survey = random_games(game, _SURVEY_GAMES, np.random.default_rng(0)).states
        if not len(self._survey):
            raise game.theory.fault("the initial state has no legal move")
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
            training, held_out = method.teacher(self._player(evaluator), state, rng)
            announce("generating")
            candidates = self._generate(evaluator, training, number)
            announce("selecting")
            cost = self._select(evaluator, training, candidates)
            announce("measuring")
            evaluate = evaluator.batch(self._features(state.active_features()))
            values = evaluate(training.states)
            state.model = method.learner.fit(values, training)
            seen = method.learner.accuracy(state.model, values, training, rng)
            unseen = accuracy(state.model, evaluate(held_out.states), held_out)
            result = self._spar(evaluator, rng)
        sizes = len(training), len(state.features), len(state.active), cost
        results = method.sparring.name, result.wins, result.draws, result.losses
        state.cycles.append(Cycle(number, *sizes, seen, unseen, *results))
        return state.cycles[-1]

    def _features(self, entries: list[Entry]) -> list[Feature]:
        return [self._population.features[entry.name] for entry in entries]

    def _player(self, evaluator: Evaluator) -> Player:
        if self.state.model is None:
            return random_player
        evaluate = evaluator.batch(self._features(self.state.active_features()))
        rate = judge(self.state.model, evaluate, self._perspective)
        return greedy_player(self._game, rate, by_lot=True)

    def _footprint(self, evaluator: Evaluator, feature: Feature) -> Footprint:
        if self._method.counts_inferences:
            return {feature: self._inferences(feature)}
        return evaluator.footprint(feature, self._sample)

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
        breeder = Breeder(self._population, context, cost, number)
        if number == 1:
            begin(breeder, theory)
        self._method.control(breeder, pool)
        return [standing.entry for standing in pool] + breeder.born

    def _select(self, evaluator: Evaluator, training: Instances, candidates: list[Entry]) -> int:
        """Choose the active features and the reserve, and give the cost of those active."""
        method = self._method
        values = evaluator.batch(self._features(candidates))(training.states)
        groups = group_twins(candidates, values)
        if not groups:
            self.state.active = []
            self.state.pool = {entry.name: 0 for entry in candidates[-method.reserve :]}
            return 0
        offered = [group[0] for group in groups]
        costs = self._costs(evaluator, [candidates[i] for i in offered])
        values = values.take(offered, axis=1)
        chosen, promise = method.learner.select(values, training, costs)
        reserve = [i for i in np.argsort(-promise, kind="stable").tolist() if i not in chosen]
        kept = [groups[i] for i in chosen + reserve[: method.reserve]]
        self.state.active = [candidates[offered[i]].name for i in chosen]
        self.state.pool = {candidates[i].name: rank for rank, g in enumerate(kept) for i in g}
        return costs.total(np.isin(np.arange(len(offered)), chosen))

    def _costs(self, evaluator: Evaluator, offered: list[Entry]) -> Costs:
        budget, cheapest = self._method.budget, min(entry.cost for entry in offered)
        if cheapest > budget:
            raise RunError(f"no feature fits a budget of {budget}: the cheapest costs {cheapest}")
        features = self._features(offered)
        footprints = [self._footprint(evaluator, feature) for feature in features]
        return Costs(footprints, [feature.length for feature in features], budget)

    def _spar(self, evaluator: Evaluator, rng: np.random.Generator) -> MatchResult:
        sparring = self._method.sparring
        players = self._player(evaluator), sparring.opponent
        return play_match(self._game, players, sparring.games, sparring.opening, rng)
