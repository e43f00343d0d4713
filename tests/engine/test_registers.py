"""Integer fluents as numbers: Prolog's answers in every state, at a low cost."""

import itertools
from functools import cache

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.support import both_values
from zenith.engine.evaluator import Evaluator, prolog_counter
from zenith.engine.frontend.compiler import Compiler
from zenith.errors import TheoryError, TooLargeError
from zenith.logic.terms import struct
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.theory.reference import Reference
from zenith.theory.source import Source
from zenith.theory.theory import Theory

MARKET = """
role(a). role(b). rival(a, b). rival(b, a).
fluent(purse(P, N)) :- role(P), between(0, {most}, N).
fluent(price(N)) :- between(-9, 20, N).
fluent(day(N)) :- between(0, 12, N).
fluent(sold(N)) :- between(0, 12, N).
fluent(to_move(P)) :- role(P).
initially(purse(_P, 20)) :- role(_P).
initially(price(3)). initially(day(0)). initially(sold(0)). initially(to_move(a)).

legal(P, buy(P, K)) :- between(1, 3, K), purse(P, N), price(C), K * abs(C) =< N.
legal(P, rest(P)).
toll(N, T) :- ( N > 25 -> T is N // 4 ; N < 5 -> T = 0 ; T is N mod 3 ).

adds(buy(P, K), purse(P, M)) :- purse(P, N), price(C), M is min(N - K * C, {most}).
adds(buy(P, _), purse(O, M)) :- rival(P, O), purse(O, N), toll(N, T), plus(M, T, N).
adds(buy(_, K), price(D)) :- price(C), D is (C + 9 + K * 7) mod 30 - 9.
adds(buy(_, _), sold(D)) :- day(D).
adds(rest(_), price(D)) :- price(C), D is max(-9, C - 2).
adds(_, day(E)) :- day(D), succ(D, E).
adds(_, to_move(O)) :- to_move(P), rival(P, O).
deletes(buy(_, _), purse(_, _)).
deletes(_, price(_)). deletes(_, day(_)). deletes(_, to_move(_)).

halvings(N, 0) :- N =< 1.
halvings(N, K) :- N > 1, M is N // 2, halvings(M, J), K is J + 1.
lead(P, D) :- rival(P, O), purse(P, N), purse(O, M), D is N - M.
final :- day(12).
goal(P) :- final, lead(P, D), D > 0.
outcome(P, D) :- lead(P, D).
"""
BOARD = "board([[a, b]])."


@cache
def market(most=60, extra=""):
    return make_game(Theory(Source("market.pl", MARKET.format(most=most) + extra)))


def state(game, purse_a, purse_b, prices):
    fluents = [struct("purse", p, n) for p, own in (("a", purse_a), ("b", purse_b)) for n in own]
    fluents += [*(struct("price", n) for n in prices), struct("day", 3), struct("to_move", "a")]
    return game.layout.pack([game.theory.state(fluents)])


def regular_states(game):
    """Every price, with the purses at their ends and between them, and then some with no value."""
    rows = [state(game, [(7 * n) % 61], [60 - (11 * n) % 61], [n]) for n in range(-9, 21)]
    return np.vstack([*rows, state(game, [], [4], [2]), state(game, [9], [4], [])])


def cost(game, formula):
    footprint = Evaluator(game.layout).footprint(game.theory.typed(formula), game.initial)
    return sum(footprint.values()) // game.layout.board.width


def test_a_fluent_that_gathers_values_is_not_a_register():
    registers = market().layout.registers
    assert ("sold", 1) in registers.candidates
    assert set(registers.confirmed) == {("purse", 2), ("price", 1), ("day", 1)}


@pytest.mark.parametrize("extra", ["", BOARD])
def test_moves_successors_and_outcomes_equal_prolog(extra):
    game = market(extra=extra)
    played = random_games(game, 6, np.random.default_rng(0))
    assert not game.in_prolog
    assert_plays_as_prolog(game, np.vstack([played.states, regular_states(game)]))
    points = Reference(game.theory).outcomes(game.layout.unpack(played.finals))
    assert game.outcomes(played.finals).tolist() == points


