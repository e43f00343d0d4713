"""Each rule runs in C or in Prolog on its own, and the game is the same either way."""

import pickle
import re
from functools import cache

import numpy as np
import pytest

from tests.support import game, pairs_with, played_states, source
from zenith.checking.check import checked_game
from zenith.checking.speed import left_to_prolog
from zenith.engine.game import Rule
from zenith.engine.rules import compiling
from zenith.errors import TheoryError
from zenith.parallel.executor import open_executor
from zenith.play.game import make_game, prolog_game
from zenith.play.games import random_games
from zenith.play.move_parser import MoveParser
from zenith.play.perft import perft
from zenith.play.symmetry import find_symmetries
from zenith.theory.source import Source
from zenith.theory.theory import Theory

# No normal form will ever look inside call_cleanup/2.
OPAQUE = {
    Rule.END: "final :- call_cleanup((goal(_) ; \\+ free(_)), true).",
    Rule.MOVES: "legal(P, put(P, C)) :-\n    role(P),\n    call_cleanup(free(C), true).",
    Rule.SUCCESSORS: "adds(put(P, C), owns(P, C)) :- call_cleanup(free(C), true).",
    Rule.OUTCOMES: "outcome(P, N) :- ( call_cleanup(goal(P), true) -> N = 1 ; N = 0 ).",
}


@cache
def opaque(*rules):
    return checked_game(pairs_with("\n".join(OPAQUE[rule] for rule in rules)))


def tree(played, states):
    """Each state's moves as roles and terms, with their successors; then outcomes and turns."""
    moves = played.moves(states)
    columns = moves.parents, played.movers(moves.ids), moves.ids, played.successors(states, moves)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    listed = {(at, role, played.move_terms[move]): after for at, role, move, after in rows}
    others = played.mobility(states), played.outcomes(states), played.turns(states)
    return listed, *(each.tolist() for each in others)


@pytest.mark.parametrize("name", ["othello", "network_management", "heaps", "bridges", "lamps"])
def test_prolog_plays_the_game_that_c_does(name):
    states = played_states(name)[-16:]
    assert tree(prolog_game(game(name).theory), states) == tree(game(name), states)


@pytest.mark.parametrize(
    ("rules", "in_prolog"),
    [
        ([Rule.END], {Rule.END}),
        ([Rule.MOVES], {Rule.MOVES, Rule.SUCCESSORS}),
        ([Rule.SUCCESSORS], {Rule.SUCCESSORS}),
        ([Rule.OUTCOMES], {Rule.OUTCOMES}),
        (list(OPAQUE), set(OPAQUE)),
    ],
)
def test_only_the_rule_that_does_not_compile_is_left_to_prolog(rules, in_prolog):
    mixed, states = opaque(*rules), played_states("pairs")
    assert set(mixed.in_prolog) == in_prolog
    assert tree(mixed, states) == tree(game("pairs"), states)
    assert perft(mixed, 6) == perft(game("pairs"), 6)
    assert str(find_symmetries(mixed)) == str(find_symmetries(game("pairs")))


def test_random_moves_are_legal_and_evenly_drawn():
    played, rng = opaque(Rule.MOVES), np.random.default_rng(0)
    states = np.vstack([played.initial.repeat(600, axis=0), played_states("pairs")[-1:]])
    *drawn, last = played.random_moves(states, rng).tolist()
    moves, counts = np.unique(drawn, return_counts=True)
    assert (set(moves), last) == (set(played.moves(played.initial).ids), -1)
    assert counts.min() > 70


def test_a_note_gives_the_line_the_goal_the_reason_the_share_and_a_rewrite():
    ((line, message),) = left_to_prolog(opaque(Rule.MOVES))
    found = re.fullmatch(
        r"Prolog plays the legal moves and the successors, for (\d+)% of the rules' time\."
        r" The goal `call_cleanup\(free\(_C\), true\)` does not compile: call_cleanup/2 .+\."
        r" To compile it, .+\.",
        message,
    )
    assert (line, int(found[1])) == (3, 100)


def test_the_notes_share_the_time_among_the_rules():
    notes = left_to_prolog(opaque(*OPAQUE))
    shares = [int(re.search(r"(\d+)%", message)[1]) for _, message in notes]
    assert [line for line, _ in notes] == [1, 4, 6]
    assert sum(shares) == pytest.approx(100, abs=2)
    assert shares[1] > shares[2] > 0


def test_the_prolog_engine_compiles_nothing(zenith, monkeypatch):
    monkeypatch.setattr(compiling, "Compiler", None)
    monkeypatch.setenv("ZENITH_CACHE", "empty")
    status, output, _ = zenith("perft", "tic_tac_toe", 3, "--engine", "prolog")
    assert (status, output.split()[-1]) == (0, "504")


def test_moves_that_only_a_worker_listed_can_be_played_here():
    played = prolog_game(Theory(source("heaps")))
    with open_executor(2) as executor:
        results = executor.map(
            lambda seed: random_games(played, 3, np.random.default_rng(seed)), [0, 0]
        )
    assert results[0].moves.tolist() == results[1].moves.tolist()
    games, fresh = results[1], prolog_game(played.theory)
    last = games.ids == 0
    assert np.array_equal(fresh.play(games.states[last], games.moves[last])[-1], games.finals[0])


def test_a_pickled_game_keeps_its_back_ends():
    assert pickle.loads(pickle.dumps(opaque(Rule.END))).in_prolog == opaque(Rule.END).in_prolog


def test_moves_are_read_though_nothing_lists_them_all():
    compiled = game("othello")
    played, text = prolog_game(compiled.theory), "f5D6 c3, d3"
    states = (MoveParser(each).follow(each.initial, text) for each in (played, compiled))
    assert np.array_equal(*states)


def test_a_table_that_reads_the_state_is_not_kept_for_the_next_state():
    text = f":- table free/1.\n{source('pairs').text}"
    played = prolog_game(Theory(Source("game.pl", text)))
    assert perft(played, 4) == perft(game("pairs"), 4)


@pytest.mark.parametrize(
    ("rule", "complaint"),
    [
        ("legal(P, put(P, _)) :- call_cleanup(free(1), true).", r"leaves a variable in the move"),
        ("outcome(_, 0.5) :- call_cleanup(final, true).", r"must be an integer.*not 0\.5"),
        ("adds(put(P, 6), owns(P, 7)) :- call_cleanup(free(6), true).", r"adds owns\(.,7\)"),
    ],
)
def test_a_fault_of_a_rule_that_prolog_plays_is_named(rule, complaint):
    played = make_game(Theory(pairs_with(rule)))
    with pytest.raises(TheoryError, match=complaint):
        played.outcomes(random_games(played, 20, np.random.default_rng(0)).finals)


def test_an_outcome_need_only_be_sound_in_a_final_state():
    rule = "outcome(_, N) :- call_cleanup(aggregate_all(count, owns(_, _), K), true), N is 6 // K."
    played = make_game(Theory(pairs_with(rule)))
    assert played.outcomes(played.initial).tolist() == [[0, 0]]
