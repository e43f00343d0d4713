"""Tabling, extremes and recursion over lists: the compiler gives Prolog's answer, or gives up."""

from itertools import product

import pytest
from hypothesis import given

from tests.random_theories import pairs_theories
from tests.support import both_values, pairs_with, played_states, theory_with
from zenith import limits
from zenith.engine.evaluator import Evaluator, native_counter, prolog_counter
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError, FormulaError, TheoryError, TooLargeError
from zenith.logic.terms import struct
from zenith.play.game import make_game, prolog_game
from zenith.play.perft import perft
from zenith.theory.theory import Theory


def layout_with(extra):
    return Layout(Theory(pairs_with(extra)))


def states(layout, *boards):
    """Each board has a letter for each cell's owner, or a dash."""
    owned = ([struct("owns", p, c) for c, p in enumerate(board, 1) if p != "-"] for board in boards)
    return layout.pack([layout.theory.state([*each, struct("to_move", "a")]) for each in owned])


BOARDS = ["".join(cells) for cells in product("-ab", repeat=6)][::23]


@given(pairs_theories())
def test_random_theories_mean_the_same_in_both_engines(random):
    game = make_game(Theory(random.source))
    assert perft(game, 3) == perft(prolog_game(game.theory), 3), random.source.text
    for formula in random.formulas:
        native, prolog = both_values(
            game.layout, game.theory.typed(formula), states(game.layout, *BOARDS)
        )
        assert native == prolog, f"{formula}\n{random.source.text}"


NEAR = "near(C) :- owns(_, D), next(C, D).\nnear(C) :- owns(_, D), next(D, C)."
PROOFS = "[K] aggregate_all(count, near(_), N), between(1, N, K)"
BEST = ":- table best(_, min).\nbest(P, C) :- owns(P, C)."
ALL_FREE = "all_free([]).\nall_free([C|Cs]) :- free(C), all_free(Cs)."
KIND = "kind(C, taken) :- owns(_, C), !.\nkind(_, free)."
SIZE = "[K] size(N), between(1, N, K)"
# More clauses, a formula, and its values on the boards ------, -a-b-- and a-a--a.
VALUES = [
    (NEAR, PROOFS, [0, 4, 4]),
    (f":- table near/1.\n{NEAR}", PROOFS, [0, 3, 3]),
    (f":- table near/1.\n{NEAR}", "aggregate_all(sum(C), near(C), 9)", [0, 1, 0]),
    (BEST, "[P, C] best(P, C)", [0, 2, 1]),
    (BEST, "best(a, C), C > 1", [0, 1, 0]),
    (":- table top(max).\ntop(1).\ntop(3).", "[C] top(T), free(C), C > T", [3, 2, 2]),
    ("", "aggregate_all(max(C), owns(a, C), 6)", [0, 0, 1]),
    ("", "aggregate_all(min(C), owns(a, C), 2)", [0, 1, 0]),
    ("", "aggregate_all(max(C + 1), owns(b, C), _)", [0, 1, 0]),
    ("", "[C] cell(C), aggregate_all(max(C), owns(b, _), C)", [0, 6, 0]),
    ("", "aggregate_all(max(C), C, owns(a, C), 6)", [0, 0, 1]),
    (
        ":- use_module(library(aggregate), [aggregate_all/3]).",
        "aggregate_all(max(C), owns(a, C), 6)",
        [0, 0, 1],
    ),
    (ALL_FREE, "all_free([1, 3])", [1, 1, 0]),
    (ALL_FREE, "[C] next(C, D), all_free([C, D])", [5, 1, 1]),
    (
        "even([]).\neven(L) :- L = [C|Cs], free(C), odd(Cs).\nodd([_|Cs]) :- even(Cs).",
        "even([1, 2])",
        [1, 1, 0],
    ),
    ("beyond(C) :- owns(_, B), ( next(B, C) *-> true ; C = 1 ).", "[C] beyond(C)", [0, 2, 3]),
    ("apart(C) :- dif(C, D), owns(a, C), owns(a, D).", "[C] apart(C)", [0, 0, 3]),
    (
        "step(C, N), free(1) => N = C.\nstep(_, N) => N = 0.",
        "[N] owns(_, C), step(C, N)",
        [0, 2, 1],
    ),
    (KIND, "[C] cell(C), kind(C, K), K == free", [6, 4, 3]),
    (KIND, "[C] cell(C), kind(C, free)", [6, 6, 6]),
    ("", "[K] once(owns(_, C)), between(1, C, K)", [0, 2, 1]),
    (f"{NEAR}\nsize(N) :- setof(C, near(C), Cs), length(Cs, N).", SIZE, [0, 3, 3]),
    (f"{NEAR}\nsize(N) :- bagof(C, near(C), Cs), length(Cs, N).", SIZE, [0, 4, 4]),
    ("size(N) :- bagof(C, owns(_, C), Cs), length(Cs, N).", SIZE, [0, 1, 3]),
    ("size(N) :- setof(C, free(C), Cs), member(N, Cs), N > 1, !.", SIZE, [2, 3, 2]),
    ("held :- maplist([C]>>(owns(P, C), role(P)), [2, 4]).", "held", [0, 1, 0]),
    ("held :- maplist({P}/[C]>>owns(P, C), [2, 4]).", "held", [0, 0, 0]),
    ("far(N) :- ( owns(a, N) *-> true ; N = 0 ).", "[N] far(N)", [1, 1, 3]),
    ("step(C, D), C < 3 => D = 6.\nstep(_, D) => D = 5.", "[D] owns(a, C), step(C, D)", [0, 1, 2]),
]


