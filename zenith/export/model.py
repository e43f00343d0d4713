"""What every export needs of a run: its theory, and its weights beside what they weigh."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith.discovery.function import EvaluationFunction, group_of, on_board
from zenith.discovery.records import PatternTable
from zenith.engine.configurations import Group
from zenith.engine.evaluator import Counted, feature_of
from zenith.engine.states.layout import Layout
from zenith.errors import RunError
from zenith.learning.linear import LinearModel
from zenith.logic.feature import Feature
from zenith.logic.rules import Clause
from zenith.logic.terms import Indicator
from zenith.runs.stored_run import StoredRun, load
from zenith.theory.module import Module
from zenith.theory.source import Source
from zenith.theory.theory import Theory

WeightArray = NDArray[np.floating]


class Column(NamedTuple):
    """A feature, or one region of its map, with its weights by view and knot."""

    name: str
    counted: Counted
    weights: WeightArray

    @property
    def feature(self) -> Feature:
        return feature_of(self.counted)


class WeightedTable(NamedTuple):
    """A pattern table, with its weights by view, entry and knot."""

    stored: PatternTable
    group: Group
    weights: WeightArray


class RecordingModule(Module):
    """A Prolog module that records what Zenith adds to a theory, so an export can add the same."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.added: list[Clause] = []
        self.tabled: list[Indicator] = []

    def add(self, clauses: Iterable[Clause]) -> None:
        self.added += (new := list(clauses))
        super().add(new)

    def table(self, predicates: Iterable[Indicator]) -> None:
        self.tabled += (new := list(predicates))
        super().table(new)


class ExportedModel:
    """The weighted sum of a run folder."""

    def __init__(self, folder: Path, run: StoredRun | None = None) -> None:
        self.folder, self.run = folder, run or load(folder)
        self.function = function = self.run.checkpoint.function
        self.role_swap = self.run.checkpoint.role_swap
        self._model = model = _require_linear(folder, function)
        self.module = RecordingModule(self.run.theory)
        self.theory = on_board(Theory(self.run.theory, self.module), self.run.checkpoint.board)
        self.is_single = model.is_single_precision
        """Whether the sum is taken in single precision."""
        precision = np.float32 if self.is_single else np.float64
        self.knots = model.knots
        self.progress = function.progress_feature(self.theory) if model.knots else None
        self.biases: WeightArray = np.array(model.biases, precision)
        weights = np.array(model.weights, precision).transpose(2, 0, 1)
        counted = function.counted(self.theory)
        self.columns: list[Column] = []
        for name in function.names:
            own = zip(counted[function.span(name)], weights[function.span(name)], strict=True)
            self.columns += (Column(name, *column) for column in own)
        self.contents = [
            self.theory.feature(c.at(c.variables), c.variables) for c in function.contents
        ]

    def tables(self, layout: Layout) -> list[WeightedTable]:
        rows, knots = self._model.tables, self.biases.shape[1]
        return [
            WeightedTable(stored, group_of(layout.board, stored), own[..., :knots])
            for stored, own in zip(self.function.tables, rows, strict=True)
        ]


def _require_linear(folder: Path, function: EvaluationFunction) -> LinearModel:
    if function.model is None:
        raise RunError(f"{folder}: the run has not finished a cycle; continue it with --resume")
    if not (linear := function.linear):
        raise RunError(
            f"{folder}: its model is a decision tree, which has no weighted sum to export;"
            " make a run with --learner linear"
        )
    return linear
