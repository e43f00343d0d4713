"""The cycle: learn from play, generate features, select among them, and measure the result."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from threadpoolctl import threadpool_limits

from zenith import limits
from zenith.discovery.control import Control, Standing, decompose
from zenith.discovery.costs import Costs
from zenith.discovery.population import Breeder, Population
from zenith.discovery.selection import Learner
from zenith.discovery.state import Cycle, Entry, State
from zenith.discovery.teachers import Teacher
from zenith.discovery.transformations import Context
from zenith.engine.evaluator import Evaluator, Footprint, Values, inferences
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
_MOST_TWINS = 8


@dataclass(frozen=True)
class Sparring:
    """The games that show each cycle's strength. Nothing is learnt from them."""

    name: str
    opponent: Player
    games: int
    opening: int


@dataclass(frozen=True)
class Method:
    """The choices that a preset makes."""

    teacher: Teacher
    control: Control
    learner: Learner
    sparring: Sparring
    budget: int
    reserve: int
    counts_inferences: bool
    """Whether a feature costs its Prolog inferences, rather than its compiled operations."""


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
        return greedy_player(
            self._game, judge(self.state.model, evaluate, self._perspective), by_lot=True
        )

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
            for role in theory.roles[: self._perspective.views]:
                breeder.found(theory.goal(role))
            for goal in list(breeder.born):
                decompose(breeder, goal)
        self._method.control(breeder, pool)
        return [standing.entry for standing in pool] + breeder.born

    def _select(self, evaluator: Evaluator, training: Instances, candidates: list[Entry]) -> int:
        """Choose the active features and the reserve, and give the cost of those active."""
        method = self._method
        values = evaluator.batch(self._features(candidates))(training.states)
        classes = _classes(candidates, values)
        if not classes:
            self.state.active, self.state.pool = (
                [],
                {entry.name: 0 for entry in candidates[-method.reserve :]},
            )
            return 0
        leaders = [candidates[members[0]] for members in classes]
        if (cheapest := min(leader.cost for leader in leaders)) > method.budget:
            raise RunError(
                f"no feature fits a budget of {method.budget}: the cheapest costs {cheapest}"
            )
        values = values.take([members[0] for members in classes], axis=1)
        features = self._features(leaders)
        footprints = [self._footprint(evaluator, feature) for feature in features]
        costs = Costs(footprints, [feature.length for feature in features], method.budget)
        chosen, promise = method.learner.select(values, training, costs)
        ranking = np.argsort(-promise, kind="stable").tolist()
        reserve = [i for i in ranking if i not in chosen][: method.reserve]
        self.state.active = [leaders[i].name for i in chosen]
        self.state.pool = {
            candidates[member].name: rank
            for rank, i in enumerate(chosen + reserve)
            for member in classes[i][:_MOST_TWINS]
        }
        return costs.total(np.isin(np.arange(len(classes)), chosen))

    def _spar(self, evaluator: Evaluator, rng: np.random.Generator) -> MatchResult:
        sparring = self._method.sparring
        players = self._player(evaluator), sparring.opponent
        return play_match(self._game, players, sparring.games, sparring.opening, rng)


def _classes(candidates: list[Entry], values: Values) -> list[list[int]]:
    """The candidates that vary, grouped by equal values. Each group begins with its cheapest."""
    prints = np.random.default_rng(0).integers(1, 2**62, len(values))
    hashes = np.zeros(len(candidates), np.int64)
    for start in range(0, len(values), 4096):
        hashes += prints[start : start + 4096] @ values[start : start + 4096].astype(np.int64)
    groups = defaultdict(list)
    for column in np.flatnonzero(np.ptp(values, axis=0) > 0).tolist() if len(values) else ():
        groups[hashes[column]].append(column)
    for members in groups.values():
        # Costs within a tenth of each other differ by accident, and brevity matters more.
        bar = 1.1 * min(candidates[i].cost for i in members)
        members.sort(key=lambda i: (candidates[i].cost > bar, len(candidates[i].formula)))
    return list(groups.values())
