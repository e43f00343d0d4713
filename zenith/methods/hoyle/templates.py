"""Templates: the shapes of the paper's Figure 1, fitted to a board in every way."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations, product
from operator import add

from zenith.methods.hoyle.board import Board, Cells, Point

Shape = Sequence[Point]
"""The offsets of its cells from the first of them."""

LINE_LENGTHS = (3, 4)
"""The sizes of the straight lines and the diagonals."""
SHAPES: dict[str, list[Shape]] = {
    "L": [[(0, 0), (side, 0), (0, side)] for side in (1, 2)],
    "triangle": [[(0, 0), (height, -1), (height, 1)] for height in (1, 2)],
    "square": [[(0, 0), (side, 0), (0, side), (side, side)] for side in (1, 2)],
}
"""The shapes that lie in a plane."""


def templates(board: Board) -> list[Cells]:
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
