"""The normal form never changes an answer, whether Prolog or the compiler runs it."""

import random
from contextlib import suppress
from itertools import product

import pytest

from tests.logic.idioms import PREDICATES, idiomatic_theory
from tests.support import both_values, pairs_with, source
from zenith.checking.bindings import binding_faults
from zenith.discovery.generate.transformations.unfolding import unfolded
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError
from zenith.logic.feature import Feature
from zenith.logic.formulas import disjoin
from zenith.logic.printing import write
from zenith.logic.terms import struct, variables, variant
from zenith.play.game import make_game, prolog_game
from zenith.play.perft import perft
from zenith.theory.reading import parse
from zenith.theory.reference import Reference
from zenith.theory.theory import Theory

BOARDS = list(product("-ab", repeat=6))[::37]
CALLS = [
    f"{name}({pattern})" for name in PREDICATES for pattern in ("X, Y", "3, Y", "X, 2", "X, X")
]
USES = [
    "[X, Y] {}(X, Y)",
    "[X, Y] cell(X), {}(X, Y)",
    "[X, Y] cell(Y), once({}(X, Y))",
    "[K] aggregate_all(count, {}(_, _), N), between(1, N, K)",
]


def sample(theory):
    rng, states = random.Random(0), []
    for board in BOARDS:
        fluents = [struct("owns", p, c) for c, p in enumerate(board, 1) if p != "-"]
        fluents += [struct("purse", role, rng.randrange(14)) for role in "ab"]
        fluents += [struct("spot", rng.randint(1, 3), rng.randint(1, 3)) for _ in range(3)]
        declared = [fluent for fluent in fluents if fluent in theory.fluents]
        states.append(theory.state([*declared, struct("to_move", "a")]))
    return states


def require_same_proofs(theory):
    """Each predicate's clauses in normal form have its proofs, in its order, in every mode."""
    for goal in map(parse, CALLS):
        normal, own = disjoin(theory.rules.as_called(goal)), variables(goal)
        found, expected = (theory.prolog.solve_in(g, own, sample(theory)) for g in (normal, goal))
        assert found == expected, write(goal)


def require_same_values(theory):
    """Unfolding into normal form keeps a feature's value, and leaves a formula."""

    def values(counted):
        return [value for value, _ in theory.prolog.count(counted, sample(theory))]

    for goal in map(parse, CALLS):
        counted = Feature(goal, variables(goal))
        opened = counted._replace(formula=unfolded(counted, theory))
        assert values(opened) == values(counted), str(opened.named())
        if theory.modes.is_legal(opened):
            simple = theory.simplify(opened).named()
            assert values(simple) == values(counted), f"{opened.named()}\n{simple}"


def compiled_share(theory):
    """The share of some formulas that compile. Each of them gives Prolog's value."""
    layout, compiled = Layout(theory), 0
    formulas = [use.format(name) for use in USES for name in PREDICATES]
    for formula in formulas:
        counted = theory.typed(formula)
        with suppress(CompileError):
            native, prolog = both_values(layout, counted, layout.pack(sample(theory)))
            assert native == prolog, formula
            compiled += 1
    return compiled / len(formulas)


def check(seed):
    theory = Theory(idiomatic_theory(seed))
    print(theory.source.text)
    assert binding_faults(theory) == []
    require_same_proofs(theory)
    require_same_values(theory)
    assert perft(make_game(theory), 3) == perft(prolog_game(theory), 3)
    return compiled_share(theory)


OPERATORS = [
    "legal(P, put(P, C)) :- free(C), C > 2, !.\nlegal(P, put(P, C)) :- free(C).",
    ":- table legal(_, max).\nlegal(P, put(P, C)) :- free(C).",
    "adds(put(P, 1), owns(P, C)) :- free(C), C > 2, !.",
    "adds(put(P, 1), F) :- gift(P, F).\ngift(P, owns(P, 4)) :- free(4), !.\ngift(P, owns(P, 5)).",
    "deletes(put(_, 2), owns(P, C)) :- once(owns(P, C)).",
    "deletes(put(P, 2), to_move(P)) :- !.\ndeletes(put(P, _), owns(P, 1)).",
]


@pytest.mark.parametrize("extra", OPERATORS)
def test_an_operator_that_prunes_means_its_call_with_the_result_unbound(extra):
    theory = Theory(pairs_with(extra))
    assert perft(make_game(theory), 5) == perft(prolog_game(theory), 5)
    layout, reference = Layout(theory), Reference(theory)
    for state in sample(theory):
        for move, after in reference.successors(state).items():
            owned = [f for f in map(theory.fluents.__getitem__, after) if f.name == "owns"]
            regressed = theory.typed(f"[P, C] preimage({write(move)}, owns(P, C))")
            assert both_values(layout, regressed, layout.pack([state])) == [[len(owned)]] * 2


@pytest.mark.parametrize(
    ("name", "formula", "expected"),
    [
        (
            "squava",
            "in_a_row(x, 3)",
            "line(3, [A, B, C]), mark(x, A), mark(x, B), mark(x, C)",
        ),
        (
            "gomoku",
            "row(black, _, _, 1, 0, 2)",
            "stone(black, X, Y), X1 is X + 1, Y1 is Y + 0, stone(black, X1, Y1)",
        ),
        (
            "morris",
            "men_left(white, 3)",
            "aggregate_all(count, man(white, _), N), in_hand(white, M), 3 is N + M",
        ),
        (
            "morris",
            "in_mill(white, a1)",
            "mill([A,B,C]), memberchk(a1, [A,B,C]), man(white, A), man(white, B), man(white, C)",
        ),
        (
            "kalah",
            "side(south, Ns), sum_list(Ns, 0)",
            "aggregate_all(sum(N), (pit(I), seeds(south, I, N)), 0)",
        ),
    ],
)
def test_unfolding_gives_terms_that_other_transformations_can_take_apart(name, formula, expected):
    theory = Theory(source(f"everyday/{name}"))
    assert variant(unfolded(theory.typed(formula), theory)) == variant(parse(expected))


def test_a_recursion_over_an_unknown_list_stays_folded():
    theory = Theory(source("everyday/gobblet_gobblers"))
    opened = unfolded(theory.typed("view(View), row(Row), all_show(Row, View, blue)"), theory)
    assert "all_show(" in write(opened)
    assert theory.prolog.count(Feature(opened), [theory.initial])[0][0] == 0


def test_the_normal_form_keeps_every_answer():
    shares = [check(seed) for seed in range(2)]
    assert sum(shares) > len(shares) / 2


@pytest.mark.long
def test_the_normal_form_keeps_every_answer_in_many_theories():
    shares = [check(seed) for seed in range(2, 14)]
    assert sum(shares) > len(shares) / 2
