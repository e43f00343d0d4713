"""Players and searches on a game that has only the `Game` protocol: no Prolog and no compiler."""

import numpy as np
import pytest

from tests.support import game
from zenith.engine.game import GameType, Moves
from zenith.engine.states.perspective import Perspective
from zenith.learning.instances import joined, returns
from zenith.play.alphabeta import uninformed_player
from zenith.play.game import Game
from zenith.play.games import random_games
from zenith.play.match import play_match
from zenith.play.mcts import mcts_player
from zenith.play.minimax import Solver
from zenith.play.payoffs import final_margins
from zenith.play.perft import perft
from zenith.play.players import random_player

TWO_PLAYERS = GameType(2, (0, 1))
WITH_BYSTANDERS = [GameType(3, (0, 1)), GameType(3, (1, 2)), GameType(3, (0, 2))]
"""A third role is no player. It never moves, and has more points than either player."""


class Nim:
    """Players take one or two counters, and the last to take wins. A multiple of three is lost.

    A state is the counters left, and the position among the players of the next to move.
    """

    theory = layout = profile = None
    ply_limit = 100

    def __init__(self, counters, kind=TWO_PLAYERS):
        self.type, self.initial = kind, np.array([[counters, 0]], np.uint64)
        self.all_starts = self.initial
        self._movers, self.in_prolog = np.repeat(kind.players, 2), {}
        self.move_names = self.move_terms = {
            m: f"take{m % 2 + 1}" for m in range(len(self._movers))
        }

    def starts(self, count, rng, *, unseen=False):
        return self.initial.repeat(count, axis=0)

    def movers(self, moves):
        return self._movers[moves]

    def mobility(self, states):
        return np.minimum(states[:, 0], 2).astype(np.int64)

    def moves(self, states):
        parents, taken = np.nonzero(self.mobility(states)[:, None] > np.arange(2))
        return Moves(parents, taken + 2 * states[parents, 1].astype(np.int64))

    def random_moves(self, states, rng):
        counts, turns = self.mobility(states), states[:, 1].astype(np.int64)
        return np.where(counts > 0, rng.integers(np.maximum(counts, 1)) + 2 * turns, -1)

    def successors(self, states, moves):
        return self.play(states[moves.parents], moves.ids)

    def play(self, states, moves):
        counters, turns = states.astype(np.int64).T
        after = counters - moves % 2 - 1, (turns + 1) % len(self.type.players)
        return np.column_stack(after).astype(np.uint64)

    def outcomes(self, states):
        last = np.roll(self.type.players, 1)[states[:, 1]]
        points = np.full((len(states), self.type.roles), 100)
        points[:, self.type.players] = last[:, None] == self.type.players
        return points

    def turns(self, states):
        return self.to_move(states)[:, None] == np.arange(self.type.roles)

    def to_move(self, states):
        return np.array(self.type.players)[states[:, 1]]

    def reachable(self):
        return ~np.zeros_like(self.initial)


def match(played, first, second, games=20):
    return play_match(played, (first, second), games, 0, np.random.default_rng(0))


def test_the_test_game_has_the_members_of_the_protocol_and_no_others():
    assert {n for n in dir(Nim(4)) if n[0] != "_"} == {n for n in dir(Game) if n[0] != "_"}


def test_perft_counts_the_ways_to_empty_the_heap():
    assert [perft(Nim(counters), 10) for counters in range(1, 8)] == [1, 2, 3, 5, 8, 13, 21]


@pytest.mark.parametrize("kind", [TWO_PLAYERS, *WITH_BYSTANDERS])
def test_searches_leave_a_multiple_of_three(kind):
    nim, rng = Nim(7, kind), np.random.default_rng(0)
    states = np.array([[c, turn] for c in (2, 4, 5, 7, 8) for turn in (0, 1)], np.uint64)
    for player in (uninformed_player(nim, 8), mcts_player(nim, 1000)):
        assert not (nim.play(states, player(states, nim.moves(states), rng))[:, 0] % 3).any()
    assert Solver(nim).leads(states).tolist() == [1, -1] * 5


@pytest.mark.parametrize("kind", [TWO_PLAYERS, *WITH_BYSTANDERS])
def test_a_match_gives_each_player_each_side_equally_often(kind):
    nim = Nim(7, kind)
    result = match(nim, uninformed_player(nim, 7), uninformed_player(nim, 7))
    assert (result.wins, result.draws, result.losses) == (10, 0, 10)


@pytest.mark.parametrize(
    ("kind", "plain"),
    [*((each, TWO_PLAYERS) for each in WITH_BYSTANDERS), (GameType(2, (1,)), GameType(1, (0,)))],
)
def test_a_role_that_is_no_player_changes_no_result_or_return(kind, plain):
    def results(nim):
        rng = np.random.default_rng(0)
        games = random_games(nim, 20, rng)
        found = returns(nim, Perspective(game("heaps").layout, None), games, games.plies < 0)
        return (
            match(nim, mcts_player(nim, 10), uninformed_player(nim, 2)),
            final_margins(nim, games.finals)[:, nim.type.players].tolist(),
            found.targets(rng.random(len(found))).tolist(),
        )

    assert results(Nim(11, kind)) == results(Nim(11, plain))


def test_three_players_learn_from_results_alone_even_if_the_third_never_moves():
    nim = Nim(2, GameType(3, (0, 1, 2)))
    games = random_games(nim, 20, np.random.default_rng(0))
    found = returns(nim, Perspective(game("lamps").layout, None), games, games.plies < 0)
    assert found.roles.max() == 1
    for each in (found, joined(found, found)):
        assert np.array_equal(each.targets(np.zeros(len(each))), each.results)
    assert match(nim, random_player, random_player, 9).games == 9


@pytest.mark.parametrize(
    ("kind", "single_two_multi_chance"),
    [
        (GameType(1, (0,)), (True, False, False, False)),
        (GameType(2, (1,)), (True, False, False, True)),
        (GameType(2, (0, 1)), (False, True, False, False)),
        (GameType(3, (0, 2)), (False, True, False, True)),
        (GameType(3, (0, 1, 2)), (False, False, True, False)),
    ],
)
def test_a_game_type_counts_players_and_not_roles(kind, single_two_multi_chance):
    found = kind.is_single_player, kind.is_two_player, kind.is_multiplayer, kind.has_chance
    assert found == single_two_multi_chance


def test_swapping_the_players_leaves_any_other_role_in_place():
    assert GameType(3, (1, 2)).swapped_roles().tolist() == [0, 2, 1]


@pytest.mark.parametrize(("name", "roles"), [("switches", 1), ("heaps", 2), ("lamps", 3)])
def test_every_role_of_a_theory_is_a_player(name, roles):
    assert game(name).type == GameType(roles, tuple(range(roles)))
