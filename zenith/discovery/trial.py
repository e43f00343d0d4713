"""A trial of tables: they are fitted together, and each then goes to selection as one column."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from zenith.discovery.columns import evaluation, group_of
from zenith.discovery.state import State, Table
from zenith.engine.configurations import entry_count
from zenith.engine.evaluator import Evaluator, Footprint, Values
from zenith.learning.descent import Descent
from zenith.learning.instances import Instances
from zenith.learning.linear import LinearModel
from zenith.learning.phases import choose_knots
from zenith.learning.rows import Rows, blank_rows
from zenith.learning.tabled import TabledModel


class Trial:
    """The state's tables and some new ones, which learn what its model gets wrong."""

    def __init__(self, evaluator: Evaluator, state: State, new: list[Table], views: int) -> None:
        self.tables = [*state.tables, *new]
        self._evaluator, self._views = evaluator, views
        self._state = replace(state, tables=self.tables)
        self._groups = [group_of(evaluator.layout.board, table) for table in self.tables]
        self._rows: list[Rows] = []
        self._knots: list[float] = []

    def study(self, batches: Iterable[Instances], rng: np.random.Generator) -> None:
        """The batches must not be what selection sees, or the largest tables would look best."""
        evaluate, descent = evaluation(self._evaluator, self._state), None
        for batch in batches:
            values = evaluate(batch.states)
            descent = descent or Descent(self._start(values), values)
            descent.learn(values, batch, rng)
        assert descent is not None, "there is always a batch"
        model = descent.model()
        self._rows, self._knots = model.tables, model.knots

    def footprints(self) -> list[Footprint]:
        return [group.footprint(len(self._state.contents)) for group in self._groups]

    def columns(self, instances: Instances, tables: Sequence[Table]) -> Values:
        """What each of some of the tables adds to the sum, in each state."""
        found = np.empty((len(instances.states), len(tables)), np.float32)
        for column, table in enumerate(tables):
            alone = replace(self._state, active=[], tables=[table])
            model = self._tabled(self._nothing(self._knots), [self._rows_of(table)])
            values = evaluation(self._evaluator, alone)(instances.states)
            found[:, column] = model.sums(values, instances.state_views)
        return found

    def model(self, fitted: LinearModel, tables: Sequence[Table]) -> TabledModel:
        """A model whose last columns were some tables', with each table scaled by its weights."""
        weights = np.array(fitted.weights)
        of_counts, of_tables = np.split(weights, [weights.shape[2] - len(tables)], axis=2)
        scaled = [self._rows_of(table).copy() for table in tables]
        for rows, factors in zip(scaled, np.moveaxis(of_tables, 2, 0), strict=True):
            rows[..., : weights.shape[1]] *= factors[:, None]
        return self._tabled(replace(fitted, weights=of_counts.tolist()), scaled)

    def _start(self, values: Values) -> TabledModel:
        model, base = self._state.model, len(self._state.contents) + 1
        if not isinstance(model, LinearModel):
            model = self._nothing(choose_knots(values[:, -1]) if self._state.progress else [])
        known = model.tables if isinstance(model, TabledModel) else []
        new = (blank_rows(self._views, entry_count(g, base)) for g in self._groups[len(known) :])
        return self._tabled(model, [*known, *new])

    def _nothing(self, knots: list[float]) -> LinearModel:
        zeros = np.zeros((self._views, max(len(knots), 1)))
        return LinearModel(zeros[..., None][..., :0].tolist(), zeros.tolist(), knots)

    def _tabled(self, linear: LinearModel, rows: Sequence[Rows]) -> TabledModel:
        return TabledModel.of(linear, rows, phased=self._state.progress is not None)

    def _rows_of(self, table: Table) -> Rows:
        return self._rows[self.tables.index(table)]
