"""The players that need only the rules: `perfect`, its fallible kin, and `alphabeta`."""

import json
from functools import cache

import numpy as np
import pytest

from tests.support import THEORIES, game, played_states, theory_with
from zenith import limits
from zenith.engine.states.notation import Notation
from zenith.errors import InputError
from zenith.play.alphabeta import uninformed_player
from zenith.play.game import make_game
from zenith.play.minimax import Solver, perfect_player
from zenith.play.players import fallible


def plain_minimax(played):
    """Gives the first role's lead at the end, after each move from a state."""

    @cache
    def leads(octets):
        state = np.frombuffer(octets, np.uint64)[None].copy()
        moves = played.moves(state)
        return dict(
            zip(moves.ids.tolist(), map(lead, played.successors(state, moves)), strict=True)
        )

    def lead(state):
        if not (after := leads(state.tobytes())):
            return np.subtract(*played.outcomes(state[None])[0])
        return (max, min)[played.movers(min(after))](after.values())

    return lambda state: leads(state.tobytes())


def choices(played, player, state, times=200):
    states = state[None].repeat(times, axis=0)
    return player(states, played.moves(states), np.random.default_rng(0)).tolist()


def parsed(played, line):
    return Notation(played.layout).parse([line])[0]


@pytest.mark.parametrize("name", ["tic_tac_toe", "lose_tic_tac_toe", "heaps"])
def test_the_perfect_player_draws_lots_among_all_the_best_moves(name):
    played = game(name)
    player, reference = perfect_player(played), plain_minimax(played)
    states = played_states(name)[:-4]
    late = states[played.mobility(states) <= 6]
    assert len(late) > 10
    for state in late:
        leads = reference(state)
        best = (max, min)[played.movers(min(leads))](leads.values())
        assert set(choices(played, player, state)) == {m for m in leads if leads[m] == best}


def test_only_the_centre_saves_the_first_player_of_lose_tic_tac_toe():
    played = game("lose_tic_tac_toe")
    (move,) = set(choices(played, perfect_player(played), played.initial[0]))
    assert played.move_names[move] == "b2"


def test_a_state_that_play_cannot_reach_is_solved_when_it_is_met():
    played = game("tic_tac_toe")
    states = np.array([parsed(played, line) for line in ("XX-XX---- O", "OO------- O")])
    assert np.sign(Solver(played).solution(played.initial)(states)).tolist() == [1, -1]


def test_a_fallible_player_moves_at_random_the_rest_of_the_time():
    played = game("lose_tic_tac_toe")
    moves = choices(played, fallible(perfect_player(played), 0.3), played.initial[0], 4000)
    centres = [played.move_names[move] == "b2" for move in moves]
    assert np.mean(centres) == pytest.approx(0.3 + 0.7 / 9, abs=0.03)


def test_a_game_that_need_not_end_has_no_perfect_player():
    waiting = "ply_limit(20).\nlegal(Player, wait(Player)) :- role(Player)."
    with pytest.raises(InputError, match="need not end"):
        perfect_player(make_game(theory_with(waiting, "tic_tac_toe")))


@pytest.mark.parametrize(
    ("depth", "line", "best"),
    [
        (1, "XX--O---- O", "c3 a2 c2 a1 b1 c1"),
        (2, "XX--O---- O", "c3"),
        (2, "X---O---X O", "b3 c3 a2 c2 a1 b1"),
        (4, "X---O---X O", "b3 a2 c2 b1"),
    ],
)
def test_alphabeta_draws_lots_among_the_moves_that_it_cannot_tell_apart(depth, line, best):
    played = game("tic_tac_toe")
    moves = choices(played, uninformed_player(played, depth), parsed(played, line))
    assert {played.move_names[move] for move in moves} == set(best.split())


@pytest.mark.parametrize(
    ("rival", "wins"), [("perfect:100", False), ("alphabeta:1", True), ("perfect:30%", True)]
)
def test_match_knows_them_by_name(zenith, rival, wins):
    output = zenith("match", "tic_tac_toe", "perfect", rival, "--games", 10, "--json")[1]
    result = json.loads(output)
    assert (result["wins"] > 0, result["losses"]) == (wins, 0)


@pytest.mark.parametrize(
    ("theory", "player", "message"),
    [
        ("tic_tac_toe", "perfect:101", "the percentage must be a whole number from 1 to 100"),
        ("tic_tac_toe", "alphabeta", "the depth must be a whole number from 1 to 20"),
        ("tic_tac_toe", "perfect", "too large to solve"),
        (THEORIES / "lamps.pl", "perfect", "more than two roles"),
    ],
)
def test_a_player_that_cannot_be_had_gets_a_message(zenith, monkeypatch, theory, player, message):
    monkeypatch.setattr(limits, "SOLVED_MOVES", 1000)
    status, _, errors = zenith("match", theory, player, "random")
    assert (status, message in errors) == (1, True)
