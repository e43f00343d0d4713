import numpy as np
import pytest

from tests.support import game, played_states, theory_with
from zenith.othello.board import OthelloBoard
from zenith.play import alphabeta
from zenith.play.alphabeta import alphabeta_player
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.play.match import play_match
from zenith.play.payoffs import Payoffs
from zenith.play.players import greedy_player, random_player

RNG = np.random.default_rng(0)
"""For players that make no random choices."""


def arbitrary(states, roles, parents):
    """A value function with few values, so that there are ties."""
    return ((states % np.uint64(1009)).sum(axis=1).astype(int) + 5 * roles) % 23 - 11.0


def minimax(played, payoffs, state, mover, hero, depth):
    """The hero's value, as a tuple that puts wins above estimates above losses."""
    moves = played.moves(state).ids
    if not len(moves):
        lead = payoffs.leads(state)[0, hero]
        return np.sign(lead), lead, np.sign(lead) * depth
    if not depth:
        role = mover if len(played.theory.roles) == 2 else hero
        return 0, arbitrary(state, np.array([role]), None)[0] * (1 if role == hero else -1), 0
    values = successor_values(played, payoffs, state, hero, depth)
    return max(values) if played.movers(moves[0]) == hero else min(values)


def successor_values(played, payoffs, state, hero, depth):
    moves = played.moves(state).ids
    successors = played.play(state.repeat(len(moves), axis=0), moves)
    return [
        minimax(played, payoffs, after[None], mover, hero, depth - 1)
        for after, mover in zip(successors, played.movers(moves), strict=True)
    ]


def assert_equals_minimax(played, depth, count):
    rng = np.random.default_rng(1)
    states = rng.permutation(random_games(played, 9, rng).states)[:count]
    payoffs, expected = Payoffs(played), []
    for state in states[:, None]:
        moves = played.moves(state).ids
        values = successor_values(played, payoffs, state, played.movers(moves[0]), depth)
        expected.append(moves[values.index(max(values))])
    chosen = alphabeta_player(played, arbitrary, depth)(states, played.moves(states), RNG)
    assert chosen.tolist() == expected


@pytest.mark.parametrize(
    ("name", "depth", "count"),
    [
        ("othello", 3, 3),
        ("tic_tac_toe", 4, 6),
        ("heaps", 4, 10),
        ("lamps", 2, 12),
        ("lamps", 4, 12),
        ("network_management", 2, 3),
    ],
)
def test_it_chooses_as_minimax_does(name, depth, count):
    assert_equals_minimax(game(name), depth, count)


def test_a_role_may_move_twice_and_blocks_may_be_small(monkeypatch):
    monkeypatch.setattr(alphabeta, "_BLOCK", 7)
    again = """
    legal(P, again(P)) :- heap(left, Size), Size > 0.
    adds(again(P), to_move(P)).
    adds(again(_), heap(left, Left)) :- heap(left, Size), Left is Size - 1.
    deletes(again(_), heap(left, _)).
    """
    assert_equals_minimax(make_game(theory_with(again)), 3, 12)


def test_one_ply_is_the_greedy_player_until_the_end(othello):
    states = random_games(othello, 5, np.random.default_rng(0), plies=40).states
    players = alphabeta_player(othello, arbitrary, 1), greedy_player(othello, arbitrary)
    assert np.array_equal(*(player(states, othello.moves(states), RNG) for player in players))


def test_a_full_search_never_loses_tic_tac_toe():
    played = game("tic_tac_toe")
    players = alphabeta_player(played, arbitrary, 8), random_player
    result = play_match(played, players, 6, 1, np.random.default_rng(0))
    assert result.losses == 0 < result.wins


def test_most_leaves_are_pruned(othello):
    evaluated, board = [], OthelloBoard(othello, "a test")

    def counting(states, roles, parents):
        evaluated.append(len(states))
        return np.bitwise_count(board.discs(states, roles)).astype(float)

    leaves = states = played_states("othello")[:10]
    for _ in range(4):
        moves = othello.moves(leaves)
        leaves = othello.play(leaves[moves.parents], moves.ids)
    alphabeta_player(othello, counting, 4)(states, othello.moves(states), RNG)
    assert sum(evaluated) < len(leaves) / 3
