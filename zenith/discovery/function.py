"""The evaluation function: its features, maps, tables, phase and weights, as one value."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from zenith.arrays import Bitboards, Values
from zenith.discovery.records import (
    CellContent,
    FeatureRecord,
    PatternTable,
    ProgressMeasure,
    WeightMap,
)
from zenith.engine.configurations import Group, Lookup
from zenith.engine.evaluator import Counted, Evaluation, Evaluator
from zenith.engine.frontend.parts import Part
from zenith.engine.relations.board import Board, Cell
from zenith.engine.states.layout import Layout, usual_board
from zenith.learning.linear import LinearModel
from zenith.learning.models import Model
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, arguments
from zenith.theory.theory import Theory

_LONGEST_ROW = 16


@dataclass(frozen=True)
class EvaluationFunction:
    """What a cycle selects and fits. This class alone knows the order of the model's columns.

    Each feature has one column, or one for each region of its map. Each copy of each table has the
    next columns, and any measure of progress has the last.
    """

    features: tuple[FeatureRecord, ...] = ()
    """The active features, the most important first."""
    maps: Mapping[str, WeightMap] = field(default_factory=dict)
    """The maps of the features that have one, by name."""
    tables: tuple[PatternTable, ...] = ()
    contents: tuple[CellContent, ...] = ()
    """What the tables tell apart in a cell, besides its holding none of these."""
    progress: ProgressMeasure | None = None
    model: Model | None = None
    """The weights, or a decision tree. It is None until the function has been fitted."""

    @property
    def names(self) -> list[str]:
        return [record.name for record in self.features]

    @property
    def linear(self) -> LinearModel | None:
        """The model, if it is a weighted sum."""
        return self.model.as_linear() if self.model else None

    def table(self, name: str | None) -> PatternTable | None:
        return next((table for table in self.tables if table.name == name), None)

    def width(self, name: str) -> int:
        """How many columns a feature has."""
        return len(self.maps[name].regions) if name in self.maps else 1

    def span(self, name: str) -> slice:
        """The columns of a feature."""
        first = sum(map(self.width, self.names[: self.names.index(name)]))
        return slice(first, first + self.width(name))

    def counted(self, theory: Theory) -> list[Counted]:
        """What is counted for the columns of the features and of any measure of progress."""
        found: list[Counted] = []
        for record in self.features:
            feature = theory.feature(record.formula, record.variables)
            regions = self.maps.get(record.name)
            found += _parts(theory, feature, regions) if regions else [feature]
        progress = self.progress_feature(theory)
        return [*found, progress] if progress else found

    def progress_feature(self, theory: Theory) -> Feature | None:
        measure = self.progress
        return theory.feature(measure.formula, measure.variables) if measure else None

    def lookup(self, layout: Layout) -> Lookup:
        """Finds the entry that each copy of each table selects."""
        kinds = [layout.theory.feature(c.at(c.variables), c.variables) for c in self.contents]
        return Lookup(layout, kinds, [group_of(layout.board, table) for table in self.tables])

    def compiled(self, evaluator: Evaluator) -> Evaluation:
        """A function from states to the values of all the columns."""
        counted = self.counted(evaluator.layout.theory)
        count = evaluator.batch(counted)
        if not self.tables:
            return count
        entries, first = self.lookup(evaluator.layout), len(counted) - (self.progress is not None)

        def evaluate(states: Bitboards) -> Values:
            counts = count(states)
            values = np.empty((len(states), len(counted) + entries.columns), np.float32)
            values[:, :first], values[:, first + entries.columns :] = np.hsplit(counts, [first])
            entries.fill(states, values, first)
            return values

        return evaluate

    def with_table_columns(self, counts: Values, of_tables: Values) -> Values:
        """The values of `counted`, with the tables' columns put in their place."""
        before, after = np.hsplit(counts, [counts.shape[1] - (self.progress is not None)])
        return np.hstack([before, of_tables, after])


def group_of(board: Board, table: PatternTable) -> Group:
    lanes = lanes_by_text(board)
    return Group(tuple(tuple(lanes[tuple(cell)] for cell in image) for image in table.images))


def images_of(board: Board, group: Group) -> list[list[list[str]]]:
    return [_texts(list(map(board.cell, image))) for image in group.images]


def lanes_by_text(board: Board) -> dict[tuple[str, ...], int]:
    return {tuple(map(write, board.cell(lane))): lane for lane in range(board.size)}


def map_of(parts: Sequence[Part]) -> WeightMap:
    return WeightMap(
        [variable.name for variable in parts[0].cell], [_texts(p.region) for p in parts]
    )


def board_rows(layout: Layout) -> list[list[list[str]]]:
    """The cells as the theory lays them out, or else along the first axis."""
    board, declared = layout.board, layout.theory.board()
    if not board.axes:
        return []
    if board.axes == [[cell for row in declared for cell in row]]:
        return [_texts([(cell,) for cell in row]) for row in declared]
    cells, length = _texts(list(map(board.cell, range(board.size)))), len(board.axes[0])
    length = length if length <= _LONGEST_ROW else _LONGEST_ROW // 2
    return [cells[start : start + length] for start in range(0, len(cells), length)]


def on_board(theory: Theory, rows: Sequence[Sequence[Sequence[str]]]) -> Theory:
    """The theory, tied to the board of some stored `board_rows`, whatever today's choice would be.

    A run's maps and tables name that board's cells.
    """
    cells, terms = [cell for row in rows for cell in row], _terms_by_text(theory)
    axes = [list(dict.fromkeys(map(terms.get, column))) for column in zip(*cells, strict=True)]
    if axes != usual_board(theory).axes and all(None not in axis for axis in axes):
        theory.axes = tuple(tuple(term for term in axis if term is not None) for axis in axes)
    return theory


def _terms_by_text(theory: Theory) -> dict[str, Term]:
    values = {value for fluent in theory.fluents for value in arguments(fluent)}
    values.update(*theory.board())  # No fluent need name a cell such as a wall.
    return {write(value): value for value in values}


def _texts(cells: Sequence[Cell]) -> list[list[str]]:
    return [list(map(write, cell)) for cell in cells]


def _parts(theory: Theory, feature: Feature, stored: WeightMap) -> Iterator[Part]:
    terms, cell = _terms_by_text(theory), tuple(map(Var, stored.variables))
    for region in stored.regions:
        yield Part(feature, cell, tuple(tuple(terms[text] for text in each) for each in region))
