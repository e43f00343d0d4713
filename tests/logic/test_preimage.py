"""A pre-image holds before a move exactly when its formula holds after it."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.strategies import othello_features
from tests.support import feature, game, played_states, theory_with
from zenith.engine.states.notation import Notation
from zenith.logic.preimage import can_regress, preimage
from zenith.logic.printing import write
from zenith.theory.reading import parse
from zenith.theory.reference import Reference


def disagreements(theory, counted, state, moves=slice(None)):
    """The legal moves after which the bindings are not those that the pre-image foretold."""

    def bindings(formula, where):
        return set(theory.prolog.solve_in(formula, counted.variables, [where])[0])

    successors = list(Reference(theory).successors(state).items())[moves]
    return [
        write(move)
        for move, after in successors
        if bindings(preimage(theory.rules, counted.formula, move), state)
        != bindings(counted.formula, after)
    ]


def listed_states(name):
    return game(name).layout.unpack(played_states(name))


@given(othello_features(depth=1), st.integers(0, 40))
def test_of_random_formulas(othello, counted, position):
    assume(can_regress(othello.theory.rules, counted.formula))
    state = listed_states("othello")[position]
    assert not disagreements(othello.theory, counted, state, slice(position % 2, None, 6))


@pytest.mark.parametrize(
    ("name", "formula", "variables"),
    [
        ("othello", "owns(P, S)", "P S"),
        ("othello", "blank(S)", "S"),
        ("othello", "legal_move(P, S)", "P S"),
        ("othello", "to_move(P), score(P, N)", "P N"),
        ("heaps", "heap(H, N)", "H N"),
        ("heaps", "role(P), points(P, N), \\+ final", "P N"),
        ("heaps", "goal(P)", "P"),
        ("bridges", "free(X, Y)", "X Y"),
    ],
)
def test_of_each_kind_of_predicate(name, formula, variables):
    counted = feature(name, formula, variables)
    for state in listed_states(name)[:12]:
        assert not disagreements(game(name).theory, counted, state, slice(8))


def test_through_a_pass(othello):
    (state,) = othello.layout.unpack(Notation(othello.layout).parse(["OX" + "-" * 62 + " X"]))
    assert list(Reference(othello.theory).successors(state)) == [parse("pass(black)")]
    assert not disagreements(
        othello.theory, feature("othello", "to_move(P), legal_move(P, S)", "S"), state
    )


def test_a_fluent_that_is_both_kept_and_added_is_counted_once():
    theory = theory_with("adds(light(_, _), lit(red)).", base="lamps")
    counted = theory.feature("aggregate_all(count, lit(_), N)", ["N"])
    state = theory.state([parse("lit(red)"), parse("to_move(bob)")])
    assert not disagreements(theory, counted, state)


def test_a_wrong_preimage_would_be_noticed():
    theory = theory_with("preimage(_, heap(H, N)) :- heap(H, N).")
    assert disagreements(theory, theory.feature("heap(H, N)", ["H", "N"]), theory.initial)


def test_a_goal_that_the_move_cannot_touch_stays_folded(othello):
    formula = parse("legal_move(black, S)")
    assert (
        preimage(othello.theory.rules, formula, parse("pass(white)"), undisturbed=True) == formula
    )


def test_what_has_no_preimage_is_not_regressed():
    theory = theory_with("tall(H) :- heap(H, N), N > 2, !.\nproud :- tall(_).")
    assert [can_regress(theory.rules, parse(g)) for g in ("proud", "final")] == [False, True]
