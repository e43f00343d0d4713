"""Templates follow a board's true geometry, however the board is drawn."""

from itertools import product

import numpy as np
import pytest

from tests.methods.hoyle.situations import WIN, lines, rules
from tests.support import game
from zenith.methods.hoyle.board import HoyleBoard, members
from zenith.methods.hoyle.geometry import templates, with_geometry
from zenith.methods.hoyle.learner import Hoyle
from zenith.methods.hoyle.plans import WinningLine


def straight_lines(shape, length, moving=None):
    """The lines of a box, as sets of points. `moving` limits the axes along which they run."""
    steps = [(-1, 0, 1) if moving is None or a in moving else (0,) for a in range(len(shape))]
    points = set(np.ndindex(shape))
    runs = (
        frozenset(tuple(start[a] + i * step for a, step in enumerate(way)) for i in range(length))
        for start, way in product(points, filter(any, product(*steps)))
    )
    return {run for run in runs if run <= points}


def fitted_to(rows, winning, names=lambda point: [str(point)]):
    """The board that is drawn as some rows of points, and its templates as sets of points."""
    points = [point for row in rows for point in row]
    bits = list(range(2 * len(points)))
    cells = [list(map(names, row)) for row in rows]
    board = HoyleBoard(cells, ["x", "o"], ["X", "O"], list(map(str, bits)), [bits])
    masks = (sum(1 << points.index(point) for point in line) for line in winning)
    board = with_geometry(board, [WinningLine(mask, 0, 0) for mask in masks])
    return board, {frozenset(points[cell] for cell in members(each)) for each in templates(board)}


def drawn(shape, across):
    """The layers of a box as rows of points, with so many layers side by side."""
    layers, height, width = shape
    return [
        [(layer, y, x) for layer in range(first, first + across) for x in range(width)]
        for first in range(0, layers, across)
        for y in range(height)
    ]


def is_compact(template):
    """Whether it is a line of neighbours, or lies within three by three cells of one plane."""
    points = np.array(sorted(template))
    steps, spans = np.unique(np.diff(points, axis=0), axis=0), np.ptp(points, axis=0)
    is_line = len(steps) == 1 and np.abs(steps).max() == 1
    return is_line or (spans.max() <= 2 and np.count_nonzero(spans) == 2)


@pytest.mark.parametrize(
    ("shape", "length", "across"),
    [
        ((4, 4, 4), 4, 4),
        ((4, 4, 4), 4, 1),
        ((4, 4, 4), 4, 2),
        ((3, 3, 3), 3, 3),
        ((3, 4, 5), 3, 3),
        ((2, 3, 4), 3, 2),
    ],
)
def test_no_template_crosses_a_seam_and_every_line_is_one(shape, length, across):
    winning = straight_lines(shape, length)
    board, found = fitted_to(drawn(shape, across), winning)
    assert (winning <= found, board.extra_templates) == (True, [])
    assert all(map(is_compact, found))


def test_a_board_of_four_dimensions_has_all_its_lines():
    rows = [[(a, b, c, d) for c, d in np.ndindex(3, 3)] for a, b in np.ndindex(3, 3)]
    board, found = fitted_to(rows, winning := straight_lines((3,) * 4, 3))
    assert (len(winning), winning <= found, board.extra_templates) == (272, True, [])


def test_boards_that_no_line_joins_share_no_template():
    _, found = fitted_to(drawn((3, 3, 3), 3), straight_lines((3, 3, 3), 3, moving=(1, 2)))
    assert len(found) == 3 * len(templates(rules(WIN).board))
    assert all(len({layer for layer, _, _ in each}) == 1 for each in found)


def test_the_arguments_of_cells_are_coordinates_even_without_lines():
    rows = drawn((3, 3, 3), 1)
    _, found = fitted_to(rows, [], names=lambda point: list(map(str, point[::-1])))
    assert found == fitted_to(rows, straight_lines((3, 3, 3), 3))[1]


def test_a_cylinder_is_not_cut_and_its_lines_round_the_back_are_templates():
    rows = [[(y, x) for x in range(6)] for y in range(4)]
    winning = {frozenset((y, x % 6) for y, x in line) for line in straight_lines((4, 9), 4)}
    board, found = fitted_to(rows, winning)
    assert (board.coordinates, len(board.extra_templates), winning <= found) == ([], 18, True)


@pytest.mark.parametrize("name", [WIN, "connect_four", "breakthrough"])
def test_a_flat_board_stays_as_it_is_drawn(name):
    assert with_geometry(rules(name).board, lines(name)) == rules(name).board


@pytest.mark.long
def test_qubic_has_its_76_lines_as_templates_and_keeps_them_when_stored():
    hoyle = Hoyle.new(game("qubic"), {"expert": ["random"]}, pytest.fail)
    board, winning = Hoyle.from_data(hoyle.to_data()).board, {each.cells for each in hoyle.lines}
    points = [tuple(map(ord, name)) for row in board.rows for (name,) in row]
    found = templates(board)
    assert (len(winning), winning <= set(found), len(found)) == (76, True, 1560)
    assert all(is_compact([points[cell] for cell in members(each)]) for each in found)
    assert [line.bit_count() for line in board.drawn_lines] == [4] * 48