def test_prolog_plays_the_states_in_which_a_counter_has_several_values():
    game = market()
    states = np.vstack(
        [state(game, [8, 12], [1], [2]), game.initial, state(game, [5], [9], [0, 1])]
    )
    assert_plays_as_prolog(game, states)


def assert_plays_as_prolog(game, states):
    moves, found = game.moves(states), [{} for _ in states]
    after = game.layout.unpack(game.successors(states, moves))
    for parent, move, successor in zip(*moves, after, strict=True):
        found[parent][game.move_terms[move]] = successor
    assert found == list(map(Reference(game.theory).successors, game.layout.unpack(states)))


def test_a_number_outside_its_fluents_range_is_a_fault():
    game = market(
        extra="adds(rest(P), purse(P, M)) :- purse(P, N), M is N * 4.\n"
        "deletes(rest(P), purse(P, _))."
    )
    with pytest.raises(TheoryError, match=r"rest\(a\) adds a fluent"):
        game.successors(game.initial, game.moves(game.initial))


FORMULAS = [
    "[K] purse(a, N), between(1, N, K)",
    "[P, K] purse(P, N), price(C), between(C, N, K)",
    "[K] purse(_, N), between(5, N, K)",
    "[N, M, D, K] purse(a, N), purse(b, M), D is N + M, between(1, D, K)",
    "[K] lead(a, D), between(1, D, K)",
    "[K] aggregate_all(sum(N), purse(_, N), T), between(1, T, K)",
    "[K] aggregate_all(max(N), purse(_, N), T), between(1, T, K)",
    "[K] price(C), aggregate_all(count, (purse(_, N), N > 3 * C), T), between(1, T, K)",
    "[K] aggregate_all(count, R, (purse(_, N), R is N mod 2), T), between(1, T, K)",
    "[K] purse(a, N), halvings(N, H), between(1, H, K)",
    "[K] purse(a, N), toll(N, T), between(1, T, K)",
    "[N, K] purse(_, M), N is M // 40, between(0, N, K)",
    "[K] purse(a, N), ( member(K, [30, 20, 10]), N > K -> true )",
    "[P] purse(P, N), \\+ (purse(_, M), M > N + 20)",
    "[P] purse(P, N), price(C), M is C * 7, N == M",
    "[N, M] purse(_, N), price(C), M is N + C, M > 30",
    "price(C), aggregate_all(min(N - C), (purse(_, N), N > 2 * C), T), T > 20",
    "[K] purse(a, N), purse(b, M), X is N xor 5, Y is M >> 1, Z is X + Y, between(1, Z, K)",
    "[K] aggregate_all(count, (purse(_, N), between(3, N, _)), T), between(1, T, K)",
    "[R] purse(_, N), R is N // 31",
    "[M] price(C), C > 0, succ(M, C), M < 9",
    "[X] purse(a, N), price(C), C >= 0, C < N, D is (N - C) // 9, nth0(D, [x, y, z, x, y], X)",
    "[X] purse(a, N), price(C), C =\\= 0, X is N mod C, X > 1",
    "purse(a, N), price(C), X is N / 2, X > C",
    "purse(a, N), price(C), between(C, N, 10)",
    "[P] price(C), D is C * 3, purse(P, D)",
]


@pytest.mark.parametrize("formula", FORMULAS)
def test_formulas_equal_prolog(formula):
    game = market()
    native, prolog = both_values(game.layout, game.theory.typed(formula), regular_states(game))
    assert native == prolog
    assert len(set(prolog)) > 1, "a constant would show nothing"


SERIALS = itertools.count()
TESTS = ["<", "=<", ">", "=:=", "=\\=", "==", "\\=", "="]
BINDERS = [
    "purse(a, {new})",
    "purse(_, {new})",
    "price({new})",
    "{new} is {a} - {b}",
    "{new} is ({a} + {b}) mod 7",
    "{new} is {a} xor 3",
    "member({new}, [2, 20, 2])",
    "( {test} -> {new} = {a} ; {new} is {b} + 1 )",
    "( {test}, {new} = 1 ; {new} = {b} )",
    "( member({new}, [30, 10, 0]), {a} > {new} -> true ; {new} = 1 )",
]
NESTED = [
    "\\+ ({inner})",
    "aggregate_all(count, ({inner}), {new})",
    "aggregate_all(sum({last}), ({inner}), {new})",
    "aggregate_all(max({last}), ({inner}), {new})",
    "aggregate_all(count, {last}, ({inner}), {new})",
]


