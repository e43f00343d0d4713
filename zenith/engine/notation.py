"""States as lines of text: a symbol for each cell and one for the turn, or a list of fluents."""

import itertools
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from zenith.engine.layout import Layout
from zenith.engine.packing import Bitboards
from zenith.errors import InputError, ZenithError
from zenith.files import read_lines
from zenith.logic.printing import write
from zenith.logic.terms import NIL, Term, Var, split_list, struct
from zenith.theory.module import Row
from zenith.theory.reading import parse

_CHUNK = 8192
_COMMENT = ("%", "#", ";")
_SEPARATORS = re.compile(r'[\s,|"\ufeff]+')
_SYMBOL, _FLUENTS, _CELL = Var("Symbol"), Var("Fluents"), Var("Cell")


class Notation:
    """A theory's notation. A line has a place for each cell of the board, then one for the turn."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        theory = layout.theory
        self._cells = [cell for row in theory.board() for cell in row]
        goal = struct("cell_symbol", _SYMBOL, _CELL, _FLUENTS)
        places = theory.prolog.solve(
            goal, [_SYMBOL, _FLUENTS], [_CELL], [(c,) for c in self._cells]
        )
        turns = theory.prolog.findall(struct("turn_symbol", _SYMBOL, _FLUENTS), _SYMBOL, _FLUENTS)
        self._has_turn = bool(turns)
        rows = [*places, *([turns] if turns else [])] if any(places) else []
        self._symbols = [self._meanings(place) for place in rows]
        self._table = np.zeros((len(rows), 128, layout.words), np.uint64)
        self._valid = np.zeros((len(rows), 128), np.bool_)
        for place, symbols in enumerate(self._symbols):
            # The other letter case means the same, unless it has a meaning of its own.
            for symbol, bits in ({s.swapcase(): b for s, b in symbols.items()} | symbols).items():
                self._table[place, ord(symbol)], self._valid[place, ord(symbol)] = bits, True

    def read(self, path: Path) -> Iterator[Bitboards]:
        """The states of a file, in chunks. Blank lines and comments are passed over."""
        stripped = ((number, line.strip().lstrip("\ufeff")) for number, line in read_lines(path))
        lines = (pair for pair in stripped if pair[1] and not pair[1].startswith(_COMMENT))
        while chunk := list(itertools.islice(lines, _CHUNK)):
            try:
                yield self.parse([line for _, line in chunk])
            except _BadLineError as error:
                raise InputError(f"{path}:{chunk[error.position][0]}: {error}") from None

    def parse(self, lines: list[str]) -> Bitboards:
        states = np.zeros((len(lines), self._layout.words), np.uint64)
        drawn: dict[int, str] = {}
        for position, line in enumerate(lines):
            try:
                if line.startswith("[") or not self._symbols:
                    states[position] = self._listed(line)
                else:
                    drawn[position] = self._symbols_of(line)
            except ZenithError as error:
                self._decoded(drawn)  # An earlier line's fault is reported first.
                raise _BadLineError(position, str(error)) from None
        states[list(drawn)] = self._decoded(drawn)
        return states

    def write(self, state: Bitboards) -> str:
        """One state as a line."""
        if not self._symbols:
            fluents = (self._layout.theory.fluents[i] for i in self._layout.unpack(state[None])[0])
            return f"[{', '.join(map(write, fluents))}]"
        text = "".join(_best_fit(symbols, state) for symbols in self._symbols)
        return f"{text[:-1]} {text[-1]}" if self._has_turn else text

    def _meanings(self, rows: list[Row]) -> dict[str, Bitboards]:
        theory, meanings = self._layout.theory, {}
        for term, fluents in rows:
            symbol = str(term) if isinstance(term, str | int) else ""
            if not re.fullmatch(r"[!-~]", symbol) or symbol in '%#;,|"[':
                raise theory.fault(f"{write(term)} cannot be a symbol of the notation")
            meanings[symbol] = self._layout.pack([theory.state(split_list(fluents)[0])])[0]
        return meanings

    def _symbols_of(self, line: str) -> str:
        """A line's symbols, with nothing between them."""
        fields = _SEPARATORS.sub(" ", line.partition(";")[0]).split()
        text, cells = "".join(fields), len(self._cells)
        if len(text) == len(self._symbols) and (not self._has_turn or len(fields[-1]) == 1):
            return text
        turn = ", a space and the side to move" if self._has_turn else ""
        if self._has_turn and len(text) == cells and len(fields[-1]) > 1:
            raise InputError("the side to move is missing after the cells")
        sizes = " + ".join(str(len(field)) for field in fields[:12]) or "no"
        raise InputError(
            f"a state is {cells} cells{turn}, but this line has {sizes} characters"
            " (begin a title or a comment with #)"
        )

    def _listed(self, line: str) -> Bitboards:
        fluents, tail = split_list(parse(line))
        if tail != NIL:
            raise InputError("a state is a Prolog list of fluents")
        return self._layout.pack([self._layout.theory.state(fluents)])

    def _decoded(self, drawn: dict[int, str]) -> Bitboards:
        text = "".join(drawn.values()).encode("utf-32-le")
        codes = np.frombuffer(text, "<u4").reshape(len(drawn), len(self._symbols))
        columns = np.minimum(codes, 127).astype(np.uint8).T.copy()
        states = np.zeros((len(drawn), self._layout.words), np.uint64)
        valid = np.take_along_axis(self._valid, columns, axis=1)
        if not valid.all():
            row, place = np.argwhere(~valid.T)[0]
            raise _BadLineError(list(drawn)[row], self._misfit(chr(codes[row, place]), place))
        for table, column in zip(self._table, columns, strict=True):
            states |= table.take(column, axis=0)
        return states

    def _misfit(self, symbol: str, place: int) -> str:
        cells: list[Term] = self._cells
        where = f"cell {write(cells[place])}" if place < len(cells) else "the side to move"
        return f"{symbol!r} is no symbol for {where}; use one of {' '.join(self._symbols[place])}"


class _BadLineError(InputError):
    def __init__(self, position: int, message: str) -> None:
        super().__init__(message)
        self.position = position


def _best_fit(symbols: dict[str, Bitboards], state: Bitboards) -> str:
    """The symbol that stands for the most fluents, all of which hold."""
    fitting = [symbol for symbol, bits in symbols.items() if not (bits & ~state).any()]
    return max(fitting, key=lambda symbol: np.bitwise_count(symbols[symbol]).sum(), default="?")
