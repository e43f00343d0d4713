"""What Hoyle sees of a game: cells, a piece for each of two roles, and symmetries."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from zenith.errors import InputError

State = int
"""A bit for each of `Board.fluents`."""
Cells = int
"""A bit for each cell, row by row."""
Point = tuple[int, ...]
"""A coordinate on each axis of the board."""
Role = int
ROLES = (0, 1)


@dataclass(frozen=True)
class Board:
    """It is stored with what Hoyle learns, and so gives those bits the theory's own names."""

    rows: list[list[list[str]]]
    """Each cell as its coordinates."""
    roles: list[str]
    symbols: list[str]
    """Of each role's piece."""
    fluents: list[str]
    """The first role's piece on each cell, then the second's, then whatever else a state holds."""
    symmetries: list[list[int]]
    """Each gives the position of every fluent's image."""
    coordinates: list[list[int]] = field(default_factory=list)
    """The point of each cell, if that is not simply its row and column in the drawing."""
    extra_templates: list[list[int]] = field(default_factory=list)
    """The cells of each short winning line that no shape fits, such as one that wraps round."""

    def __post_init__(self) -> None:
        bits = list(range(len(self.fluents)))
        if not len(self.roles) == len(self.symbols) == len(ROLES) or not 0 < 2 * self.size <= len(
            bits
        ):
            raise ValueError("the board lacks a piece for each of two roles")
        if bits not in self.symmetries or any(sorted(each) != bits for each in self.symmetries):
            raise ValueError("the board's symmetries are not permutations of its fluents")
        if (
            not len(self.grid) == len(self.points) == self.size
            or len(set(map(len, self.points))) > 1
        ):
            raise ValueError("the board's coordinates do not give each cell a point of its own")
        if not set(range(self.size)).issuperset(chain(*self.extra_templates)):
            raise ValueError("a template has a cell that is not on the board")

    @cached_property
    def size(self) -> int:
        return sum(map(len, self.rows))

    @cached_property
    def points(self) -> list[Point]:
        drawn = [(r, c) for r, row in enumerate(self.rows) for c in range(len(row))]
        return [tuple(point) for point in self.coordinates or drawn]

    @cached_property
    def grid(self) -> dict[Point, int]:
        """The cell at each point."""
        return {point: cell for cell, point in enumerate(self.points)}

    @cached_property
    def drawn_lines(self) -> list[Cells]:
        """The rows, the columns, and the like along any further axis."""
        lines: dict[tuple[int, Point], Cells] = {}
        for point, cell in self.grid.items():
            for axis in range(len(point)):
                line = axis, point[:axis] + point[axis + 1 :]
                lines[line] = lines.get(line, 0) | 1 << cell
        return list(lines.values())

    def read_state(self, hexadecimal: str) -> State:
        if (state := int(hexadecimal, 16)) >> len(self.fluents):
            raise InputError(f"{hexadecimal} is not a state of the board")
        return state

    def pieces(self, state: State, role: Role) -> Cells:
        return state >> role * self.size & (1 << self.size) - 1

    def placed(self, cells: Cells, role: Role) -> State:
        return cells << role * self.size

    def contents(self, cells: Cells) -> State:
        """The bits of a state that say what is on the cells."""
        return cells | cells << self.size

    def changed(self, before: State, after: State) -> Cells:
        return self.pieces(before ^ after, 0) | self.pieces(before ^ after, 1)

    def images(self, state: State) -> list[State]:
        """The state under each symmetry."""
        held = list(members(state))
        return [sum(1 << symmetry[bit] for bit in held) for symmetry in self.symmetries]


def other(role: Role) -> Role:
    return 1 - role


def members(bits: int) -> Iterator[int]:
    while bits:
        yield (lowest := bits & -bits).bit_length() - 1
        bits ^= lowest
