"""Hoyle's view of a game: a board of cells with a piece for each of two roles, and positions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from zenith.analysis.boards import BoardView
from zenith.arrays import Bitboards
from zenith.engine.states.rows import packed, unpacked
from zenith.engine.states.symmetries import renamed
from zenith.errors import InputError
from zenith.logic.printing import write
from zenith.play.game import Game
from zenith.play.games import survey
from zenith.play.symmetry import find_symmetries

State = int
"""A bit for each of `Board.fluents`."""
Cells = int
"""A bit for each cell, row by row."""
Point = tuple[int, ...]
"""A coordinate on each axis of the board."""
Role = int
ROLES = (0, 1)


@dataclass(frozen=True)
class HoyleBoard:
    """The board is stored with Hoyle's knowledge, and maps its bits to the theory's fluents."""

    rows: list[list[list[str]]]
    """Each cell as its coordinates."""
    roles: list[str]
    symbols: list[str]
    """The symbol of each role's piece."""
    fluents: list[str]
    """The first role's piece on each cell, then the second's, then whatever else a state holds."""
    symmetries: list[list[int]]
    """Each symmetry as the position of every fluent's image."""
    coordinates: list[list[int]] = field(default_factory=list)
    """The point of each cell, if that is not simply its row and column in the drawing."""
    extra_templates: list[list[int]] = field(default_factory=list)
    """The cells of each short winning line that no shape fits, such as one that wraps round."""

    def __post_init__(self) -> None:
        bits, widths = list(range(len(self.fluents))), list(map(len, self.symbols))
        if len(self.roles) != len(ROLES) or widths != [1, 1] or not 0 < 2 * self.size <= len(bits):
            raise ValueError("the board lacks a piece for each of two roles")
        if bits not in self.symmetries or any(sorted(each) != bits for each in self.symmetries):
            raise ValueError("the board's symmetries are not permutations of its fluents")
        dimensions = set(map(len, self.points))
        if not len(self.grid) == len(self.points) == self.size or len(dimensions) > 1:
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


def read_board(game: Game) -> HoyleBoard:
    theory, view = game.theory, BoardView(game.layout)
    if not game.type.is_two_player or game.type.has_chance:
        raise theory.fault(f"Hoyle plays games of two roles, and this has {game.type.roles}")
    symbols, size = _symbols(game, view), sum(map(len, view.rows))
    numbers = {view.piece(number): number for number in range(len(theory.fluents))}
    pieces = [numbers.get((cell, symbol), -1) for symbol in symbols for cell in range(size)]
    if not pieces or -1 in pieces:
        raise theory.fault(
            "Hoyle needs a board, and for each role one kind of piece that any cell can hold"
        )
    order = [*pieces, *sorted(set(range(len(theory.fluents))) - set(pieces))]
    return HoyleBoard(
        rows=[[list(cell) for cell in row] for row in view.rows],
        roles=list(map(write, theory.roles)),
        symbols=symbols,
        fluents=[write(theory.fluents[number]) for number in order],
        symmetries=_symmetries(game, order),
    )


def _symbols(game: Game, view: BoardView) -> list[str]:
    """The symbol that only each role's moves place. Empty unless each role has exactly one."""
    games, placers = survey(game), defaultdict[str, set[Role]](set)
    added = game.play(games.states, games.moves) & ~games.states
    for role in ROLES:
        own = np.bitwise_or.reduce(added[game.movers(games.moves) == role], keepdims=True)
        for _, symbol in filter(None, map(view.piece, game.layout.unpack(own)[0])):
            placers[symbol].add(role)
    kinds = [[symbol for symbol in placers if placers[symbol] == {role}] for role in ROLES]
    return [own[0] for own in kinds] if all(len(own) == 1 for own in kinds) else []


def _symmetries(game: Game, order: list[int]) -> list[list[int]]:
    bits = {number: bit for bit, number in enumerate(order)}
    renamings = (
        renamed(game.layout, permutation, {}) for permutation in find_symmetries(game).permutations
    )
    return [[bits[images[number]] for number in order] for images in renamings if images]


Move = int
_CACHED_POSITIONS = 2**18


class Position(NamedTuple):
    state: State
    mover: Role
    mobility: int
    """The number of legal moves, which is 0 once the game is over."""
    winner: Role | None


class HoyleRules:
    def __init__(self, game: Game, board: HoyleBoard) -> None:
        self.game, self.board = game, board
        bits = {write(fluent): bit for fluent, bit in game.layout.bit.items()}
        self._bits = np.array([bits[name] for name in board.fluents])
        self._octets = -(-len(self._bits) // 8)
        self.samples = self.positions(survey(game).states)
        """Unfinished positions from random play."""
        self._turn = self._turn_bits()
        self.options = lru_cache(_CACHED_POSITIONS // board.size)(self._options)
        self.passed = lru_cache(_CACHED_POSITIONS // board.size)(self._passed)

    def positions(self, rows: Bitboards) -> list[Position]:
        game = self.game
        octets = np.packbits(unpacked(rows)[:, self._bits], axis=1, bitorder="little")
        states = [int.from_bytes(each.tobytes(), "little") for each in octets]
        mobilities = game.mobility(rows).tolist()
        ends = zip(mobilities, game.outcomes(rows).tolist(), strict=True)
        winners = [None if moves or a == b else int(b > a) for moves, (a, b) in ends]
        return list(map(Position, states, game.to_move(rows).tolist(), mobilities, winners))

    def at(self, states: Sequence[State]) -> list[Position]:
        return self.positions(self._rows(states))

    def _options(self, state: State) -> dict[Move, Position]:
        """Each legal move's successor, sorted by state so that move numbers do not matter."""
        row = self._rows([state])
        moves = self.game.moves(row)
        successors = self.positions(self.game.successors(row, moves))
        options = zip(moves.ids.tolist(), successors, strict=True)
        return dict(sorted(options, key=lambda option: option[1].state))

    def _passed(self, state: State) -> Position:
        """The position that a state would be with the other role to move."""
        return self.at([state ^ self._turn])[0]

    def _rows(self, states: Sequence[State]) -> Bitboards:
        octets = b"".join(state.to_bytes(self._octets, "little") for state in states)
        table = np.frombuffer(octets, np.uint8).reshape(-1, self._octets)
        flags = np.zeros((len(states), 64 * self.game.layout.words), np.bool_)
        flags[:, self._bits] = np.unpackbits(table, 1, len(self._bits), "little")
        return packed(flags)

    def _turn_bits(self) -> State:
        """The fluents that hold just when one role is to move."""
        always, ever = [-1, -1], [0, 0]
        for state, mover, _, _ in self.samples:
            always[mover] &= state
            ever[mover] |= state
        return sum(always[role] & ever[role] & ~ever[1 - role] for role in ROLES)
