"""What each symbol of a theory's notation means at each place of a line."""

import re

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Bitboards
from zenith.engine.states.layout import Layout
from zenith.logic.printing import write
from zenith.theory.legend import Meanings, in_either_case, read_legend

Codes = NDArray[np.uint8]
"""Characters by their ASCII codes. Any beyond ASCII is DEL, which is no symbol or separator."""

_DEL = 127


def codes_of(text: str) -> Codes:
    if text.isascii():
        return np.frombuffer(text.encode(), np.uint8)
    points: NDArray[np.uint32] = np.frombuffer(text.encode("utf-32-le"), "<u4")
    return points.clip(max=_DEL).astype(np.uint8)


class Symbols:
    """Encodes and decodes a line's symbols: one for each cell of the board, then the turn."""

    def __init__(self, layout: Layout) -> None:
        self._words = layout.words
        legend = read_legend(layout.theory)
        self.cells, self.has_turn = legend.written_cells, legend.has_turn
        self._places = [_Place(_bits(layout, place)) for place in legend.places]

    def __len__(self) -> int:
        """How many places a line has: none, if the theory has no symbols."""
        return len(self._places)

    def decode(self, codes: Codes) -> tuple[Bitboards, NDArray[np.bool_]]:
        """The state that each row of codes draws, and whether they are all symbols."""
        state_bytes = np.zeros((8 * self._words, len(codes)), np.uint8)
        valid = np.ones(len(codes), np.bool_)
        for place, column in zip(self._places, map(np.ndarray.tobytes, codes.T), strict=True):
            # `translate` looks bytes up several times as fast as NumPy's `take`.
            valid &= np.frombuffer(column.translate(place.valid), np.bool_)
            for byte, table in place.tables.items():
                state_bytes[byte] |= np.frombuffer(column.translate(table), np.uint8)
        return state_bytes.T.copy().view("<u8").astype(np.uint64, copy=False), valid

    def encode(self, holding: int) -> tuple[str, int] | None:
        """The symbols for a set of bits, and the bits that they show. None if a place has none."""
        text, shown = "", 0
        for place in self._places:
            if (symbol := place.best_fit(holding)) is None:
                return None
            text += symbol
            for bit in place.meanings[symbol]:
                shown |= 1 << bit
        return text, shown

    def by_bit(self) -> dict[int, str]:
        """The symbols that stand for one fluent alone, by its bit."""
        meanings = (each for place in self._places for each in place.meanings.items())
        return {bits[0]: symbol for symbol, bits in meanings if len(bits) == 1}

    def misfit(self, text: str) -> str:
        """What is wrong with the first character that is not a symbol at its place."""
        at = next(i for i, code in enumerate(codes_of(text)) if not self._places[i].valid[code])
        where = f"cell {write(self.cells[at])}" if at < len(self.cells) else "the side to move"
        choices = " ".join(self._places[at].meanings)
        return f"{text[at]!r} is no symbol for {where}; use one of {choices}"


class _Place:
    """The symbols of one place, with a table by code for each byte of a state that they touch."""

    def __init__(self, meanings: dict[str, list[int]]) -> None:
        self.meanings = meanings
        self.valid = bytearray(256)
        self.tables: dict[int, bytearray] = {}
        for symbol, bits in in_either_case(meanings).items():
            self.valid[ord(symbol)] = True
            for bit in bits:
                self.tables.setdefault(bit // 8, bytearray(256))[ord(symbol)] |= 1 << bit % 8

    def best_fit(self, holding: int) -> str | None:
        """The symbol that stands for the most fluents, all of which hold."""
        meanings = self.meanings
        fitting = [s for s, bits in meanings.items() if all(holding >> bit & 1 for bit in bits)]
        return max(fitting, key=lambda symbol: len(meanings[symbol]), default=None)


def _bits(layout: Layout, meanings: Meanings) -> dict[str, list[int]]:
    """The bits that each symbol sets."""
    theory, bits = layout.theory, {}
    for term, fluents in meanings.items():
        symbol = str(term) if isinstance(term, str | int) else ""
        if not re.fullmatch(r"[!-~]", symbol) or symbol in '%#;,|"[':
            raise theory.fault(f"{write(term)} cannot be a symbol of the notation")
        bits[symbol] = [layout.bit[theory.fluents[number]] for number in theory.state(fluents)]
    return bits
