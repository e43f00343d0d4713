"""Fitting a model to what was selected, and improving it by practice."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zenith.discovery.columns import evaluation
from zenith.discovery.learners import Learner
from zenith.discovery.state import State
from zenith.discovery.teachers import Lesson
from zenith.discovery.trial import Trial
from zenith.engine.evaluator import Evaluation, Evaluator
from zenith.learning.descent import Descent
from zenith.learning.instances import Instances, joined
from zenith.learning.linear import LinearModel
from zenith.play.players import Player


class Fitter(NamedTuple):
    """Each of its methods gives the state a model, and says what that was last fitted to."""

    learner: Learner
    evaluator: Evaluator
    state: State
    player: Callable[[Evaluation], Player]
    """Plays by the state's model."""

    def fit(self, lesson: Lesson) -> Instances:
        """The learner starts afresh after each round, on all the instances so far."""
        evaluate, instances = evaluation(self.evaluator, self.state), lesson.training
        self.state.model = self.learner.fit(evaluate(instances.states), instances)
        for practise in lesson.practice:
            instances = joined(instances, practise(self.player(evaluate)))
            self.state.model = self.learner.fit(evaluate(instances.states), instances)
        return instances

    def fit_tables(self, lesson: Lesson, trial: Trial, rng: np.random.Generator) -> Instances:
        """The learner only starts the model off. Each round then moves all its weights a little."""
        state, instances = self.state, lesson.training
        counts = evaluation(self.evaluator, replace(state, tables=[]))(instances.states)
        before, after = np.hsplit(counts, [counts.shape[1] - (state.progress is not None)])
        values = np.hstack([before, trial.columns(instances, state.tables), after])
        fitted = self.learner.fit(values, instances)
        assert isinstance(fitted, LinearModel), "tables add to a weighted sum"
        state.model = trial.model(fitted, state.tables)
        evaluate, descent = evaluation(self.evaluator, state), Descent(state.model, counts)
        for practise in lesson.practice:
            instances = practise(self.player(evaluate))
            descent.learn(evaluate(instances.states), instances, rng)
            state.model = descent.model()
        return instances
