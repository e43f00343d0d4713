"""The compiler against Prolog, which defines every value."""

import numpy as np
import pytest
from hypothesis import assume, given

from tests.strategies import othello_features
from tests.support import both_values, feature, game, played_states, scattered_boards, theory_with
from zenith import limits
from zenith.engine.evaluator import Evaluator, native_counter, prolog_counter
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError, TooLargeError

OTHELLO = [
    ("win(P)", "P"),
    ("legal_move(P, S)", "P S"),
    ("legal(P, M)", "M"),
    ("legal(P, M), adds(M, owns(_, S))", "S"),
    ("flips(white, M, S), blank(M)", "M S"),
    ("span(P, A, D, B)", "P A D B"),
    ("owns(black, A), owns(white, B)", "A B"),
    ("owns(P, S), forall(neighbor(S, _, T), owns(P, T))", "S"),
    ("blank(S), not(legal_move(_, S))", "S"),
    ("(owns(black, S) ; blank(T)), neighbor(S, n, T)", "S T"),
    ("(S = T ; neighbor(S, e, T)), owns(white, S), owns(white, T)", "S T"),
    ("X = Y, Y = Z, owns(black, Z)", "X"),
    ("M = at(S, P), owns(P, S)", "M"),
    ("(X = pass ; owns(white, X))", "X"),
    ("square(S), (owns(P, S) -> Q = P ; Q = nobody)", "Q"),
    ("score(black, B), score(white, W), Lead is B - W, Lead >= -3", ""),
    ("score(_, N)", "N"),
    ("score(black, N), score(white, N)", ""),
    ("score(black, N), between(1, N, I)", "I"),
    ("aggregate_all(count, legal_move(black, _), N), between(5, N, I)", "I"),
    ("aggregate_all(count, S, legal_move(black, S), N), N mod 3 =:= 1", ""),
    ("aggregate_all(count, (member(S, [d4, d4, e5]), owns(black, S)), N), N > 1", ""),
    ("aggregate_all(count, (owns(black, S) ; owns(_, S)), N), N > 40", ""),
    ("findall(S, owns(white, S), L), length(L, N), N < 20", ""),
    ("owns(P, S), aggregate_all(count, (neighbor(S, _, T), blank(T)), 2)", "S"),
    ("aggregate_all(sum(X), (owns(black, S), located(S, X, _)), N), N > 90", ""),
    ("aggregate_all(max(Y), (owns(white, S), located(S, 2, Y)), N), between(1, N, I)", "I"),
    ("preimage(move(black, c3), owns(white, S))", "S"),
]
HEAPS = [
    ("heap(H, N), between(1, N, I)", "H I"),
    ("points(P, N), N > 3", "P"),
    ("goal(first)", ""),
    ("heap(A, N), heap(B, N), A @< B", "A B"),
    ("aggregate_all(sum(N), heap(_, N), Total), taken(first, T), Total - T > 2", ""),
    ("aggregate_all(min(N), heap(_, N), Least), heap(H, Least)", "H"),
    ("role(P), legal(P, M)", "M"),
]
BRIDGES = [
    ("joined(P, X, Y)", "P X Y"),
    ("joined(red, X, _)", "X"),
    ("free(X, Y), \\+ joined(_, X, _), beside(X, Y, A, B), stone(A, B, blue)", "Y A"),
    ("odd(X, Y)", "X Y"),
    ("even(X, Y), \\+ odd(X, Y)", "X Y"),
    ("stone(X, Y, red), stone(Y, X, _)", "X Y"),
    ("stone(X, X, P)", "X P"),
    ("stone(X, _, red), stone(_, Y, blue), X > Y", "X Y"),
    ("cell(X, Y), run(red, X, Y, Length), Length >= 2", "X Y Length"),
    ("between(1, 8, Y), aggregate_all(count, stone(_, Y, _), N), N > 3", "Y"),
]
CASES = [
    (name, *case)
    for name, cases in (("othello", OTHELLO), ("heaps", HEAPS), ("bridges", BRIDGES))
    for case in cases
]


def sample(name):
    states = played_states(name)
    return np.vstack([states, scattered_boards()]) if name == "othello" else states


@pytest.mark.parametrize(("name", "formula", "variables"), CASES)
def test_equals_prolog(name, formula, variables):
    native, prolog = both_values(game(name).layout, feature(name, formula, variables), sample(name))
    assert native == prolog
    assert len(set(prolog)) > 1, "a constant would show nothing"


@given(othello_features())
def test_equals_prolog_on_random_formulas_in_random_states(counted):
    layout = game("othello").layout
    try:
        Compiler(layout).value(counted, allowance=30_000)
        native, prolog = both_values(layout, counted, scattered_boards()[::3])
    except TooLargeError:  # For the compiler, or for Prolog.
        assume(False)
    assert native == prolog, str(counted)


