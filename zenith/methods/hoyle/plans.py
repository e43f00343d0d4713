"""Winning lines, found by probing the rules with filled boards, and the plans to fill them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.errors import InputError
from zenith.methods.hoyle.board import ROLES, Cells, HoyleBoard, HoyleRules, Role, State, other

_TRIALS_PER_CELL = 16
_BACKGROUNDS = 24


class WinningLine(NamedTuple):
    """Once the owner's pieces fill the cells, the winner has won. They may be different roles."""

    cells: Cells
    owner: Role
    winner: Role

    @classmethod
    def read(cls, text: str, board: HoyleBoard) -> "WinningLine":
        cells, owner, winner = (int(word, 16) for word in text.split())
        if cells >> board.size:
            raise InputError(f"{text} is not a line of the board")
        return cls(cells, owner, winner)

    def __str__(self) -> str:
        return " ".join(f"{each:x}" for each in self)


def winning_lines(rules: HoyleRules) -> list[WinningLine]:
    return [line for owner in ROLES for line in _lines(rules, owner)]


def always_wins(rules: HoyleRules, line: WinningLine) -> bool:
    """Whether a line wins among other pieces too, and not just by leaving the rival no move."""
    backgrounds = rules.samples[:: len(rules.samples) // _BACKGROUNDS + 1]
    ends = rules.at([_filled(rules, each.state, line.cells, line.owner) for each in backgrounds])
    return all(end.winner == line.winner for end in ends)


def _lines(rules: HoyleRules, owner: Role) -> Iterator[WinningLine]:
    board, start = rules.board, rules.samples[0].state
    whole = (1 << board.size) - 1
    (full,) = rules.at([_filled(rules, start, whole, owner)])
    if full.winner is None:
        return
    least = _minimal_lines(rules, start, WinningLine(whole, owner, full.winner))
    found = sorted({image for cells in least for image in board.images(cells)})
    for cells in sorted(found, key=int.bit_count)[: limits.LINES]:
        if cells and always_wins(rules, line := WinningLine(cells, owner, full.winner)):
            yield line


def _minimal_lines(rules: HoyleRules, start: State, line: WinningLine) -> set[Cells]:
    """Minimal winning sets of cells, found by removing pieces greedily in random orders."""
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


def _filled(rules: HoyleRules, state: State, cells: Cells, owner: Role) -> State:
    return state & ~rules.board.contents(cells) | rules.board.placed(cells, owner)


Fork = tuple[int, int]
"""How many pieces each of two plans lacks, after a move that both required."""
_CACHED_STATES = 2**13


class LinePlan(NamedTuple):
    """A winning line, to be filled as if unopposed while no rival piece blocks it."""

    pieces: State
    blockers: State

    def lack(self, state: State) -> int:
        return (self.pieces & ~state).bit_count()


class Planner:
    def __init__(self, board: HoyleBoard, lines: Sequence[WinningLine]) -> None:
        self._all: list[list[LinePlan]] = [[] for _ in ROLES]
        for cells, owner, winner in lines:
            plan = LinePlan(board.placed(cells, owner), board.placed(cells, other(owner)))
            self._all[winner].append(plan)
        self.plans = lru_cache(_CACHED_STATES)(self._unblocked)
        self._needing = lru_cache(_CACHED_STATES)(self._plans_needing)

    def progress(self, state: State, role: Role) -> int:
        """The sum over a role's unblocked plans of the square of the number of pieces placed."""
        return sum((plan.pieces & state).bit_count() ** 2 for plan in self.plans(state, role))

    def advanced(self, before: State, after: State, role: Role) -> list[int]:
        """How many pieces are lacking from each of the role's plans that a move added to."""
        plans = self._needing(after & ~before, role)
        return [plan.lack(after) for plan in plans if not after & plan.blockers]

    def fork(self, before: State, after: State, role: Role) -> Fork | None:
        """The two nearest plans that a move advances, unless the other role would finish first."""
        if len(lacking := sorted(self.advanced(before, after, role))) < 2:
            return None
        rivals = (plan for plan in self.plans(before, other(role)) if not after & plan.blockers)
        if (nearest := next(rivals, None)) and nearest.lack(after) <= lacking[0]:
            return None
        return lacking[0], lacking[1]

    def _unblocked(self, state: State, role: Role) -> list[LinePlan]:
        """A role's unblocked plans, with the nearest to completion first."""
        plans = (plan for plan in self._all[role] if not state & plan.blockers)
        return sorted(plans, key=lambda plan: plan.lack(state))

    def _plans_needing(self, pieces: State, role: Role) -> list[LinePlan]:
        return [plan for plan in self._all[role] if plan.pieces & pieces]
