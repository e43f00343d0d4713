"""A theory's notation, as `cell_symbol/3`, `turn_symbol/2` and `number_field/1` declare it."""

from collections.abc import Mapping
from itertools import compress
from typing import NamedTuple, TypeVar

from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, split_list, struct, substitute, variables
from zenith.logic.unify import match
from zenith.theory.module import Row
from zenith.theory.theory import Theory

Meanings = dict[Term, list[Term]]
"""The fluents that each symbol stands for."""
_Symbol = TypeVar("_Symbol", bound=Term)
_Meaning = TypeVar("_Meaning")
_SYMBOL, _FLUENTS, _CELL, _FIELD = map(Var, ("Symbol", "Fluents", "Cell", "Field"))


class NumberField(NamedTuple):
    """A counter that a line gives as a decimal number, after its symbols."""

    name: str
    fluents: dict[int, Term]
    """The fluent that each number stands for."""


class Legend(NamedTuple):
    cells: list[Term]
    """The cells of the board, row by row."""
    of_cells: list[Meanings]
    of_turn: Meanings
    numbers: list[NumberField]

    @property
    def written_cells(self) -> list[Term]:
        """The cells that a line shows. One that has no symbol only fills out the board's grid."""
        return list(compress(self.cells, self.of_cells))

    @property
    def has_turn(self) -> bool:
        """Whether a line gives the turn. Symbols for the turn alone make no notation."""
        return bool(self.of_turn) and (any(self.of_cells) or bool(self.numbers))

    @property
    def places(self) -> list[Meanings]:
        """The meanings at each place of a line that takes a symbol: any cells, then any turn."""
        return [*filter(None, self.of_cells), *[self.of_turn] * self.has_turn]


def read_legend(theory: Theory) -> Legend:
    cells = [cell for row in theory.board() for cell in row]
    goal, outputs = struct("cell_symbol", _SYMBOL, _CELL, _FLUENTS), [_SYMBOL, _FLUENTS]
    of_cells = theory.prolog.solve(goal, outputs, [_CELL], [(cell,) for cell in cells])
    of_turn = theory.prolog.findall(struct("turn_symbol", *outputs), *outputs)
    patterns = theory.prolog.findall(struct("number_field", _FIELD), _FIELD)
    numbers = [_number_field(theory, pattern) for (pattern,) in patterns]
    return Legend(cells, list(map(_meanings, of_cells)), _meanings(of_turn), numbers)


def in_either_case(meanings: Mapping[_Symbol, _Meaning]) -> dict[str, _Meaning]:
    """The meanings, extended to each symbol's other letter case unless that has its own."""
    own = {str(symbol): meaning for symbol, meaning in meanings.items()}
    return {symbol.swapcase(): meaning for symbol, meaning in own.items()} | own


def _meanings(rows: list[Row]) -> Meanings:
    return {symbol: split_list(fluents)[0] for symbol, fluents in rows}


def _number_field(theory: Theory, pattern: Term) -> NumberField:
    holes = variables(pattern)
    name = write(substitute(pattern, dict.fromkeys(holes, Var("_"))))
    fluents = {
        number: fluent
        for fluent in theory.fluents
        for number in (match(pattern, fluent) or {}).values()
        if isinstance(number, int)
    }
    if len(holes) != 1 or not fluents:
        wanted = "a fluent with one variable in place of an integer"
        raise theory.fault(f"number_field/1 takes {wanted}, but {name} is not one")
    return NumberField(name, fluents)
