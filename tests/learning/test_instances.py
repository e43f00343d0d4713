import numpy as np
import pytest

from zenith.engine.states.perspective import Perspective
from zenith.learning.instances import LAMBDA, Returns, joined, preferences, returns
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
        0 * roles,
    )


def test_a_return_changes_sign_only_when_the_turn_does():
    targets = one_game([0, 1, 1], [False] * 3).targets(np.array([0.1, 0.2, 0.3]))
    assert targets == pytest.approx([-((1 - LAMBDA) * 0.2 + LAMBDA * -1), -1, -1])


def test_a_return_is_cut_at_a_random_move():
    targets = one_game([0, 1, 0], [False, False, True]).targets(np.array([0.1, 0.2, 0.3]))
    assert targets == pytest.approx([-0.2, 0.2, 1])


def test_the_last_state_of_a_game_is_worth_its_result_to_the_mover(othello):
    games = random_games(othello, 30, np.random.default_rng(0))
    instances = returns(
        othello, Perspective(othello.layout, othello.theory.role_swap()), games, games.players > 0
    )
    last = instances.following < 0
    own, other = othello.outcomes(instances.states[last]).T
    assert last.sum() == 30
    assert np.array_equal(np.sign(instances.results[last]), np.sign(own - other))
    pairs = instances.pairs()
    assert (instances.results[pairs.better] > instances.results[pairs.worse]).all()


def test_a_choice_is_preferred_to_each_alternative(othello):
    chosen = othello.moves(othello.initial).ids[2:3]
    pairs = preferences(
        othello, Perspective(othello.layout, othello.theory.role_swap()), othello.initial, chosen
    )
    assert (pairs.better.tolist(), pairs.worse.tolist()) == ([2, 2, 2], [0, 1, 3])
    assert np.array_equal(pairs.states[2:3], othello.play(othello.initial, chosen))


def test_joined_instances_keep_their_returns_and_their_pairs(othello):
    perspective, rng = Perspective(othello.layout, None), np.random.default_rng(0)
    batches = [random_games(othello, count, rng) for count in (5, 8)]
    apart = [returns(othello, perspective, games, games.plies % 7 == 0) for games in batches]

    def valued(instances):
        targets = instances.targets(instances.states[:, 0] % 5 / 5)
        return list(zip(map(bytes, instances.states), targets, strict=True))

    assert sorted(valued(joined(*apart))) == sorted(valued(apart[0]) + valued(apart[1]))
    pairs = [each.pairs() for each in apart]
    rows = [each.rows(each.states) for each in (joined(*pairs), *pairs)]
    assert np.array_equal(rows[0], np.vstack(rows[1:]))