@pytest.mark.parametrize("name", ["othello", "heaps", "bridges"])
def test_features_compiled_together_keep_their_values(name):
    layout, states = game(name).layout, sample(name)
    features = [feature(*case) for case in CASES if case[0] == name]
    together = Evaluator(layout).batch(features)(states)
    assert together.T.tolist() == [native_counter(layout, f)(states).tolist() for f in features]


def test_features_pay_once_for_what_they_share(othello):
    evaluator = Evaluator(othello.layout)
    moves, corner_moves = (
        evaluator.footprint(feature("othello", formula, "S"), othello.initial)
        for formula in ("legal_move(black, S)", "legal_move(black, S), member(S, [a1, h8])")
    )
    assert sum(moves.values()) > 100
    assert sum((moves | corner_moves).values()) <= sum(moves.values()) + 2


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        ("tall(H) :- call_cleanup(heap(H, N), true), N > 2.", "call_cleanup/2 reads the state"),
        ("tall(H) :- findall(N-X, heap(X, N), L), keysort(L, [M-H|_]), M > 0.", "list"),
    ],
)
def test_what_cannot_be_compiled_is_refused_with_its_reason_and_left_to_prolog(rule, reason):
    layout, states = Layout(theory_with(rule)), played_states("heaps")
    counted = layout.theory.feature("tall(H)", ["H"])
    with pytest.raises(CompileError, match=reason):
        native_counter(layout, counted)
    expected = prolog_counter(layout, counted)(states).tolist()
    assert Evaluator(layout).batch([counted])(states)[:, 0].tolist() == expected
    assert list(map(len, Evaluator(layout).holding(counted, states))) == expected
    assert len(set(expected)) > 1


def test_a_predicate_that_cares_what_is_bound_is_compiled_for_its_caller():
    layout = Layout(theory_with("drained(H) :- \\+ (heap(H, N), N > 0)."))
    counted = layout.theory.feature("start(H, _), drained(H)", ["H"])
    native, prolog = both_values(layout, counted, played_states("heaps"))
    assert native == prolog
    assert set(prolog) == {0, 1, 2, 3}


def test_an_explosion_is_refused(othello):
    with pytest.raises(TooLargeError):
        native_counter(
            othello.layout,
            feature("othello", "blank(A), blank(B), blank(C), blank(D), blank(E)", "A B C D E"),
        )


def test_a_predicate_whose_table_is_too_large_is_compiled_for_its_caller():
    rule = "four(A, B, C, D) :- blank(A), blank(B), blank(C), blank(D)."
    layout = Layout(theory_with(rule, "othello"))
    counted = layout.theory.typed(
        "[A] neighbor(A, e, B), neighbor(A, s, C), neighbor(B, s, D), four(A, B, C, D)"
    )
    native, prolog = both_values(layout, counted, played_states("othello")[::4])
    assert native == prolog
    assert len(set(prolog)) > 1


def test_the_rules_share_a_budget_after_which_only_small_formulas_compile(othello, monkeypatch):
    monkeypatch.setattr(limits, "SMALL_RULE_EFFORT", 500)
    compiler = Compiler(othello.layout, budget=2000)
    with pytest.raises(TooLargeError, match="compiling the rules"):
        compiler.value(othello.theory.typed("[A, B, C] blank(A), blank(B), blank(C)"))
    with pytest.raises(TooLargeError, match="compiling the rules"):
        compiler.value(othello.theory.typed("[S] legal_move(black, S)"))
    compiler.value(othello.theory.typed("to_move(black)"))


def test_an_accepted_feature_that_is_too_large_is_counted_in_prolog(othello):
    counted = othello.theory.typed("[A, B, C, D] owns(P, A), owns(P, B), owns(P, C), owns(P, D)")
    evaluator = Evaluator(othello.layout)
    evaluator.accept(counted)
    assert not evaluator.compile(counted)
    assert evaluator.batch([counted])(othello.initial).tolist() == [[2 * 2**4]]


def test_a_static_table_is_joined_before_the_fluents_that_it_links(othello):
    formula = "[A] owns(P, A), owns(P, B), owns(P, C), neighbor(A, D, B), neighbor(B, D, C)"
    counted = othello.theory.typed(formula)
    assert Evaluator(othello.layout).compile(counted, allowance=300)
    native, prolog = both_values(othello.layout, counted, played_states("othello")[::12])
    assert native == prolog


def test_a_childs_limit_on_effort_holds_whatever_was_compiled_before(othello, monkeypatch):
    monkeypatch.setattr(limits, "CHILD_EFFORT", 100)
    evaluator, mobility = (
        Evaluator(othello.layout),
        othello.theory.typed("[S] legal_move(black, S)"),
    )
    assert evaluator.compile(mobility)
    for _ in range(2):
        with pytest.raises(TooLargeError, match="limit of 100 steps"):
            evaluator.compile(mobility, limits.CHILD_WORK)
    assert evaluator.compile(mobility)
