"""Finding a game's winning lines, by asking its rules about boards that are filled for the test."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.errors import InputError
from zenith.methods.hoyle.board import ROLES, Board, Cells, Role, State
from zenith.methods.hoyle.rules import Rules

_TRIALS_PER_CELL = 16
_BACKGROUNDS = 24


class Line(NamedTuple):
    """Once the owner's pieces fill the cells, the winner has won. They may be different roles."""

    cells: Cells
    owner: Role
    winner: Role

    @classmethod
    def read(cls, text: str, board: Board) -> "Line":
        cells, owner, winner = (int(word, 16) for word in text.split())
        if cells >> board.size:
            raise InputError(f"{text} is not a line of the board")
        return cls(cells, owner, winner)

    def __str__(self) -> str:
        return " ".join(f"{each:x}" for each in self)


def winning_lines(rules: Rules) -> list[Line]:
    return [line for owner in ROLES for line in _lines(rules, owner)]


def always_wins(rules: Rules, line: Line) -> bool:
    """Some cells win only on a bare board, as by leaving the other role without a move."""
    backgrounds = rules.samples[:: len(rules.samples) // _BACKGROUNDS + 1]
    ends = rules.at([_filled(rules, each.state, line.cells, line.owner) for each in backgrounds])
    return all(end.winner == line.winner for end in ends)


def _lines(rules: Rules, owner: Role) -> Iterator[Line]:
    board, start = rules.board, rules.samples[0].state
    whole = (1 << board.size) - 1
    (full,) = rules.at([_filled(rules, start, whole, owner)])
    if full.winner is None:
        return
    least = _thinned(rules, start, Line(whole, owner, full.winner))
    found = sorted({image for cells in least for image in board.images(cells)})
    for cells in sorted(found, key=int.bit_count)[: limits.LINES]:
        if cells and always_wins(rules, line := Line(cells, owner, full.winner)):
            yield line


def _thinned(rules: Rules, start: State, line: Line) -> set[Cells]:
    """What is left when pieces are taken off, in many orders, for as long as the win stands."""
    size = rules.board.size
    trials = [line.cells] * min(_TRIALS_PER_CELL * size, limits.LINES)
    orders = np.random.default_rng(0).random((size, len(trials))).argsort(axis=0)
    for removals in orders.tolist():
        fewer = [cells & ~(1 << cell) for cells, cell in zip(trials, removals, strict=True)]
        ends = rules.at([_filled(rules, start, cells, line.owner) for cells in fewer])
        for trial, end in enumerate(ends):
            if end.winner == line.winner:
                trials[trial] = fewer[trial]
    return set(trials)


def _filled(rules: Rules, state: State, cells: Cells, owner: Role) -> State:
    return state & ~rules.board.contents(cells) | rules.board.placed(cells, owner)