@pytest.mark.parametrize(("extra", "formula", "expected"), VALUES)
def test_both_engines_give_the_right_value(extra, formula, expected):
    layout = layout_with(extra)
    sample = states(layout, "------", "-a-b--", "a-a--a")
    assert both_values(layout, layout.theory.typed(formula), sample) == [expected, expected]


LINES = "line([C, D]) :- next(C, D).\nall(_, []).\nall(P, [C|Cs]) :- owns(P, C), all(P, Cs)."
TOP = ":- table top(max).\ntop(0).\ntop(C) :- owns(_, C).\nfinal :- goal(_) ; owns(_, 6)."


@pytest.mark.parametrize(
    ("extra", "depth", "leaves"),
    [
        (f"{TOP}\nlegal(P, put(P, C)) :- top(T), free(C), C > T.", 2, 16),
        ("final :- goal(_) ; aggregate_all(max(C), owns(_, C), 6).", 4, 158),
        (f"{LINES}\ngoal(P) :- role(P), line(L), all(P, L).", 4, 280),
    ],
)
def test_both_engines_count_the_right_leaves(extra, depth, leaves):
    game = make_game(Theory(pairs_with(extra)))
    assert (perft(game, depth), perft(prolog_game(game.theory), depth)) == (leaves, leaves)


DISTANCE = """far(N) :- dist(_, N).
dist(1, 0).
dist(C, N) :- dist(B, M), next(B, C), free(C), N is M + 1."""


@pytest.mark.parametrize(
    ("extra", "reason", "expected"),
    [
        (":- table far(sum).\nfar(N) :- owns(_, N).", "tabled with modes", [0, 1, 1]),
        (":- table up/1.\nup(C) :- owns(_, C).\nfar(N) :- up(N), N < 2, !.", "no order", [0, 0, 1]),
        ("far(N) :- findall(C, owns(_, C), Cs), nth1(2, Cs, N).", "needs a list", [0, 1, 1]),
        ("far(N) :- free(N), ( N > 2, ! ; true ).", "only some branches", [3, 2, 2]),
        (
            "distinct(A, B) :- A \\== B.\nfar(N) :- setof(C, owns(a, C), Cs), member(N, Cs).",
            "the theory defines its own",
            [0, 1, 3],
        ),
        (f":- table dist(_, min).\n{DISTANCE}", "tabled with modes", [6, 1, 2]),
        (
            "far(N) :- cell(N), G = owns(a), all(G, [N]).\nall(G, L) :- maplist(G, L).",
            "owns/2",
            [0, 1, 3],
        ),
        (
            "far(N) :- cell(N), test(G), all(G, [N]).\ntest(free).\nall(G, L) :- maplist(G, L).",
            "owns/2",
            [6, 4, 3],
        ),
    ],
)
def test_what_the_compiler_cannot_express_is_left_to_prolog(extra, reason, expected):
    layout = layout_with(extra)
    counted, sample = (
        layout.theory.typed("[N] far(N)"),
        states(layout, "------", "-a-b--", "a-a--a"),
    )
    with pytest.raises(CompileError, match=reason):
        native_counter(layout, counted)
    assert Evaluator(layout).batch([counted])(sample)[:, 0].tolist() == expected


