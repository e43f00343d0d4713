"""What every export needs of a run: its theory, and its weights beside what they weigh."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith.discovery.function import group_of
from zenith.discovery.records import PatternTable
from zenith.engine.configurations import Group
from zenith.engine.evaluator import Counted, feature_of
from zenith.engine.states.layout import Layout
from zenith.errors import RunError
from zenith.learning.linear import LinearModel
from zenith.learning.models import Model
from zenith.logic.feature import Feature
from zenith.logic.rules import Clause
from zenith.logic.terms import Indicator
from zenith.runs.stored_run import StoredRun, load
from zenith.theory.module import Module
from zenith.theory.source import Source
from zenith.theory.theory import Theory

Weights = NDArray[np.floating]


class Column(NamedTuple):
    name: str
    counted: Counted
    weights: Weights
    """By view and knot."""

    @property
    def feature(self) -> Feature:
        return feature_of(self.counted)


class WeightedTable(NamedTuple):
    stored: PatternTable
    group: Group
    weights: Weights
    """By view, entry and knot."""


class RecordingModule(Module):
    """Remembers what Zenith adds to a theory, so that an export can add the same."""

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
        self.checkpoint = state = self.run.checkpoint
        self._model = model = _linear(folder, state.function.model)
        self.module = RecordingModule(self.run.theory)
        self.theory = Theory(self.run.theory, self.module)
        self.is_single = model.is_single_precision
        """Whether the sum is taken in single precision."""
        precision = np.float32 if self.is_single else np.float64
        self.knots = model.knots
        self.progress = state.function.progress_feature(self.theory) if model.knots else None
        self.biases: Weights = np.array(model.biases, precision)
        names = [name for name in state.function.names for _ in range(state.function.width(name))]
        counted = state.function.counted(self.theory)[: len(names)]
        weights = np.array(model.weights, precision).transpose(2, 0, 1)
        self.columns = [Column(*each) for each in zip(names, counted, weights, strict=True)]
        self.contents = [
            self.theory.feature(content.at(content.variables), content.variables)
            for content in state.function.contents
        ]

    def tables(self, layout: Layout) -> list[WeightedTable]:
        rows = self._model.tables
        knots = self.biases.shape[1]
        return [
            WeightedTable(stored, group_of(layout.board, stored), own[..., :knots])
            for stored, own in zip(self.checkpoint.function.tables, rows, strict=True)
        ]


def _linear(folder: Path, model: Model | None) -> LinearModel:
    if model is None:
        raise RunError(f"{folder}: the run has not finished a cycle; continue it with --resume")
    if not (linear := model.as_linear()):
        raise RunError(
            f"{folder}: its model is a decision tree, which has no weighted sum to export;"
            " make a run with --learner linear"
        )
    return linear
