"""A state of any theory as a picture: a symbol or count in each cell, and the other fluents."""

from collections.abc import Iterable
from string import ascii_letters, digits
from typing import NamedTuple

from zenith.arrays import Bitboards
from zenith.discovery.function import board_rows, lanes_by_text
from zenith.engine.relations.board import Cell
from zenith.engine.states.layout import Layout
from zenith.engine.states.symbols import Symbols
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, arguments, indicator, struct

EMPTY = "-"
_FILLER = " "
_SYMBOLS = ascii_letters + digits
_MOST_PIECES = 16
"""A predicate that says more than this of a cell is likelier to be a counter than a piece."""


class PieceKind(NamedTuple):
    """A kind of piece. Its `meaning` is a fluent with the cell left open."""

    symbol: str
    meaning: str
    role: str | None


class Picture(NamedTuple):
    """What each cell shows, row by row, and the fluents that are not drawn in a cell."""

    cells: str | list[str]
    """A character for each cell, or a list if cells can show counts, which may be longer."""
    facts: list[str]


class BoardView:
    """Draws a theory's states. A cell's place is its number when counted row by row, as drawn."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self.rows = layout, board_rows(layout)
        lanes, cells = lanes_by_text(layout.board), (cell for row in self.rows for cell in row)
        self._places = {layout.board.cell(lanes[tuple(c)]): i for i, c in enumerate(cells)}
        self.pieces: dict[Term, PieceKind] = {}
        self._drawn: dict[int, tuple[int, Term]] = {}
        """For each fluent that is a piece on a cell, by its number: the cell and the piece."""
        self._counts: dict[int, tuple[int, str]] = {}
        """For each fluent that counts what a cell holds, by its number: the cell and the count."""
        fluents, symbols = layout.theory.fluents, Symbols(layout)
        for family in layout.families:
            self._add_family(n for n, each in enumerate(fluents) if indicator(each) == family)
        self._name_pieces(symbols)
        shown = set(self.places((cell,) for cell in symbols.cells))
        self._bare = [
            _FILLER if shown and i not in shown else EMPTY for i in range(len(self._places))
        ]

    def picture(self, state: Bitboards) -> Picture:
        cells, facts = list(self._bare), []
        for number in self._layout.unpack(state[None])[0]:
            piece = self.piece(number) or self._counts.get(number)
            if piece and cells[piece[0]] in (EMPTY, _FILLER):
                cells[piece[0]] = piece[1]
            else:
                facts.append(write(self._layout.theory.fluents[number]))
        return Picture(cells if self._counts else "".join(cells), facts)

    def piece(self, fluent: int) -> tuple[int, str] | None:
        """The place and symbol of a fluent that is drawn in a cell."""
        place, piece = self._drawn.get(fluent, (None, ""))
        return None if place is None else (place, self.pieces[piece].symbol)

    def places(self, cells: Iterable[Cell]) -> list[int]:
        return sorted({self._places[cell] for cell in cells if cell in self._places})

    def mirror(self, role_swap: list[int]) -> dict[int, int]:
        """Where each cell goes when the roles change places."""
        drawn = self._drawn
        return {drawn[n][0]: drawn[role_swap[n]][0] for n in drawn if role_swap[n] in drawn}

    def legend(self) -> str:
        return ", ".join(f"{each.symbol} is {each.meaning}" for each in self.pieces.values())

    def _add_family(self, numbers: Iterable[int]) -> None:
        """Draw one predicate's fluents as pieces, or as counts if that takes too many symbols."""
        fluents = self._layout.theory.fluents
        found = {n: split for n in numbers if (split := self._split(fluents[n]))}
        pieces = {piece for _, piece in found.values()}
        if len(pieces) <= _MOST_PIECES and len(pieces.union(self.pieces)) <= len(ascii_letters):
            self._drawn |= found
            self.pieces |= {piece: PieceKind("", "", None) for _, piece in found.values()}
        elif not self._counts and all(_count(piece) for piece in pieces):
            self._counts = {n: (place, _count(piece)) for n, (place, piece) in found.items()}

    def _split(self, fluent: Term) -> tuple[int, Term] | None:
        """The one cell that a fluent names, and the fluent without it."""
        cells = self._layout.board.cell_positions(self._layout.shape(fluent).kinds)
        own = arguments(fluent)
        if len(cells) != 1 or (cell := tuple(own[i] for i in cells[0])) not in self._places:
            return None
        opened = (Var("_") if i in cells[0] else each for i, each in enumerate(own))
        return self._places[cell], struct(indicator(fluent)[0], *opened)

    def _name_pieces(self, notation: Symbols) -> None:
        """Give each kind of piece its symbol in the theory's notation, or else a free initial."""
        layout, by_bit = self._layout, notation.by_bit()
        bits = ((layout.bit[layout.theory.fluents[n]], p) for n, (_, p) in self._drawn.items())
        symbols = {piece: by_bit[bit] for bit, piece in bits if by_bit.get(bit, EMPTY) != EMPTY}
        for piece in self.pieces:
            names = [write(each) for each in arguments(piece) if not isinstance(each, Var)]
            initials = "".join([*names, indicator(piece)[0]]).upper() + _SYMBOLS
            free = (c for c in initials if c in _SYMBOLS and c not in symbols.values())
            symbols[piece] = symbols.get(piece) or next(free)
            roles = (write(role) for role in layout.theory.roles if role in arguments(piece))
            self.pieces[piece] = PieceKind(symbols[piece], write(piece), next(roles, None))


def _count(piece: Term) -> str:
    """The integer that is all that a fluent says of its cell, or else an empty text."""
    said = [each for each in arguments(piece) if not isinstance(each, Var)]
    return str(said[0]) if len(said) == 1 and isinstance(said[0], int) else ""