def test_a_moded_argument_must_be_new_as_prolog_demands():
    layout = layout_with(f"{BEST}\nsecond :- best(a, 2).")
    with pytest.raises(FormulaError, match="must be a new variable"):
        layout.theory.typed("best(a, 2)")
    with pytest.raises(CompileError, match="called with its result"):
        native_counter(layout, layout.theory.typed("second"))
    with pytest.raises(TheoryError, match="Uninstantiated argument expected"):
        prolog_counter(layout, layout.theory.typed("second"))(states(layout, "------"))


def test_a_move_that_adds_an_undeclared_predicate_is_an_error_in_both_engines():
    game = make_game(Theory(pairs_with("adds(put(_, 3), marked(3)).")))
    for each in (game, prolog_game(game.theory)):
        with pytest.raises(TheoryError, match="fluent/1 does not declare"):
            perft(each, 2)


ENDLESS = [
    "top :- grow(a).\ngrow(X) :- owns(_, _), grow(f(X, X)).",
    "top :- fork(20, z).\n"
    "fork(N, X) :- free(1), N > 0, M is N - 1, ( fork(M, a(X)) ; fork(M, b(X)) ).",
    ":- table up/1.\ntop :- up(_).\nup(0).\nup(N) :- up(M), free(1), N is M + 1.",
    ":- table up/1.\ntop :- up(_).\nup(z).\n"
    "up(T) :- up(M), free(1), twice(M, T).\ntwice(M, f(M, M)).",
    "top :- aggregate_all(count, p(0), 1).\np(X) :- free(1), ( p(f(X)) ; p(g(X)) ).",
    "top :- free(A), free(B), N is 6 * A + B, \\+ slow(N).\n"
    "slow(N) :- between(1, 40000, X), X < -N.",
    f"top :- all_free(L), length(L, 9).\n{ALL_FREE}",
]


@pytest.mark.parametrize("extra", ENDLESS)
def test_every_attempt_to_compile_ends(extra, monkeypatch):
    monkeypatch.setattr(limits, "COMPILE_EFFORT", 20_000)
    layout = layout_with(extra)
    with pytest.raises(TooLargeError):
        native_counter(layout, layout.theory.typed("top"))


def test_a_formulas_effort_does_not_depend_on_what_was_compiled_before(othello):
    def effort(*formulas):
        compiler = Compiler(othello.layout)
        for formula in formulas:
            compiler.value(othello.theory.typed(formula))
        return compiler.algebra.effort.total

    formula = "[S] legal_move(black, S), \\+ legal_move(white, S)"
    effort(formula)  # Prolog's first answers include the loading of libraries.
    assert effort(formula) == effort("[S] flips(white, _, S)", "legal_move(black, _)", formula) > 0


FIRST_ON_A_BOARD = """
drop(X, Y) :- between(1, 9, Y), empty(X, Y), !.
first(P, X, Y) :- stone(P, X, Y), !.
beside(X, Y, A, B) :- direction(DX, DY), A is X + DX, B is Y + DY, stone(_, A, B), !.
"""


@pytest.mark.parametrize(
    "formula",
    [
        "[X, Y] between(1, 9, X), drop(X, Y), Y > 1",
        "[X, Y] between(1, 9, Y), first(_, X, Y), X > 3",
        "[P, X, Y] role(P), first(P, X, Y), Y > 4",
        "[A, B] empty(X, Y), beside(X, Y, A, B), A > X",
    ],
)
def test_a_condition_on_a_board_picks_prologs_first_answer(formula):
    theory = theory_with(FIRST_ON_A_BOARD, "everyday/gomoku")
    sample = played_states("everyday/gomoku", 12)
    native, prolog = both_values(Layout(theory), theory.typed(formula), sample)
    assert (native, len(set(prolog)) > 1) == (prolog, True)


def test_a_cut_in_the_body_of_a_rule_without_a_guard_does_not_guard_it():
    rules = (
        "open(C) => free(C), !, C > 0.\nopen(_) => true.\nlegal(P, put(P, C)) :- cell(C), open(C)."
    )
    game = make_game(Theory(pairs_with(rules)))
    assert (perft(game, 2), perft(prolog_game(game.theory), 2), game.in_prolog) == (30, 30, {})
