"""A game that need not end is played to a limit, and is a draw there."""

import numpy as np
import pytest

from tests.support import THEORIES, game, pairs_with, theory_with
from zenith.checking.check import checked_game
from zenith.errors import TheoryError
from zenith.play.game import make_game
from zenith.play.games import NO_MOVE, HistoryPlayer, play_out, random_games
from zenith.play.match import play_match
from zenith.play.payoffs import results
from zenith.play.players import random_player
from zenith.theory.source import Source, find_source
from zenith.theory.theory import Theory

WAITING = """legal(P, put(P, C)) :- free(C).
legal(P, wait(P)) :- role(P).
adds(wait(P), to_move(Q)) :- role(Q), Q \\== P.
deletes(wait(P), to_move(P)).
outcome(P, N) :- aggregate_all(count, owns(P, _), N)."""


def waiting_player(played):
    def choose(states, moves, rng):
        waits = [move for move in moves.ids.tolist() if played.move_terms[move].name == "wait"]
        return np.array(waits)

    return choose


def test_the_limit_is_lower_once_random_play_repeats_a_state():
    assert (game("pairs").ply_limit, checked_game(pairs_with(WAITING)).ply_limit) == (10_000, 1000)


@pytest.mark.long
def test_a_repetition_is_found_that_random_play_does_not_meet():
    played = make_game(Theory.load(THEORIES / "everyday" / "ataxx.pl"))
    games = random_games(played, 32, np.random.default_rng(0))
    visits = np.column_stack([games.ids, games.states.view(np.int64)])
    assert (len(np.unique(visits, axis=0)), played.ply_limit) == (len(visits), 1000)


def test_a_game_at_the_limit_is_a_draw_whoever_leads():
    played, rng = checked_game(pairs_with(f"{WAITING}\nply_limit(9).")), np.random.default_rng(0)
    result = play_match(played, (waiting_player(played),) * 2, 10, 1, rng)
    assert (result.wins, result.draws, result.losses) == (0, 10, 0)


def test_a_game_that_ends_on_its_last_ply_keeps_its_result():
    played = make_game(theory_with("ply_limit(3).", "pairs"))
    games = random_games(played, 100, np.random.default_rng(0))
    won = played.outcomes(games.finals)[:, 0]
    assert games.plies.max() == 2
    assert 0 < won.sum() < 100
    assert results(played, games.finals)[:, 0].tolist() == won.tolist()
    finals, ended = play_out(played, played.initial.repeat(100, axis=0), np.random.default_rng(0))
    assert ended.tolist() == (played.outcomes(finals)[:, 0] == 1).tolist()


def test_resigning_still_loses():
    played, rng = checked_game(pairs_with(WAITING)), np.random.default_rng(0)
    resigning = HistoryPlayer(lambda history, moves: np.full(len(history), NO_MOVE))
    assert play_match(played, (resigning, random_player), 10, 0, rng).losses == 10


def test_a_lone_player_gains_nothing_by_not_ending():
    text = find_source(THEORIES / "everyday" / "counter.pl").text
    ending = "ply_limit(4).\n:- discontiguous final/0.\nfinal :- n(3).\noutcome(r, -5).\n"
    played = make_game(Theory(Source("game.pl", ending + text)))
    assert results(played, played.initial).tolist() == [[-5]]


@pytest.mark.parametrize("plies", ["0", "many", "10001"])
def test_a_limit_out_of_range_is_a_fault(plies):
    with pytest.raises(TheoryError, match=f"ply_limit/1 takes .* not {plies}"):
        checked_game(pairs_with(f"ply_limit({plies})."))


@pytest.mark.parametrize("final", ["owns(a, 1), owns(b, 1)", "call_cleanup(owns(_, 0), true)"])
def test_rules_that_can_never_end_are_a_fault(final):
    with pytest.raises(TheoryError, match=r"game.pl:1: play can never end: final holds in none"):
        checked_game(pairs_with(f"final :- {final}.\n{WAITING}\nply_limit(20)."))


def test_an_end_that_no_move_leads_to_is_a_fault_however_many_states_there_are():
    lamps = "role(r). to_move(r). initially(on(1)). goal(r) :- on(2).\nfinal :- on(0).\n"
    lamps += "fluent(on(N)) :- between(0, 40, N).\nlegal(r, flip(N)) :- between(1, 40, N).\n"
    lamps += "adds(flip(N), on(N)) :- \\+ on(N).\ndeletes(flip(N), on(N)).\n"
    with pytest.raises(TheoryError, match=r"game.pl:2: play can never end: no moves lead"):
        checked_game(Source("game.pl", lamps))


def test_an_end_that_random_play_never_finds_is_no_fault(zenith):
    status, output, _ = zenith("check", THEORIES / "everyday" / "counter.pl")
    assert status == 0
    assert "play need not end, so a game is a draw after 1,000 plies" in output
    assert zenith("solve", THEORIES / "everyday" / "counter.pl")[1].count("inc") == 40


def test_a_person_is_told_of_the_draw(zenith, tmp_path):
    (tmp_path / "game.pl").write_text(pairs_with("ply_limit(2).").text)
    status, output, _ = zenith("play", "game.pl", "random", typed=b"put(a,1)\nquit\n")
    assert (status, "The game is a draw, at the limit of 2 plies." in output) == (0, True)
