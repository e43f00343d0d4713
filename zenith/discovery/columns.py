"""A model's columns: what is counted for each of its weights, and how that is stored."""

from collections.abc import Iterator, Sequence

from zenith.discovery.state import Map, State
from zenith.engine.board import Cell
from zenith.engine.evaluator import Counted
from zenith.engine.layout import Layout
from zenith.engine.parts import Part
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.terms import Var, arguments
from zenith.theory.theory import Theory

_LONGEST_ROW = 16


def columns(theory: Theory, state: State) -> list[Counted]:
    """Each active feature or else its parts, and last any measure of progress."""
    found: list[Counted] = []
    for entry in state.active_features():
        feature = theory.feature(entry.formula, entry.variables)
        found += (
            _parts(theory, feature, state.maps[entry.name])
            if entry.name in state.maps
            else [feature]
        )
    progress = measure(theory, state)
    return [*found, progress] if progress else found


def measure(theory: Theory, state: State) -> Feature | None:
    """The feature that measures progress, if there is one."""
    stored = state.progress
    return None if stored is None else theory.feature(stored.formula, stored.variables)


def map_of(parts: Sequence[Part]) -> Map:
    return Map([variable.name for variable in parts[0].cell], [_texts(p.region) for p in parts])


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


def _texts(cells: Sequence[Cell]) -> list[list[str]]:
    return [list(map(write, cell)) for cell in cells]


def _parts(theory: Theory, feature: Feature, stored: Map) -> Iterator[Part]:
    values = {value for fluent in theory.fluents for value in arguments(fluent)}
    terms, cell = {write(value): value for value in values}, tuple(map(Var, stored.variables))
    for region in stored.regions:
        yield Part(feature, cell, tuple(tuple(terms[text] for text in each) for each in region))
