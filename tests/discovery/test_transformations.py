import pytest

from tests.support import (
    PARTNERS,
    children,
    context,
    feature,
    forms,
    game,
    played_states,
    theory_with,
)
from zenith.discovery.generate.transformations import TRANSFORMATIONS, Context
from zenith.discovery.generate.transformations.abstraction import (
    ACHIEVABLE,
    CHANGING,
    STATIC,
    criticality,
)
from zenith.engine.evaluator import prolog_counter
from zenith.logic.terms import Var
from zenith.theory.reading import parse

FRONTIER = "blank(S), neighbor(S, D, T), owns(white, T)"
SEMI_STABLE = "owns(black, S), \\+ (legal_move(white, M), flips(white, M, S))"
FLIPPING = "legal_move(black, M), flips(black, M, S)"
ROUNDABOUT = "line(S, D, E), line(M, D, S), blank(M), owns(white, E)"
EDGES = [f + r for r in "12345678" for f in "abcdefgh" if f in "ah" or r in "18"]
BY_CHANCE = {"configuration-specialize"}
"""Its lesser children depend on the sample, so test_induction.py looks only at its first."""
FOR_ANY_FORMULA = {"regress-formula", "look-ahead", "extract-fluent"}

# For each transformation: a parent, then all of its children.
EXAMPLES = {
    "unfold": [("legal_move(black, S)", "S"), ("blank(S), brackets(black, S, _, _)", "S")],
    "expose-variables": [(FRONTIER, "S"), (FRONTIER, "S D T")],
    "split-conjunction": [
        (f"{FRONTIER}, owns(black, X)", "S X"),
        (FRONTIER, "S"),
        ("owns(black, X)", "X"),
    ],
    "remove-negation": [
        (SEMI_STABLE, "S"),
        ("owns(black, S), legal_move(white, M), flips(white, M, S)", "S M"),
    ],
    "split-arith-comp": [
        ("score(black, B), score(white, W), B > W", ""),
        ("owns(black, S)", "S"),
        ("owns(white, S)", "S"),
    ],
    "split-arith-calc": [
        ("score(black, B), aggregate_all(count, S, legal_move(white, S), M), X is B - M", "X"),
        ("owns(black, S)", "S"),
        ("legal_move(white, S)", "S"),
    ],
    "remove-LC-term": [
        (f"{FRONTIER}, neighbor(T, D, E), owns(black, E)", "S E"),
        (FRONTIER, "S"),
        ("blank(S), neighbor(S, D, T), neighbor(T, D, E), owns(black, E)", "S E"),
    ],
    "remove-variable": [(FRONTIER, "S D T"), (FRONTIER, "S"), (FRONTIER, "D"), (FRONTIER, "T")],
    "regress-formula": [
        ("owns(black, S)", "S"),
        ("legal_move(black, M), (owns(black, S) ; M = S ; flips(black, M, S))", "S"),
        ("legal_move(black, S)", "S"),
        (FLIPPING, "M S"),
        (SEMI_STABLE, "S"),
        ("legal_move(white, M), owns(black, S), \\+ flips(white, M, S)", "S"),
        ("legal_move(white, M), owns(black, S), \\+ flips(white, M, S)", "M S"),
    ],
    "remove-disjunct": [
        ("legal_move(black, M), (M = S ; flips(black, M, S))", "S"),
        ("legal_move(black, S)", "S"),
        (FLIPPING, "S"),
    ],
    "split-disjunction": [
        ("blank(S), (legal_move(white, S) ; neighbor(S, D, T), owns(white, T))", "S"),
        ("blank(S), legal_move(white, S)", "S"),
        (FRONTIER, "S D T"),
    ],
    "extract-fluent": [
        ("score(black, N), owns(white, a1)", ""),
        ("owns(black, S)", "S"),
        ("owns(white, a1)", ""),
        ("owns(white, S)", "S"),
        ("owns(P, a1)", "P"),
        ("owns(P, S)", "P S"),
        ("to_move(black)", ""),
    ],
    "look-ahead": [
        ("legal_move(black, a1)", ""),
        ("legal_move(black, S), preimage(move(black, S), legal_move(black, a1))", "S"),
        ("legal_move(white, S), preimage(move(white, S), legal_move(black, a1))", "S"),
    ],
    "expand-to-base-case": [
        ("blank(S), span(white, S, D, E)", "S"),
        (f"{FRONTIER}, neighbor(T, D, E)", "S"),
    ],
    "variable-specialize": [
        (SEMI_STABLE, "S"),
        ("owns(black, S), member(S, [a1, h1, a8, h8])", "S"),
    ],
    "number-specialize": [
        (FRONTIER, "S D T"),
        *(
            (f"{own}, aggregate_all(count, {partner}, (neighbor(S, D, T), {other}), {k})", kept)
            for kept, own, partner, other in [
                ("S", "blank(S)", "T", "owns(white, T)"),
                ("T", "owns(white, T)", "S", "blank(S)"),
            ]
            for k in (1, 2, 3)
        ),
    ],
    "conjoin": [
        ("blank(S)", "S"),
        *((f"blank(S), {sign} {goal}", "S") for goal in PARTNERS for sign in ("", "\\+")),
    ],
    "conjoin-neighbor": [
        ("blank(T)", "T"),
        *((f"blank(T), neighbor(T, _, S), {goal}", "T S") for goal in PARTNERS),
    ],
    "reorder-terms": [(ROUNDABOUT, "S"), (ROUNDABOUT, "S")],
    "usually-specialize": [
        (SEMI_STABLE, "S"),
        (f"owns(black, S), member(S, [{', '.join(EDGES)}])", "S"),
    ],
    "make-permanent": [
        (FRONTIER, "S"),
        ("blank(S), neighbor(S, D, T), permanent(owns(white, T))", "S"),
    ],
}


