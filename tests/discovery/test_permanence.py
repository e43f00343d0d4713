"""What no sequence of moves can undo: sound in play, and as good as the classic stable discs."""

import numpy as np
import pytest

from experiments.figure9_reference import cells, ray
from experiments.preimages import without_preimages
from tests.derivations import derived, othello_boards
from tests.discovery.test_figure9 import PIECES
from tests.support import (
    both_values,
    children,
    feature,
    game,
    played_states,
    theory_with,
)
from zenith.discovery.generate.transformations import TRANSFORMATIONS, Context
from zenith.engine.evaluator import Evaluator
from zenith.logic.feature import Feature
from zenith.logic.terms import struct
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.theory.theory import Theory

AXES = [(1, 0), (0, 1), (1, 1), (1, -1)]
# For each theory, whether its games show any fluent to be permanent.
THEORIES = {
    "othello": True,
    "breakthrough": True,
    "tic_tac_toe": True,
    "heaps": True,
    "lamps": True,
    "network_management": False,
    "switches": False,
}


def classic_stable(board):
    """Black discs that have, on each axis, a full line, the edge, or a stable Black neighbour."""

    def is_safe(disc, axis):
        sides = [list(ray(disc, step)) for step in (axis, (-axis[0], -axis[1]))]
        is_full = all(board[square] != "-" for side in sides for square in side)
        return is_full or any(not side or side[0] in stable for side in sides)

    stable = set()
    while new := {d for d in cells(board, "X") - stable if all(is_safe(d, a) for a in AXES)}:
        stable |= new
    return stable


def flags(played, goals, states):
    return Evaluator(played.layout).batch(list(map(Feature, goals)))(states) > 0


def assert_sound(played):
    """Check that permanent fluents last through random games, and say whether there were any."""
    games = random_games(played, 60, np.random.default_rng(4), 100)
    states, fluents = np.vstack([games.states, games.finals]), played.theory.fluents
    ids = np.concatenate([games.ids, np.arange(len(games.finals))])
    holds = flags(played, fluents, states)
    lasts = flags(played, [struct("permanent", fluent) for fluent in fluents], states)
    for each in np.unique(ids):
        assert (np.logical_or.accumulate(lasts[ids == each]) <= holds[ids == each]).all()
    return lasts.any()


@pytest.mark.parametrize("name", THEORIES)
def test_a_permanent_fluent_holds_in_every_later_state(name):
    assert assert_sound(game(name)) == THEORIES[name]


@pytest.mark.parametrize(
    "condition",
    [
        "lit(white)",
        "\\+ lit(white)",
        "to_move(Role), \\+ follows(Role, ann)",
        "to_move(Role), Role \\== ann",
        "aggregate_all(count, lit(_), N), N > 1",
        "(lit(white) -> fail ; true)",
    ],
)
def test_a_condition_that_may_come_true_is_not_relied_on(condition):
    rules = f"""deletes(light(_, amber), lit(blue)) :- {condition}.
                deletes(light(_, red), lit(white))."""
    assert assert_sound(make_game(theory_with(rules, "lamps")))


@pytest.mark.long
def test_stable_discs_do_not_depend_on_the_written_preimages(othello):
    bare = make_game(Theory(without_preimages(othello.theory.source)))
    assert not any(clause.line for clause in bare.theory.rules.clauses["preimage", 2])
    stable = [struct("permanent", fluent) for fluent in othello.theory.fluents]
    found, expected = (flags(each, stable, played_states("othello")) for each in (bare, othello))
    assert found.tolist() == expected.tolist()


def test_stable_discs_are_derived_from_the_goal(othello):
    stable = derived("othello", [*PIECES, ("make-permanent", "")])
    assert str(stable) == "[Disc] permanent(owns(black, Disc))"
    evaluator = Evaluator(othello.layout)
    assert evaluator.compile(stable, allowance=2500)
    assert sum(evaluator.footprint(stable, othello.initial).values()) < 1200


def test_finds_every_disc_that_the_classic_algorithm_does(othello):
    states = random_games(othello, 10, np.random.default_rng(5)).states
    squares = [square for row in othello.theory.board() for square in row]
    found = flags(
        othello, [struct("permanent", struct("owns", "black", s)) for s in squares], states
    )
    classic = list(map(classic_stable, othello_boards(states)))
    assert all(row[list(discs)].all() for row, discs in zip(found, classic, strict=True))
    assert any(classic)


@pytest.mark.parametrize(
    ("name", "formula", "variables"),
    [
        ("othello", "permanent(owns(black, S))", "S"),
        ("breakthrough", "permanent(owns(P, S))", "P S"),
        ("heaps", "permanent(F)", "F"),
        ("lamps", "permanent(lit(L))", "L"),
    ],
)
def test_equals_prolog(name, formula, variables):
    counted, states = feature(name, formula, variables), played_states(name)[-11:-2]
    native, prolog = both_values(game(name).layout, counted, states)
    assert native == prolog
    assert len(set(prolog)) > 1


@pytest.mark.parametrize(("name", "fluent"), [("tic_tac_toe", "owns(_, X)"), ("switches", "on(X)")])
def test_gives_no_child_where_all_or_nothing_is_permanent(name, fluent):
    assert children(name, "make-permanent", feature(name, fluent, "X")) == []


def test_a_theory_keeps_its_own_predicates():
    theory = theory_with("permanent(left).")
    parent = theory.feature("heap(H, 0)", ["H"])
    assert theory.answers(theory.feature("permanent(X)").formula) == [("left",)]
    assert TRANSFORMATIONS["make-permanent"](parent, Context(theory, dict)) == []
    assert assert_sound(make_game(theory_with("may_hold_heap(a, b).\nmay_lose_heap(_, _).")))
