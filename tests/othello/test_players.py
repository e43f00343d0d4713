from functools import cache

import numpy as np
import pytest

from tests.support import game
from zenith.engine.states.notation import Notation
from zenith.errors import TheoryError
from zenith.othello.board import OthelloBoard
from zenith.othello.players import expert, orfeo, solve, weighted_squares
from zenith.play.games import random_games
from zenith.play.match import play_match
from zenith.play.players import random_player
from zenith.theory.reference import Reference


@cache
def minimax(state):
    """Black's final lead with best play, by Prolog's rules."""
    theory = game("othello").theory
    leads = [minimax(tuple(after)) for after in Reference(theory).successors(state).values()]
    if leads:
        return max(leads) if 128 in state else min(leads)
    black, white = (sum(fluent // 64 == colour for fluent in state) for colour in (0, 1))
    return black - white


def black_lead(othello, state):
    board, (mover,) = OthelloBoard(othello, "a test"), othello.to_move(state[None])
    own, other = (int(board.discs(state[None], np.array([c]))[0]) for c in (mover, 1 - mover))
    return solve(own, other) * (1 - 2 * mover)


def test_the_solver_and_the_expert_agree_with_minimax_in_prolog(othello):
    rng = np.random.default_rng(0)
    states = random_games(othello, 12, rng, plies=54).finals
    expected = [minimax(tuple(state)) for state in othello.layout.unpack(states)]
    assert [black_lead(othello, state) for state in states] == expected
    after = othello.play(states, expert(othello)(states, othello.moves(states), rng))
    assert [minimax(tuple(state)) for state in othello.layout.unpack(after)] == expected


@pytest.mark.long
def test_the_expert_gets_the_published_endgame_scores(othello, public_data):
    rows = [
        line.split()
        for line in (public_data / "endgames" / "eg_13_14.txt").read_text().splitlines()
    ]
    states = Notation(othello.layout).parse(
        [f"{cells} {'X' if side == 'Black' else 'O'}" for cells, side, *_ in rows]
    )
    assert [black_lead(othello, state) for state in states] == [int(row[3]) for row in rows]
    states, expected = states[::10], [int(row[3]) for row in rows[::10]]
    moves = expert(othello)(states, othello.moves(states), np.random.default_rng(0))
    assert [black_lead(othello, state) for state in othello.play(states, moves)] == expected


@pytest.mark.parametrize(
    ("stronger", "weaker", "least"),
    [
        (expert, weighted_squares, 0.9),
        (orfeo, lambda _: random_player, 0.9),
        (weighted_squares, lambda _: random_player, 0.65),
    ],
)
@pytest.mark.long
def test_the_players_rank_as_they_should(othello, stronger, weaker, least):
    result = play_match(
        othello, (stronger(othello), weaker(othello)), 60, 6, np.random.default_rng(0)
    )
    assert result.score >= least


def test_tournament_scoring_gives_the_empty_squares_to_the_winner():
    a1, b1 = 1, 2
    assert (solve(a1, b1), solve(a1, b1, tournament=True)) == (3, 64)


def test_the_players_refuse_another_game():
    with pytest.raises(TheoryError, match="the expert is only for Othello"):
        expert(game("heaps"))
