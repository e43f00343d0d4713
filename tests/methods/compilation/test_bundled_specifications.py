"""The paper's results, against searches and formulas that share nothing with the compiler."""

from functools import cache

import numpy as np
import pytest

from tests import support
from tests.methods.compilation.specifications import bundled, counts, values
from zenith.engine.states.notation import Notation
from zenith.methods.compilation.evaluation import GraphEvaluator
from zenith.methods.compilation.views import summary

EMPTY = "-" * 9
LINES = [(0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8), (0, 4, 8), (2, 4, 6)]
BEST = {"X": max, "O": min}


def mover(board):
    return "XO"[board.count("X") > board.count("O")]


def winner(board):
    return next((board[a] for a, b, c in LINES if board[a] == board[b] == board[c] != "-"), None)


@cache
def successors(board):
    cells = [] if winner(board) else [cell for cell in range(9) if board[cell] == "-"]
    return [board[:cell] + mover(board) + board[cell + 1 :] for cell in cells]


@cache
def minimax(board):
    ending = {"X": 1, "O": -1, None: 0}[winner(board)]
    return BEST[mover(board)](map(minimax, successors(board)), default=ending)


@pytest.fixture(scope="module")
def decided():
    """The decision list's value of each position after the empty board."""
    boards, ply = [], [EMPTY]
    while ply := sorted({after for board in ply for after in successors(board)}):
        boards += ply
    layout = support.game("tic_tac_toe").layout
    states = Notation(layout).parse([f"{board} {mover(board)}" for board in boards])
    found = GraphEvaluator(bundled("tic_tac_toe"), layout).values(states)
    return dict(zip(boards, found.tolist(), strict=True))


def test_six_features_give_the_minimax_value_of_every_position(decided):
    assert (len(bundled("tic_tac_toe").features), len(decided)) == (6, 5477)
    assert decided == {board: minimax(board) for board in decided}


@pytest.mark.parametrize("side", "XO")
def test_one_ply_play_is_perfect_however_ties_are_broken(decided, side):
    @cache
    def worst(board):
        """The least that the player can get, against any opponent."""
        options = successors(board)
        if options and mover(board) == side:
            best = BEST[side](decided[after] for after in options)
            options = [after for after in options if decided[after] == best]
        opponent = BEST["O" if side == "X" else "X"]
        return opponent(map(worst, options)) if options else minimax(board)

    assert [board for board in (EMPTY, *decided) if worst(board) != minimax(board)] == []


@pytest.mark.parametrize(("name", "most"), [("tic_tac_toe", 1064), ("qubic", 3023)])
def test_the_graphs_are_no_larger_than_the_papers(name, most):
    assert summary(bundled(name))["nodes"]["total"] <= most


def test_qubics_features_agree_with_the_theorys_own_lines():
    threat = (
        "(line({0}, A, B, C) ; line(A, {0}, B, C)), "
        "owns({1}, A), owns({1}, B), owns({1}, C), blank({0})"
    )
    states = support.played_states("qubic")
    rows = counts(support.feature("qubic", "four_in_a_row(x)"), "qubic", states)
    of_o, of_x = (
        np.array(counts(support.feature("qubic", threat.format("T", who), "T"), "qubic", states))
        for who in "ox"
    )
    found = values(bundled("qubic"), "qubic", states)
    assert list(found.values()) == [rows, (of_o > 0).tolist(), (of_x > 1).tolist()]
    assert all(0 < sum(column) < len(states) for column in found.values())
