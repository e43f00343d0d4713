"""The board: which bit of a bitboard, called a lane, each cell occupies.

The choice changes only speed. Where the rules relate cells a fixed number of lanes apart, one
shift follows that relation for every cell at once.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cache

from zenith import limits
from zenith.logic.terms import Indicator, Term, arguments, indicator

PLAIN = -1
"""The kind of a column whose values are not coordinates. Other kinds are the axes, from 0."""
Cell = tuple[Term, ...]
"""A value on each axis."""
_SPARSE = 3
_LONGEST_COUNTER = 128


class Board:
    """A box of cells. A cell that takes several arguments has an axis for each."""

    def __init__(self, axes: Sequence[Sequence[Term]]) -> None:
        self.axes = axes
        self.coordinates = [{value: i for i, value in enumerate(values)} for values in axes]
        self.strides = [math.prod(map(len, axes[:axis])) for axis in range(len(axes))]
        self.size = math.prod(map(len, axes))
        self.width = -(-self.size // 64)
        self.lanes = (1 << self.size) - 1
        self.at = [
            [self._where(axis, {i}) for i in range(len(values))] for axis, values in enumerate(axes)
        ]
        """For each axis and coordinate, the lanes that have it."""
        self.room = cache(self._room)

    def coordinate(self, lane: int, axis: int) -> int:
        return lane // self.strides[axis] % len(self.axes[axis])

    def cell(self, lane: int) -> Cell:
        return tuple(values[self.coordinate(lane, axis)] for axis, values in enumerate(self.axes))

    def lane(self, cell: Cell) -> int:
        places = zip(self.coordinates, cell, self.strides, strict=True)
        return sum(coordinates[value] * stride for coordinates, value, stride in places)

    def representatives(self, present: Collection[int]) -> int:
        """One lane for each combination of coordinates on the given axes."""
        lanes = self.lanes
        for axis, at in enumerate(self.at):
            if axis not in present:
                lanes &= at[0]
        return lanes

    def kinds(self, domains: Sequence[Collection[Term]]) -> tuple[int, ...]:
        """The kind of each argument of a fluent, from the values that it takes."""
        fitting = {
            position: axes
            for position, domain in enumerate(map(set, domains))
            if (axes := [a for a, known in enumerate(self.coordinates) if known.keys() >= domain])
        }
        surplus = self._surplus({position: len(set(domains[position])) for position in fitting})
        kinds: list[int] = []
        for position in range(len(domains)):
            options = () if position in surplus else fitting.get(position, ())
            kinds.append(min(options, key=kinds.count, default=PLAIN))
        return tuple(kinds)

    def cell_positions(self, kinds: Sequence[int]) -> list[tuple[int, ...]]:
        """The positions of each cell's coordinates. The nth on each axis make the nth cell."""
        axes = range(len(self.axes))
        on_axes = ([i for i, kind in enumerate(kinds) if kind == axis] for axis in axes)
        return list(zip(*on_axes, strict=False))

    def evident_kind(self, values: Collection[Term]) -> int:
        """The axis of values that can only be cells. Numbers wait until they meet a fluent."""
        if len(self.axes) != 1:
            return PLAIN
        cells = self.coordinates[0]
        return 0 if any(v in cells and not isinstance(v, int) for v in values) else PLAIN

    def _surplus(self, widths: Mapping[int, int]) -> list[int]:
        """The arguments that fit an axis only by chance, given how many values each takes.

        In `owns(Player, X, Y)` the players may be 1 and 2, which are coordinates too. Arguments
        that are left over from whole cells are not coordinates if they take the fewest values.
        """
        if len(widths) <= len(self.axes):
            return []
        narrowest, spare = sorted(widths, key=widths.__getitem__), len(widths) % len(self.axes)
        return [each for each in narrowest[:spare] if widths[each] < widths[narrowest[spare]]]

    def _room(self, axis: int, steps: int) -> int:
        """The lanes that stay on the board when moved along an axis."""
        return self._where(axis, range(-steps, len(self.axes[axis]) - steps))

    def _where(self, axis: int, coordinates: Collection[int]) -> int:
        return sum(1 << i for i in range(self.size) if self.coordinate(i, axis) in coordinates)


def families(fluents: Sequence[Term]) -> dict[Indicator, list[tuple[Term, ...]]]:
    """The arguments of the fluents, by predicate."""
    found = defaultdict(list)
    for fluent in fluents:
        found[indicator(fluent)].append(arguments(fluent))
    return found


def choose_board(cells: Sequence[Term], fluents: Sequence[Term], initial: Sequence[Term]) -> Board:
    """The declared cells if fluents take them as arguments, or else the largest fluent's grid."""
    used = {argument for fluent in fluents for argument in arguments(fluent)}
    if 0 < len(cells) <= limits.LANES and not used.isdisjoint(cells):
        return Board([list(dict.fromkeys(cells))])
    held = families(initial)
    grids = [(_axes(own), own, len(held.get(name, ()))) for name, own in families(fluents).items()]
    # A count of the moves may have more values than the board has cells.
    has_plane = any(len(axes) > 1 for axes, _, _ in grids)
    spatial = [grid for grid in grids if grid[0] and not _is_counter(*grid, by_name=has_plane)]
    axes = max(spatial or grids, key=lambda grid: len(grid[1]))[0] if grids else []
    if not spatial and len(axes) == 1 and len(axes[0]) > _LONGEST_COUNTER:
        return Board([])  # Every operation would pay for the counter's width.
    while math.prod(map(len, axes)) > limits.LANES:
        # The longest is the likeliest to be a counter rather than a coordinate.
        axes.remove(max(axes, key=len))
    return Board(axes)


def _is_counter(
    axes: list[list[Term]], tuples: Sequence[Cell], held: int, *, by_name: bool
) -> bool:
    """Whether a family's only axis starts with one value, as a score does.

    The values must be integers, unless they may count `by_name`, as `n1`, `n2` and `n3` do.
    """
    if len(axes) != 1 or not (by_name or all(isinstance(value, int) for value in axes[0])):
        return False
    values = set(axes[0])
    return 0 < held <= len({tuple(v for v in row if v not in values) for row in tuples})


def _axes(tuples: Sequence[Cell]) -> list[list[Term]]:
    """A family's axes, less those that name pieces and those that would leave most lanes unused."""
    axes = [axis for axis in map(_axis, zip(*tuples, strict=True)) if axis]
    places = [axis for axis in axes if all(map(_is_coordinate, axis))]
    if len(places) > 1 or any(not isinstance(axis[0], int) for axis in places):
        axes = places
    while len(axes) > 2 and math.prod(map(len, axes)) > _SPARSE * len(tuples):
        axes.pop()
    return axes


def _is_coordinate(value: Term) -> bool:
    """Whether a value looks like a place: a number, a letter, a name such as `a1`, or a pair."""
    return not isinstance(value, str) or len(value) == 1 or value[-1:].isdigit()


def _axis(column: Sequence[Term]) -> list[Term]:
    """A column's values in order, unless they are a handful of names: more likely the pieces."""
    values = list(dict.fromkeys(column))
    numbers = sorted(value for value in values if isinstance(value, int))
    names = [value for value in values if not isinstance(value, int)]
    return [*numbers, *names] if len(numbers) >= 3 or len(values) >= 6 else []
