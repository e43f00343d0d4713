"""Recovering a board's geometry from its winning lines, where the drawing does not show it.

A board of three dimensions has to be drawn flat, so cells that are neighbours in the drawing may
lie in different layers. Each way of cutting the drawing into layers gives the cells coordinates,
and the best is the one whose straight lines agree most with the winning lines.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product
from operator import sub

from zenith.methods.hoyle.board import Board, Cells, Point, members
from zenith.methods.hoyle.lines import Line
from zenith.methods.hoyle.templates import LINE_LENGTHS, fitted, line_along, templates

_MOST_DIMENSIONS = 4
_LEAST_AGREEMENT = 0.5
"""Below this the winning lines are not straight in any sense, and say nothing of the geometry."""
_GAP = max(LINE_LENGTHS)
"""A distance that no template spans."""

_Run = tuple[Point, int]
"""A straight line's direction, and its number of cells."""


def with_geometry(board: Board, lines: Sequence[Line]) -> Board:
    """The board with its cells' coordinates, and with a template for every short winning line."""
    winning = {line.cells for line in lines if line.cells.bit_count() >= min(LINE_LENGTHS)}
    if (points := _best_points(board, winning)) != board.points:
        board = replace(board, coordinates=list(map(list, points)))
    short = {cells for cells in winning if cells.bit_count() in LINE_LENGTHS}
    missing = sorted(short.difference(templates(board)))
    return replace(board, extra_templates=[list(members(cells)) for cells in missing])


def _best_points(board: Board, winning: Collection[Cells]) -> list[Point]:
    """Of equals the first wins, so a board is cut only if that explains its lines better."""
    usual = _points_of_arguments(board) or board.points
    candidates = [usual, *_tilings(board), *_boxes(board.size)]
    best = max(candidates, key=lambda points: _agreement(points, winning))
    if best is usual or _agreement(best, winning) < _LEAST_AGREEMENT:
        return usual
    return _with_gaps(best, winning)


def _points_of_arguments(board: Board) -> list[Point] | None:
    """A cell of several arguments has a coordinate for each. The first runs along a drawn row."""
    columns = list(zip(*(cell for row in board.rows for cell in row), strict=True))[::-1]
    if len(columns) < 2:
        return None
    ranks = [{value: i for i, value in enumerate(dict.fromkeys(column))} for column in columns]
    numbered = ([rank[v] for v in column] for rank, column in zip(ranks, columns, strict=True))
    return list(zip(*numbered, strict=True))


def _tilings(board: Board) -> Iterator[list[Point]]:
    """The drawing cut into equal rectangles, which are the layers in reading order."""
    height, width = len(board.rows), max(map(len, board.rows))
    for high, wide in product(_divisors(height), _divisors(width)):
        yield [
            (row // high * (width // wide) + column // wide, row % high, column % wide)
            for row, column in board.points
        ]


def _boxes(size: int) -> Iterator[list[Point]]:
    """The cells in their order as a box of each shape, those of fewest dimensions first."""
    for dimensions in range(2, _MOST_DIMENSIONS + 1):
        for sides in _factorisations(size, dimensions):
            yield list(product(*map(range, sides)))


def _factorisations(number: int, count: int) -> Iterator[tuple[int, ...]]:
    for first in _divisors(number):
        if count > 1:
            yield from ((first, *rest) for rest in _factorisations(number // first, count - 1))
        elif first == number:
            yield (first,)


def _divisors(number: int) -> list[int]:
    return [each for each in range(2, number + 1) if number % each == 0]


def _agreement(points: list[Point], winning: Collection[Cells]) -> float:
    """The Jaccard index of the winning lines and the straight lines that run as any of them do."""
    grid = {point: cell for cell, point in enumerate(points)}
    straight = {cells for run in _runs(points, winning) for cells in fitted(grid, line_along(*run))}
    return len(straight.intersection(winning)) / (len(straight.union(winning)) or 1)


def _runs(points: list[Point], winning: Collection[Cells]) -> set[_Run]:
    """The direction and length of each winning line whose cells are neighbours in a row."""
    runs = set()
    for cells in winning:
        own = sorted(points[cell] for cell in members(cells))
        direction, *others = {tuple(map(sub, b, a)) for a, b in pairwise(own)}
        if not others and max(map(abs, direction)) == 1:
            runs.add((direction, len(own)))
    return runs


def _with_gaps(points: list[Point], winning: Collection[Cells]) -> list[Point]:
    """Layers that no line passes through are separate boards, and are moved apart."""
    steps = zip(*(direction for direction, _ in _runs(points, winning)), strict=True)
    scales = [1 if any(along_axis) else _GAP for along_axis in steps]
    return [tuple(x * scale for x, scale in zip(point, scales, strict=True)) for point in points]
