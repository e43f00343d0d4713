"""The groups of cells that a table might cover: linked by the rules, or shapes on the board."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from zenith.arrays import Integers
from zenith.engine.configurations import Group, orbit
from zenith.engine.states.layout import Layout
from zenith.logic.formulas import calls
from zenith.logic.terms import Term, Var, indicator, skeleton, variables


class Fact(NamedTuple):
    """An answer of a link: the lanes of its cells, and its other arguments."""

    lanes: tuple[int, ...]
    others: tuple[Term, ...]


class Link(NamedTuple):
    """A static relation by which the rules lead from one cell to others."""

    goal: Term
    cells: list[tuple[Var, ...]]
    """The goal's variables for each cell that it relates."""
    facts: list[Fact]


def find_links(layout: Layout) -> list[Link]:
    """Each static predicate over two cells or more that a clause about the state calls."""
    rules = layout.theory.rules
    bodies = (c.body for clauses in rules.clauses.values() for c in clauses)
    goals = (goal for body in bodies if not rules.is_static(body) for goal in calls(body))
    static = {indicator(goal) for goal in goals if rules.defines(goal) and rules.is_static(goal)}
    return [link for name in sorted(static) for link in _link(layout, skeleton(name))]


def _link(layout: Layout, goal: Term) -> Iterator[Link]:
    board, theory, own = layout.board, layout.theory, variables(goal)
    axes = len(board.axes)
    if not axes or len(own) < 2 * axes or not theory.modes.is_relation(goal):
        return
    answers = list(dict.fromkeys(theory.answers(goal) or ()))
    cells = board.cell_positions(board.kinds(list(zip(*answers, strict=True))))
    if len(cells) >= 2:
        others = [i for i in range(len(own)) if not any(i in cell for cell in cells)]
        facts = [
            Fact(
                tuple(board.lane(tuple(answer[i] for i in cell)) for cell in cells),
                tuple(answer[i] for i in others),
            )
            for answer in answers
        ]
        yield Link(goal, [tuple(own[i] for i in cell) for cell in cells], facts)


Cells = frozenset[int]
"""A set of cells, by their lanes."""
_FEWEST = 3
_SIZES = 3
"""How many sizes of rectangle are tried, from the largest down."""


def linked(link: Link, most: int) -> list[Cells]:
    """Groups from a link: the cells of each fact, and a cell with those that it is linked to."""
    sorts: list[dict[object, set[int]]] = [defaultdict(set) for _ in range(3)]
    for lanes, others in link.facts:
        for sort, key in zip(sorts, (lanes, (lanes[0], others), lanes[0]), strict=True):
            sort[key].update(lanes)
    return [cells for sort in sorts for cells in _largest(map(frozenset, sort.values()), most)]


def lines(grid: Integers, most: int) -> list[Cells]:
    """The rows, columns and diagonals of a grid of lanes, or the stretches of those too long."""
    offsets = range(1 - len(grid), grid.shape[1])
    diagonals = (each.diagonal(offset) for each in (grid, grid[::-1]) for offset in offsets)
    stretches = (
        line[start : start + most]
        for line in (*grid, *grid.T, *diagonals)
        for start in range(len(line))
    )
    return _largest(map(_cells, stretches), most)


def rectangles(grid: Integers, most: int) -> Iterator[Cells]:
    rows, columns = grid.shape
    shapes = [(h, w) for h in range(2, rows + 1) for w in range(2, columns + 1) if h * w <= most]
    sizes = sorted({h * w for h, w in shapes})[-_SIZES:]
    for h, w in (shape for shape in shapes if shape[0] * shape[1] in sizes):
        for top, left in product(range(rows - h + 1), range(columns - w + 1)):
            yield _cells(grid[top : top + h, left : left + w])


def around(grid: Integers, lanes: Iterable[int], most: int) -> Iterator[Cells]:
    """For each cell, all that lie within as many steps of it as there is room for."""
    for lane in lanes:
        steps = _steps(grid, lane)
        balls = (_cells(grid[steps <= radius]) for radius in range(most))
        yield from _largest(balls, most)


def extended(
    grid: Integers, group: Group, symmetries: Sequence[Integers], most: int
) -> Iterator[Cells]:
    """Each way to add a neighbouring cell to a group. A symmetric group stays symmetric."""
    own = frozenset(group.lanes)
    beside = {lane for each in own for lane in _cells(grid[_steps(grid, each) == 1])} - own
    for lane in sorted(beside):
        images = map(frozenset, orbit((*group.lanes, lane), symmetries))
        if len(grown := own.union(*(image for image in images if image > own))) <= most:
            yield grown


def distinct(found: Iterable[Cells], symmetries: Sequence[Integers]) -> list[Group]:
    """One group for each class of groups that the symmetries turn into one another."""
    groups: list[Group] = []
    seen: set[Cells] = set()
    for cells in found:
        if len(cells) >= _FEWEST and cells not in seen:
            groups.append(Group.of(sorted(cells), symmetries))
            seen.update(map(frozenset, groups[-1].images))
    return groups


def _cells(lanes: Integers) -> Cells:
    """The cells among some places of a grid, which has -1 where it has no cell."""
    return frozenset(lanes[lanes >= 0].tolist())


def _steps(grid: Integers, lane: int) -> Integers:
    place = np.argwhere(grid == lane)[0]
    steps: Integers = np.abs(np.indices(grid.shape) - place[:, None, None]).sum(axis=0)
    return steps


def _largest(found: Iterable[Cells], most: int) -> list[Cells]:
    """The groups that fit a table, and are not within a larger group that fits."""
    kept: list[Cells] = []
    holding: dict[int, list[Cells]] = defaultdict(list)
    fitting = dict.fromkeys(cells for cells in found if _FEWEST <= len(cells) <= most)
    for cells in sorted(fitting, key=len, reverse=True):
        if not any(cells < other for other in holding[min(cells)]):
            kept.append(cells)
            for lane in cells:
                holding[lane].append(cells)
    return kept
