import numpy as np
import pytest

from zenith.engine.perspective import Perspective
from zenith.learning.instances import LAMBDA, Returns, preferences, returns
from zenith.play.games import random_games


def one_game(roles, explored):
    roles = np.array(roles)
    results = np.where(roles == 0, 1.0, -1.0)
    return Returns(
        np.zeros((3, 1), np.uint64),
        0 * roles,
        roles,
        np.arange(3),
        results,
        np.array([1, 2, -1]),
        np.array(explored),
    )


def test_a_return_changes_sign_only_when_the_turn_does():
    targets = one_game([0, 1, 1], [False] * 3).targets(np.array([0.1, 0.2, 0.3]))
    assert targets == pytest.approx([-((1 - LAMBDA) * 0.2 + LAMBDA * -1), -1, -1])


def test_a_return_is_cut_at_a_random_move():
    targets = one_game([0, 1, 0], [False, False, True]).targets(np.array([0.1, 0.2, 0.3]))
    assert targets == pytest.approx([-0.2, 0.2, 1])


def test_the_last_state_of_a_game_is_worth_its_result_to_the_mover(othello):
    games = random_games(othello, 30, np.random.default_rng(0))
    instances = returns(othello, Perspective(othello.layout), games, games.players > 0)
    last = instances.following < 0
    own, other = othello.outcomes(instances.states[last]).T
    assert last.sum() == 30
    assert np.array_equal(np.sign(instances.results[last]), np.sign(own - other))
    pairs = instances.pairs()
    assert (instances.results[pairs.better] > instances.results[pairs.worse]).all()


def test_a_choice_is_preferred_to_each_alternative(othello):
    chosen = othello.moves(othello.initial).ids[2:3]
    pairs = preferences(othello, Perspective(othello.layout), othello.initial, chosen)
    assert (pairs.better.tolist(), pairs.worse.tolist()) == ([2, 2, 2], [0, 1, 3])
    assert np.array_equal(pairs.states[2:3], othello.play(othello.initial, chosen))
