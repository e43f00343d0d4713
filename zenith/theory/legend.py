"""The symbols of a theory's notation, as `cell_symbol/3` and `turn_symbol/2` declare them."""

from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from zenith.logic.terms import Term, Var, split_list, struct
from zenith.theory.module import Row
from zenith.theory.theory import Theory

Meanings = dict[Term, list[Term]]
"""The fluents that each symbol stands for."""
_Symbol = TypeVar("_Symbol", bound=Term)
_Meaning = TypeVar("_Meaning")
_SYMBOL, _FLUENTS, _CELL = Var("Symbol"), Var("Fluents"), Var("Cell")


class Legend(NamedTuple):
    cells: list[Term]
    """The cells of the board, row by row."""
    of_cells: list[Meanings]
    of_turn: Meanings

    @property
    def places(self) -> list[Meanings]:
        """The meanings at each cell of a line, then any turn's. Empty if no cell has a symbol."""
        return [*self.of_cells, *filter(None, [self.of_turn])] if any(self.of_cells) else []

    @property
    def has_turn(self) -> bool:
        return len(self.places) > len(self.cells)


def read_legend(theory: Theory) -> Legend:
    cells = [cell for row in theory.board() for cell in row]
    goal, outputs = struct("cell_symbol", _SYMBOL, _CELL, _FLUENTS), [_SYMBOL, _FLUENTS]
    of_cells = theory.prolog.solve(goal, outputs, [_CELL], [(cell,) for cell in cells])
    of_turn = theory.prolog.findall(struct("turn_symbol", *outputs), *outputs)
    return Legend(cells, list(map(_meanings, of_cells)), _meanings(of_turn))


def in_either_case(meanings: Mapping[_Symbol, _Meaning]) -> dict[str, _Meaning]:
    """The meanings, extended to each symbol's other letter case unless that has its own."""
    own = {str(symbol): meaning for symbol, meaning in meanings.items()}
    return {symbol.swapcase(): meaning for symbol, meaning in own.items()} | own


def _meanings(rows: list[Row]) -> Meanings:
    return {symbol: split_list(fluents)[0] for symbol, fluents in rows}
