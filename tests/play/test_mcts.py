from pathlib import Path

import numpy as np
import pytest

from tests.support import game
from zenith import limits
from zenith.gdl.loading import load_source
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.play.match import play_match
from zenith.play.mcts import mcts_player
from zenith.play.players import random_player
from zenith.theory.source import bundled
from zenith.theory.theory import Theory


def against_random(played, playouts, games, seed=0):
    players = mcts_player(played, playouts), random_player
    return play_match(played, players, games, 0, np.random.default_rng(seed))


def test_it_does_not_lose_tic_tac_toe():
    assert against_random(game("tic_tac_toe"), 800, 10).losses == 0


def test_it_takes_an_immediate_win_even_with_one_play_out():
    played, rng = game("connect_four"), np.random.default_rng(0)
    games = random_games(played, 30, rng, plies=41)
    states = games.states[played.mobility(played.play(games.states, games.moves)) == 0]
    after = played.play(states, mcts_player(played, 1)(states, played.moves(states), rng))
    assert len(states) > 20
    assert not played.mobility(after).any()


@pytest.mark.parametrize("name", bundled())
def test_it_plays_every_bundled_theory(name):
    played, rng = game(name), np.random.default_rng(0)
    states = random_games(played, 2, rng).states
    moves = played.moves(states)
    assert set(enumerate(mcts_player(played, 3)(states, moves, rng))) <= set(
        zip(*moves, strict=True)
    )


@pytest.mark.parametrize(("name", "least"), [("network_management", 0.9), ("lamps", 0.45)])
def test_it_beats_chance_with_one_role_and_with_three(name, least):
    assert against_random(game(name), 30, 45).score > least


def test_it_plays_a_gdl_game():
    played = make_game(Theory(load_source(str(Path(__file__).parents[1] / "gdl" / "walk.kif"))))
    assert against_random(played, 30, 10).score >= 0.5


def test_the_seed_decides_the_games():
    first, again, other = (against_random(game("tic_tac_toe"), 2, 200, seed) for seed in (1, 1, 2))
    assert first == again != other


def test_it_plays_on_when_its_trees_are_full(monkeypatch):
    monkeypatch.setattr(limits, "TREE_BYTES", 1000)
    assert against_random(game("tic_tac_toe"), 40, 6).score > 0.7