@pytest.mark.parametrize("name", sorted(set(TRANSFORMATIONS) - BY_CHANCE - {"measure-counter"}))
def test_gives_exactly_these_children(name):
    parent, *expected = (feature("othello", *pair) for pair in EXAMPLES[name])
    found = children("othello", name, parent)
    assert forms(found) == forms(expected), "\n".join(map(str, found))


@pytest.mark.parametrize("name", sorted(set(TRANSFORMATIONS) - FOR_ANY_FORMULA))
def test_leaves_alone_what_it_does_not_fit(name):
    assert children("othello", name, feature("othello", "blank(a1)")) == []


@pytest.mark.parametrize(
    ("term", "level"),
    [
        ("owns(black, S)", ACHIEVABLE),
        ("span(white, A, D, B)", ACHIEVABLE),
        ("blank(S)", CHANGING),
        ("neighbor(A, D, B)", STATIC),
    ],
)
def test_criticality_comes_from_the_theory(term, level):
    assert criticality(parse(term), context("othello")) == level


def test_regression_can_keep_the_case_that_a_formula_held_already():
    parent = feature("othello", "owns(black, S)", "S")
    keeping = Context(game("othello").theory, evidence=None, keeps_frame_cases=True)
    frame = feature("othello", "legal_move(black, M), owns(black, S)", "M S")
    usual = children("othello", "regress-formula", parent)
    assert forms(TRANSFORMATIONS["regress-formula"](parent, keeping)) == forms([*usual, frame])


def test_a_variable_is_not_left_without_its_binder():
    assert forms(
        children("othello", "remove-LC-term", feature("othello", SEMI_STABLE, "S"))
    ) == forms([feature("othello", "owns(black, S)", "S")])


def test_arithmetic_splits_give_features_whose_value_is_the_number():
    layout, states = game("heaps").layout, played_states("heaps")

    def numbers(goal):
        rows = layout.theory.prolog.solve_in(parse(goal), [Var("N")], layout.unpack(states))
        return [found[0][0] for found in rows]

    def values(counted):
        return prolog_counter(layout, counted)(states).tolist()

    comparison = feature("heaps", "points(first, A), points(second, B), A > B")
    sides = children("heaps", "split-arith-comp", comparison)
    assert list(map(values, sides)) == [numbers("points(first, N)"), numbers("points(second, N)")]
    (operand,) = children("heaps", "split-arith-calc", sides[1])
    assert values(operand) == numbers("taken(second, N)")


def test_unfolding_never_brings_in_a_goal_that_a_formula_may_not_call():
    theory = theory_with("wordy(H) :- heap(H, N), atom_length(H, N).")
    parent = theory.feature("wordy(H), points(first, 2)", ["H"])
    (child,) = TRANSFORMATIONS["unfold"](parent, Context(theory, evidence=None))
    assert str(child) == "[H] wordy(H), taken(first, Count), 2 is Count * 1"


@pytest.mark.parametrize("goal", ["either(H)", "(odd(H) ; heap(H, _))"])
def test_an_unfolded_if_then_does_not_take_the_next_case_for_its_else(goal):
    theory = theory_with(
        "odd(H) :- ( heap(H, 3) -> taken(first, 1) ).\n"
        "either(H) :- ( heap(H, 3) -> taken(first, 1) ).\n"
        "either(H) :- heap(H, _)."
    )
    parent = theory.feature(f"start(H, _), {goal}", ["H"])
    (child,) = TRANSFORMATIONS["unfold"](parent, Context(theory, evidence=None))
    assert [theory.prolog.count(each, [theory.initial])[0][0] for each in (parent, child)] == [3, 3]
