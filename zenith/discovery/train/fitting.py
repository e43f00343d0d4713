"""Fitting weights to the selected features, and refitting them to the new player's own games."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zenith.discovery.context import RunContext
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.patterns.screening import ScreenedTables
from zenith.discovery.train.teachers import TrainingData
from zenith.learning.descent import Descent
from zenith.learning.instances import Instances, joined


class Fit(NamedTuple):
    function: EvaluationFunction
    instances: Instances
    """Those to which the weights were last fitted."""


def fit(
    context: RunContext,
    function: EvaluationFunction,
    tables: ScreenedTables | None,
    data: TrainingData,
    rng: np.random.Generator,
) -> Fit:
    if tables is None:
        return _fit_from_scratch(context, function, data)
    return _fit_by_descent(context, function, tables, data, rng)


def _fit_from_scratch(context: RunContext, function: EvaluationFunction, data: TrainingData) -> Fit:
    """The learner starts afresh after each refit batch, on all the instances so far."""
    learner, instances = context.config.learner, data.training
    evaluate = function.compiled(context.evaluator)
    model = learner.fit(evaluate(instances.states), instances)
    for batch in data.refit_batches:
        instances = joined(instances, batch(context.model_player(model, evaluate)))
        model = learner.fit(evaluate(instances.states), instances)
    return Fit(replace(function, model=model), instances)


def _fit_by_descent(
    context: RunContext,
    function: EvaluationFunction,
    tables: ScreenedTables,
    data: TrainingData,
    rng: np.random.Generator,
) -> Fit:
    """The learner weighs each table as a whole. AdaGrad then moves every weight, batch by batch."""
    instances = data.training
    counts = replace(function, tables=()).compiled(context.evaluator)(instances.states)
    values = function.with_table_columns(counts, tables.columns(instances, function.tables))
    linear = context.config.learner.fit(values, instances).as_linear()
    assert linear is not None, "tables add to a weighted sum"
    model = tables.scaled_by(linear, function.tables)
    evaluate, descent = function.compiled(context.evaluator), Descent(model, counts)
    for batch in data.refit_batches:
        instances = batch(context.model_player(model, evaluate))
        descent.learn(evaluate(instances.states), instances, rng)
        model = descent.model()
    return Fit(replace(function, model=model), instances)
