"""The roles take turns if at most one has a choice, whatever the others are forced to do."""

import pytest

from tests.gdl.support import agreed
from zenith.checking.check import checked_game
from zenith.errors import TheoryError
from zenith.gdl.loading import translate
from zenith.play.game import make_game
from zenith.theory.source import Source

# Each action is recorded, so a wrong forced action shows in the next state.
RACE = """(role p) (role q) (succ 0 1) (succ 1 2) (succ 2 3) (succ 3 4) (init (step 0))
    (even 0) (even 2) (side left) (side right)
    (<= (next (step ?m)) (true (step ?n)) (succ ?n ?m)) (<= (next (did ?r ?a)) (does ?r ?a))
    (<= (moving p) (true (step ?n)) (even ?n)) (<= (moving q) (not (moving p)))
    (<= (legal ?r (go ?s)) (moving ?r) (side ?s)) (<= (waiting ?r) (role ?r) (not (moving ?r)))
    (<= terminal (true (step 4))) (<= (goal ?r 100) (true (did ?r (go left))))"""
CONTROL = "(init (control p)) (<= (next (control ?r)) (waiting ?r))"


@pytest.mark.parametrize(
    "forced",
    [
        "(<= (legal ?r noop) (waiting ?r))",
        "(legal p noop) (legal q noop)",
        "(<= (legal p sleep) (waiting p)) (<= (legal q (watch p)) (waiting q))",
        "(<= (legal ?r (count ?n)) (waiting ?r) (true (step ?n)))",
        "(<= (legal ?r (go left)) (waiting ?r))",
        f"{CONTROL} (<= (legal ?r (count ?n)) (waiting ?r) (true (step ?n)))",
        "(role clock) (<= (legal ?r (count ?n)) (waiting ?r) (true (step ?n)))",
    ],
    ids=["noop", "may pass", "by role", "by state", "a move", "with control", "third role"],
)
def test_the_other_roles_do_what_they_are_forced_to(forced):
    game = agreed(f"{RACE} {forced}", make_game)
    assert not game.in_prolog
    checked_game(game.theory.source)


def test_a_fluent_that_names_the_mover_becomes_the_turn():
    text = RACE.replace("(moving ?r) (side ?s)", "(own ?r) (side ?s)")
    rules = "(<= (own ?r) (true (control ?r))) (<= (legal ?r noop) (waiting ?r))"
    assert ("to_move", 1) in agreed(f"{text} {CONTROL} {rules}").theory.rules.fluents


@pytest.mark.parametrize(
    "choice",
    [
        "(<= (legal ?r (go ?s)) (waiting ?r) (side ?s))",
        "(legal p noop) (legal q noop) (<= (legal p object) (true (did q (go left))) (waiting p))"
        " (<= (legal p object) (true (step 3)))",
    ],
    ids=["at once", "at the end"],
)
def test_two_roles_with_a_choice_are_refused(choice):
    with pytest.raises(TheoryError, match="simultaneous moves are not supported: p and q both"):
        translate(Source("game.kif", f"{RACE} {choice}"))


def test_hidden_information_is_named_before_any_other_fault():
    with pytest.raises(TheoryError, match=":2: games of hidden information"):
        translate(Source("game.kif", "(<= (unsafe ?x) (succ 1))\n(sees p all)"))


@pytest.mark.parametrize(
    "sloppy",
    [
        "(legal p noop) (legal q noop) (goal p 30) (<= (goal p 60) (true (did q noop)))",
        "(<= (legal ?r noop) (waiting ?r)) (succ 3 5) (<= (next stuck) (true (step 3)))",
    ],
    ids=["several goal values, or none", "two states at once"],
)
def test_a_role_gets_its_highest_goal_value_or_else_nothing(sloppy):
    checked_game(agreed(f"{RACE} {sloppy}", make_game).theory.source)


def test_a_state_with_no_legal_action_ends_the_game():
    text = """(role p) (init a) (<= (legal p go) (true a)) (<= (next b) (does p go))
        (<= terminal (true a) (true b)) (goal p 100)"""
    checked_game(agreed(text).theory.source)
