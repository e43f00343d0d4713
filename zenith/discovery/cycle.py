"""The cycle: learn from play, generate features, select among them, and measure the result."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np
from threadpoolctl import threadpool_limits

from zenith import limits
from zenith.discovery.columns import columns
from zenith.discovery.control import Standing
from zenith.discovery.method import Method
from zenith.discovery.population import Breeder, Population
from zenith.discovery.selection import Selector
from zenith.discovery.state import Cycle, Entry, State
from zenith.discovery.teachers import Lesson
from zenith.discovery.transformations import Context
from zenith.discovery.twins import twins_in
from zenith.engine.evaluator import Counted, Evaluation, Evaluator, Footprint, inferences
from zenith.engine.game import Game
from zenith.engine.perspective import Perspective
from zenith.learning.accuracy import accuracy
from zenith.learning.instances import Instances, Pairs, joined
from zenith.learning.models import judge
from zenith.logic.feature import Feature
from zenith.play.games import survey
from zenith.play.match import MatchResult, play_match
from zenith.play.players import Player, greedy_player, random_player

_COST_SAMPLE = 16
_TRIAL_OPENING = 4
_MOST_SLIP = 0.05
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
        selector = Selector(
            method, self._population, evaluator, partial(self._footprint, evaluator)
        )
        with threadpool_limits(1):
            announce("playing")
            before, incumbent = replace(state), self._player(self._evaluation(evaluator))
            lesson = method.teacher(incumbent, state, rng)
            announce("generating")
            candidates = self._generate(evaluator, lesson.training, number)
            announce("selecting")
            cost = selector.select(state, candidates, lesson.training)
            announce("fitting")
            evaluate = self._evaluation(evaluator)
            instances = self._fit(evaluate, lesson)
            announce("measuring")
            result = self._spar(evaluate, rng)
            if before.active and self._falls_short(self._player(evaluate), result, incumbent, rng):
                state.active, state.maps, state.model = before.active, before.maps, before.model
                cost, evaluate = state.cycles[-1].cost, self._evaluation(evaluator)
                result = self._spar(evaluate, rng)
            seen, unseen = self._accuracies(evaluate, instances, lesson.held_out, rng)
        sizes = len(instances), len(state.features), len(state.active), cost
        results = method.sparring.name, result.wins, result.draws, result.losses
        varied, retained = len(instances.pairs()) > 0, state.model is before.model
        state.cycles.append(Cycle(number, *sizes, seen, unseen, *results, varied, retained))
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
        """The candidates: the pool and its new descendants."""
        theory, state = self._game.theory, self.state
        pool = [
            Standing(self._population.by_name[name], rank, name in state.active)
            for name, rank in state.pool.items()
        ]
        # The first of some twins stands for them all, which saves compiling most of the pool.
        leaders = [self._population.by_name[name] for name in twins_in(state.pool)]
        for feature in self._features(leaders):
            evaluator.compile(feature)

        def cost(feature: Feature) -> int:
            evaluator.compile(feature, _ALLOWANCE if number > 1 else limits.COMPILE_WORK)
            return sum(self._footprint(evaluator, feature).values())

        # A few games' states would make many a value look invariant by chance.
        evidence = np.vstack([training.states, self._survey])
        context = Context(theory, lambda feature: evaluator.bindings(feature, evidence))
        breeder = Breeder(self._population, self._method.repertoire, context, cost, number)
        self._method.control(breeder, pool)
        candidates = leaders + breeder.born
        return [e for e in candidates if e.cost <= self._method.ceiling] or candidates

    def _fit(self, evaluate: Evaluation, lesson: Lesson) -> Instances:
        """Give the state a model of its active features, and say what that was fitted to."""
        learner, instances = self._method.learner, lesson.training
        self.state.model = learner.fit(evaluate(instances.states), instances)
        for practise in lesson.practice:
            instances = joined(instances, practise(self._player(evaluate)))
            self.state.model = learner.fit(evaluate(instances.states), instances)
        return instances

    def _falls_short(
        self, challenger: Player, sparred: MatchResult, incumbent: Player, rng: np.random.Generator
    ) -> bool:
        """A closer fit can still play worse: against the last model, or against all the others."""
        if not (games := self._method.trial_games):
            return False
        if sparred.score < self.state.cycles[-1].score - _MOST_SLIP:
            return True
        trial = play_match(self._game, (challenger, incumbent), games, _TRIAL_OPENING, rng)
        return trial.score < 1 / max(len(self._game.theory.roles), 2)

    def _accuracies(
        self, evaluate: Evaluation, seen: Instances, unseen: Pairs, rng: np.random.Generator
    ) -> tuple[float, float]:
        model = self.state.model
        assert model is not None, "a model is fitted before it is measured"
        own = self._method.learner.accuracy(model, evaluate(seen.states), seen, rng)
        return own, accuracy(model, evaluate(unseen.states), unseen)

    def _spar(self, evaluate: Evaluation, rng: np.random.Generator) -> MatchResult:
        sparring = self._method.sparring
        players = self._player(evaluate), sparring.opponent
        return play_match(self._game, players, sparring.games, sparring.opening, rng)
