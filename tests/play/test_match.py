import numpy as np
import pytest

from tests.support import played_states
from zenith.engine.game import Moves
from zenith.play.games import random_games, replay
from zenith.play.match import MatchResult, play_match
from zenith.play.players import best_moves, random_player, with_move_sampling


def first_move(states, moves, rng):
    return best_moves(moves, -moves.ids.astype(float), rng)


def test_the_best_move_is_chosen_and_ties_are_broken_at_random():
    moves, ratings = (
        Moves(np.array([0, 0, 0, 1]), np.array([5, 6, 7, 8])),
        np.array([2.0, 1, 2, -9]),
    )
    chosen = {tuple(best_moves(moves, ratings, np.random.default_rng(seed))) for seed in range(20)}
    assert chosen == {(5, 8), (7, 8)}


def test_a_transcript_replays_to_the_same_game(othello):
    games = random_games(othello, 20, np.random.default_rng(0))
    assert np.array_equal(replay(othello, games.transcripts()).finals, games.finals)
    assert not othello.mobility(games.finals).any()


def test_each_opening_is_played_from_both_sides(othello):
    result = play_match(othello, (first_move, first_move), 300, 6, np.random.default_rng(0))
    assert (result.games, result.wins) == (300, result.losses)
    assert result.distinct > 280


def test_repeated_games_do_not_narrow_the_interval(othello):
    result = play_match(othello, (first_move, first_move), 50, 0, np.random.default_rng(0))
    assert result.distinct == 2
    assert result.interval[0] < 0.1


def test_the_seed_decides_the_games(othello):
    results = [
        play_match(othello, (random_player, first_move), 201, 0, np.random.default_rng(s))
        for s in (1, 1, 2)
    ]
    assert results[0] == results[1] != results[2]


def test_the_interval_is_wilsons():
    assert MatchResult(80, 2, 18, 100).interval == pytest.approx((0.7222, 0.8749), abs=1e-4)
    assert MatchResult(10, 0, 0, 10).interval == pytest.approx((0.7225, 1), abs=1e-4)


def test_a_glancing_player_is_shown_a_few_of_each_states_moves(othello):
    states = played_states("othello")[:40]
    moves = othello.moves(states)
    shown = with_move_sampling(lambda _, few, __: few, 3)(states, moves, np.random.default_rng(0))
    assert np.array_equal(np.bincount(shown.parents), np.minimum(np.bincount(moves.parents), 3))
    assert set(zip(*shown, strict=True)) < set(zip(*moves, strict=True))
