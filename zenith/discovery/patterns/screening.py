"""Screening pattern tables: they are fitted together, and selection sees each as one column."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zenith.arrays import Values
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.context import RunContext
from zenith.discovery.function import EvaluationFunction, group_of
from zenith.discovery.records import PatternTable
from zenith.discovery.train.teachers import TrainingData
from zenith.engine.configurations import Group, entry_count
from zenith.engine.evaluator import Evaluator, Footprint
from zenith.learning.descent import Descent
from zenith.learning.instances import Instances
from zenith.learning.linear import LinearModel
from zenith.learning.phases import choose_knots
from zenith.learning.rows import Rows, blank_rows
from zenith.learning.tabled import TabledModel
from zenith.play.players import Player

_SCREENING_SHARE = 3
"""One in so many refit batches goes to screening."""


class ScreenedTables(NamedTuple):
    """The last function's tables and some new ones, fitted to what that function gets wrong."""

    evaluator: Evaluator
    function: EvaluationFunction
    """The last function, with the new tables added."""
    model: TabledModel

    def footprints(self) -> list[Footprint]:
        kinds = len(self.function.contents)
        return [group.footprint(kinds) for group in _groups(self.evaluator, self.function)]

    def columns(self, instances: Instances, tables: Sequence[PatternTable]) -> Values:
        """What each of some of the tables adds to the weighted sum, in each state."""
        found = np.empty((len(instances.states), len(tables)), np.float32)
        zero = _zero_model(len(self.model.biases), self.model.knots)
        for column, table in enumerate(tables):
            alone = replace(self.function, features=(), tables=(table,))
            model = TabledModel.of(zero, [self._rows(table)], phased=self.model.phased)
            values = alone.compiled(self.evaluator)(instances.states)
            found[:, column] = model.sums(values, instances.state_views)
        return found

    def scaled_by(self, fitted: LinearModel, tables: Sequence[PatternTable]) -> TabledModel:
        """A model with some of the tables, each scaled by the weights fitted to its column."""
        weights = np.array(fitted.weights)
        of_counts, of_tables = np.split(weights, [weights.shape[2] - len(tables)], axis=2)
        scaled = [self._rows(table).copy() for table in tables]
        for rows, factors in zip(scaled, np.moveaxis(of_tables, 2, 0), strict=True):
            rows[..., : weights.shape[1]] *= factors[:, None]
        linear = replace(fitted, weights=of_counts.tolist())
        return TabledModel.of(linear, scaled, phased=self.model.phased)

    def _rows(self, table: PatternTable) -> Rows:
        return self.model.tables[self.function.tables.index(table)]


def screen_tables(
    context: RunContext,
    before: Checkpoint,
    data: TrainingData,
    player: Player,
    rng: np.random.Generator,
) -> tuple[ScreenedTables, TrainingData]:
    """Propose tables and fit them. The data that is returned has lost the batches that this used.

    Selection must not see those batches, or the largest tables would always look best.
    """
    assert context.config.proposer, "only a configuration with a proposer has tables"
    new = context.config.proposer.propose(before, rng)
    function = replace(before.function, tables=(*before.function.tables, *new))
    evaluate, descent = function.compiled(context.evaluator), None
    used = len(data.refit_batches) // _SCREENING_SHARE
    for instances in (batch(player) for batch in data.refit_batches[:used]):
        values = evaluate(instances.states)
        descent = descent or Descent(_starting_model(context, function, values), values)
        descent.learn(values, instances, rng)
    assert descent is not None, "there is always a batch"
    screened = ScreenedTables(context.evaluator, function, descent.model())
    return screened, data._replace(refit_batches=data.refit_batches[used:])


def _starting_model(
    context: RunContext, function: EvaluationFunction, values: Values
) -> TabledModel:
    """The function's weights so far, and zeros for its new tables."""
    views, is_phased = context.perspective.views, function.progress is not None
    model = function.linear or _zero_model(views, choose_knots(values[:, -1]) if is_phased else [])
    groups = _groups(context.evaluator, function)[len(model.tables) :]
    new = (blank_rows(views, entry_count(group, len(function.contents) + 1)) for group in groups)
    return TabledModel.of(model, [*model.tables, *new], phased=is_phased)


def _zero_model(views: int, knots: list[float]) -> LinearModel:
    """A model with no features, and biases of zero."""
    zeros = np.zeros((views, max(len(knots), 1)))
    return LinearModel(zeros[..., None][..., :0].tolist(), zeros.tolist(), knots)


def _groups(evaluator: Evaluator, function: EvaluationFunction) -> list[Group]:
    return [group_of(evaluator.layout.board, table) for table in function.tables]
