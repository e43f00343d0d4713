"""Templates, and the board geometry to which they are fitted, recovered from the winning lines.

A board of three dimensions has to be drawn flat, so cells that are neighbours in the drawing may
lie in different layers. Each way of cutting the drawing into layers gives the cells coordinates,
and the best is the one whose straight lines agree most with the winning lines.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, permutations, product
from operator import add, sub

from zenith.methods.hoyle.board import Cells, HoyleBoard, Point, members
from zenith.methods.hoyle.plans import WinningLine

Shape = Sequence[Point]
"""The offsets of a shape's cells from its first cell."""

LINE_LENGTHS = (3, 4)
"""The sizes of the straight lines and the diagonals."""
SHAPES: dict[str, list[Shape]] = {
    "L": [[(0, 0), (side, 0), (0, side)] for side in (1, 2)],
    "triangle": [[(0, 0), (height, -1), (height, 1)] for height in (1, 2)],
    "square": [[(0, 0), (side, 0), (0, side), (side, side)] for side in (1, 2)],
}
"""The planar shapes of the paper's Figure 1."""


def templates(board: HoyleBoard) -> list[Cells]:
    """The paper's templates: each shape and short line, fitted to the board in every way."""
    axes = len(board.points[0])
    turned = (each for sizes in SHAPES.values() for shape in sizes for each in _turned(shape, axes))
    found = {cells for shape in (*_lines(axes), *turned) for cells in fitted(board.grid, shape)}
    return sorted(found.union(sum(1 << cell for cell in each) for each in board.extra_templates))


def fitted(grid: Mapping[Point, int], shape: Shape) -> Iterator[Cells]:
    """The cells that a shape covers, at each place where it lies wholly on the board."""
    for origin in grid:
        points = [tuple(map(add, origin, offset)) for offset in shape]
        if all(point in grid for point in points):
            yield sum(1 << grid[point] for point in points)


def line_along(direction: Point, length: int) -> Shape:
    return [tuple(i * step for step in direction) for i in range(length)]


def _lines(axes: int) -> Iterator[Shape]:
    """The straight lines and the diagonals, including those that pass through layers."""
    for direction in product((-1, 0, 1), repeat=axes):
        if direction > (0,) * axes:  # The opposite direction gives the same lines.
            yield from (line_along(direction, length) for length in LINE_LENGTHS)


def _turned(shape: Shape, axes: int) -> Iterator[Shape]:
    """A shape in every orientation, in the plane of every two axes."""
    for plane, (down, right) in product(permutations(range(axes), 2), product((1, -1), repeat=2)):
        offsets = (dict(zip(plane, (down * y, right * x), strict=True)) for y, x in shape)
        yield [tuple(offset.get(axis, 0) for axis in range(axes)) for offset in offsets]


_MOST_DIMENSIONS = 4
_LEAST_AGREEMENT = 0.5
"""The least Jaccard index at which the winning lines are taken to reveal the geometry."""
_GAP = max(LINE_LENGTHS)
"""A distance that no template spans."""

_Run = tuple[Point, int]
"""A straight line's direction, and its number of cells."""


def with_geometry(board: HoyleBoard, lines: Sequence[WinningLine]) -> HoyleBoard:
    """The board with its cells' coordinates, and with a template for every short winning line."""
    winning = {line.cells for line in lines if line.cells.bit_count() >= min(LINE_LENGTHS)}
    if (points := _best_points(board, winning)) != board.points:
        board = replace(board, coordinates=list(map(list, points)))
    short = {cells for cells in winning if cells.bit_count() in LINE_LENGTHS}
    missing = sorted(short.difference(templates(board)))
    return replace(board, extra_templates=[list(members(cells)) for cells in missing])


def _best_points(board: HoyleBoard, winning: Collection[Cells]) -> list[Point]:
    """The coordinates under which most winning lines are straight. Ties go to the uncut board."""
    usual = _points_of_arguments(board) or board.points
    candidates = [usual, *_tilings(board), *_boxes(board.size)]
    best = max(candidates, key=lambda points: _agreement(points, winning))
    if best is usual or _agreement(best, winning) < _LEAST_AGREEMENT:
        return usual
    return _with_gaps(best, winning)


def _points_of_arguments(board: HoyleBoard) -> list[Point] | None:
    """A cell of several arguments has a coordinate for each. The first runs along a drawn row."""
    columns = list(zip(*(cell for row in board.rows for cell in row), strict=True))[::-1]
    if len(columns) < 2:
        return None
    ranks = [{value: i for i, value in enumerate(dict.fromkeys(column))} for column in columns]
    numbered = ([rank[v] for v in column] for rank, column in zip(ranks, columns, strict=True))
    return list(zip(*numbered, strict=True))


def _tilings(board: HoyleBoard) -> Iterator[list[Point]]:
    """The drawing cut into equal rectangles, which are the layers in reading order."""
    height, width = len(board.rows), max(map(len, board.rows))
    for high, wide in product(_divisors(height), _divisors(width)):
        yield [
            (row // high * (width // wide) + column // wide, row % high, column % wide)
            for row, column in board.points
        ]


def _boxes(size: int) -> Iterator[list[Point]]:
    """The cells, in order, arranged as a box of each shape. Fewer dimensions come first."""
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