def expressions():
    divisors = st.sampled_from(["1", "2", "3", "13", "(-1)", "(-4)"])
    return st.recursive(
        st.sampled_from(["N", "C", "C", "2", "(-5)"]),
        lambda inner: (
            st.builds("{}({})".format, st.sampled_from(["abs", "sign", "-"]), inner)
            | st.builds(
                "{}({}, {})".format, st.sampled_from(["+", "-", "*", "min", "max"]), inner, inner
            )
            | st.builds(
                "({} {} {})".format, inner, st.sampled_from(["//", "div", "mod", "rem"]), divisors
            )
        ),
        max_leaves=4,
    )


@given(expressions(), st.sampled_from(["", BOARD]))
def test_arithmetic_equals_prolog(expression, extra):
    game = market(extra=extra)
    formula = f"purse(a, N), price(C), X is {expression} + N - N + 40, between(1, X, K)"
    counted = game.theory.feature(formula, ["K"])
    assume(expression.count("*") < 2)
    native, prolog = both_values(game.layout, counted, regular_states(game))
    assert native == prolog, formula


@st.composite
def calculations(draw, known=(), depth=0):
    """Goals that read, calculate with and test integers, and the variables that are then bound."""
    known, goals = list(known), []

    def operand():
        return draw(st.sampled_from([*known, *known, "0", "3", "20"]))

    def test():
        return f"{operand()} {draw(st.sampled_from(TESTS))} {operand()}"

    for _ in range(draw(st.integers(1, 2) if depth else st.integers(2, 4))):
        new = f"V{depth}{len(known)}x{next(SERIALS)}"
        forms = BINDERS + (NESTED if depth < 2 else []) + ["{test}"] if known else BINDERS[:3]
        form = draw(st.sampled_from(forms))
        inner, (*_, last) = draw(calculations(known, depth + 1)) if "inner" in form else ("", [""])
        parts = {"a": operand(), "b": operand(), "test": test(), "inner": inner, "last": last}
        goals.append(form.format(new=new, **parts))
        known += [new] * ("{new}" in form)
    return ", ".join(goals), known


@pytest.mark.long
@given(calculations(), st.sampled_from(["", BOARD]))
def test_random_calculations_equal_prolog(calculation, extra):
    game, (formula, known) = market(extra=extra), calculation
    counted = game.theory.feature(formula, known[-2:])
    try:
        Compiler(game.layout).value(counted, allowance=10_000)
    except TooLargeError:
        assume(False)
    native, prolog = both_values(game.layout, counted, regular_states(game))
    assert native == prolog, str(counted)


def test_relaxed_reachability_covers_the_numbers_that_play_reaches():
    game = market()
    played = random_games(game, 20, np.random.default_rng(0))
    assert not (np.vstack([played.states, played.finals]) & ~game.reachable()).any()


def test_features_are_exact_in_states_where_a_counter_has_several_values():
    game = market()
    states = np.vstack(
        [state(game, [3, 12], [1], [2]), game.initial, state(game, [5], [1], [0, 4])]
    )
    features = list(map(game.theory.typed, FORMULAS[:8]))
    expected = [prolog_counter(game.layout, each)(states).tolist() for each in features]
    evaluator = Evaluator(game.layout)
    assert evaluator.batch(features)(states).T.tolist() == expected
    assert [both_values(game.layout, each, states)[0] for each in features] == expected
    assert list(map(len, evaluator.holding(features[0], states))) == expected[0]


@pytest.mark.parametrize("formula", FORMULAS[:7])
def test_a_cost_grows_far_more_slowly_than_a_range(formula):
    assert cost(market(most=500), formula) < 4 * cost(market(), formula) < 450


def test_the_work_of_compiling_a_comparison_does_not_grow_with_the_ranges():
    def effort(game):
        compiler = Compiler(game.layout)
        compiler.value(game.theory.typed("lead(a, D), price(C), D > C"))
        return compiler.algebra.effort.total

    effort(market(most=500))  # Prolog's first answers include the loading of libraries.
    assert effort(market(most=500)) < 2 * effort(market()) < 4000
