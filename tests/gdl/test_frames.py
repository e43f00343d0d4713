"""Frame rules become `deletes/2`: no successor changes, and regression and permanence work."""

import random

import numpy as np
import pytest

from tests.gdl.support import GAMES, agreed, game_of
from tests.support import both_values
from zenith import limits
from zenith.discovery.generate.transformations import TRANSFORMATIONS, Context
from zenith.gdl import frames
from zenith.logic.canonical import canonical_form
from zenith.logic.printing import write
from zenith.logic.terms import struct, variant
from zenith.play.game import make_game, prolog_game
from zenith.play.games import random_games
from zenith.theory.reading import parse
from zenith.theory.source import Source
from zenith.theory.theory import Theory

BOARD = """(role p) (role q) (role r) (after p q) (after q r) (after r p) (init (control p))
    (index 1) (index 2) (index 3) (low 1) (low 2) (colour red) (colour blue) (link 1 2) (link 2 3)
    (<= (init (cell (at ?x) ?c)) (index ?x) (colour ?c)) (init lit)
    (<= (legal ?w (put ?x)) (true (control ?w)) (index ?x))
    (<= (legal ?w (swap ?x ?y)) (true (control ?w)) (index ?x) (low ?y))
    (<= (legal ?w refill) (true (control ?w))) (<= (legal ?w noop) (role ?w))
    (<= (next (control ?v)) (true (control ?w)) (after ?w ?v))
    (<= (next (cell (at ?x) ?c)) (does ?w refill) (index ?x) (colour ?c))
    (<= (next (cell (at ?x) red)) (does q (put ?x))) (<= (next lit) (not (true lit)))
    (<= (apart ?x ?y) (index ?x) (index ?y) (distinct ?x ?y))
    (<= (near ?x ?y) (low ?x) (index ?y) (distinct ?x ?y)) (<= (near ?x ?x) (index ?x))
    (<= (touched ?x) (does ?w (put ?x))) (<= (touched ?x) (does ?w (swap ?y ?x)))
    (<= (init (cell (at 1) (king ?c))) (colour ?c))
    (<= (legal ?w (put (past ?x))) (true (control ?w)) (low ?x))
    (<= terminal (true never)) (<= (goal ?w 0) (role ?w))"""
KEPT = ["(cell (at ?x) ?c)", "(cell (at ?x) (king ?c))", "(cell (at ?x) red)", "(cell (at 2) ?c)"]
CONDITIONS = [
    *("(does ?w (put ?y)) (distinct ?x ?y)", "(does ?w (put ?x))", "(does p (put ?y))"),
    *("(does ?w (put (past ?y)))", "(not (does p (put (past ?x))))"),
    *("(does ?w (swap ?y ?z)) (apart ?x ?y) (apart ?x ?z)", "(does ?w (swap ?y ?y))"),
    *("(does ?w (swap ?y ?z)) (near ?y ?x)", "(does ?w (put ?y)) (near ?x ?y)"),
    *("(does q noop)", "(does ?v noop) (after ?v r)", "(does p ?a) (distinct ?a refill)"),
    *("(not (does p (put ?x)))", "(not (does r noop))", "(role ?u) (not (does ?u (swap ?x 1)))"),
    *("(touched ?x)", "(not (touched ?x))", "(link ?x ?n) (not (touched ?n))"),
    *("(distinct ?c blue)", "(distinct ?x 1) (distinct ?x 3)", "(not (distinct ?x 2))"),
    *("(true (control q))", "(true (control ?k)) (does ?k noop)", "(not (true (control p)))"),
    *("(true lit)", "(not (true lit))", "(low ?x)", "(link ?m ?x) (true (cell (at ?m) ?d))"),
]


@pytest.fixture(autouse=True)
def _short_study(monkeypatch):
    """The board's game never ends, so random play of it would use all its inferences."""
    monkeypatch.setattr(limits, "GDL_INFERENCES", 100_000)


def random_frames(seed):
    rng = random.Random(seed)

    def rule():
        kept, conditions = rng.choice(KEPT), " ".join(rng.sample(CONDITIONS, rng.randint(1, 2)))
        guards = f"(index ?x) {'' if '?c' in kept else '(colour ?c)'}"
        return f"(<= (next {kept}) (true {kept}) {guards} {conditions})"

    return "\n".join([BOARD, *(rule() for _ in range(rng.randint(1, 5)))])


def deletions(game):
    clauses = game.theory.rules.clauses["deletes", 2]
    return {variant(struct(":-", clause.head, clause.body)) for clause in clauses}


@pytest.mark.parametrize("seed", range(3))
def test_random_frame_rules_give_the_successors_that_gdl_defines(seed):
    agreed(random_frames(seed))


@pytest.mark.long
def test_more_random_frame_rules_give_them_in_both_back_ends():
    for seed in range(3, 50):
        agreed(random_frames(seed), prolog_game if seed % 4 else make_game)


@pytest.mark.parametrize(
    "rule",
    [
        "(<= (next (cell ?p (king ?c))) (true (cell ?p (king ?c))))",
        "(<= (next (cell ?p (king ?c))) (true (cell ?p (king ?c))) (colour ?c) (distinct ?c red))",
        "(<= (next (cell ?p ?c)) (true (cell ?p ?c)) (does ?w (put (past ?x))))",
    ],
)
def test_a_frame_rule_may_look_inside_some_values_of_an_argument(rule):
    agreed(f"{BOARD} {rule}")


def test_a_negation_with_too_many_cases_is_left_whole(monkeypatch):
    monkeypatch.setattr(frames, "_MOST_CASES", 0)
    rules = "\n".join(
        f"(<= (next {KEPT[0]}) (true {KEPT[0]}) {CONDITIONS[number]})" for number in (0, 5, 17)
    )
    assert "\\+ (" in agreed(f"{BOARD} {rules}").theory.source.text


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("noughts_and_crosses", ["deletes(does(_, mark(X, Y)), cell(X, Y, blank))"]),
        ("connect_three", []),
    ],
)
def test_what_a_frame_rule_keeps_is_not_deleted(name, expected):
    agreed((GAMES / f"{name}.kif").read_text(), make_game)
    facts = [*expected, "deletes(_, to_move(_))"]
    assert deletions(game_of(name)) == {variant(parse(f"{fact} :- true")) for fact in facts}


def test_a_helper_that_only_compares_is_unfolded():
    rule = f"(<= (next {KEPT[0]}) (true {KEPT[0]}) (does ?w (swap ?y ?z)) (apart ?x ?y))"
    deleted = variant(parse("deletes(does(_, swap(X, _)), cell(at(X), _)) :- true"))
    assert deleted in deletions(agreed(f"{BOARD} {rule}"))


def values(game, formula):
    played = random_games(game, 5, np.random.default_rng(0))
    return both_values(game.layout, game.theory.feature(formula, ["X", "Y"]), played.states)


def assert_permanent(game, fluent):
    assert values(game, f"permanent({fluent})") == values(game, fluent)
    assert any(values(game, fluent)[0])


@pytest.mark.parametrize(
    ("name", "mark"),
    [("noughts_and_crosses", "cell(X, Y, x)"), ("connect_three", "disc(X, Y, red)")],
)
def test_marks_are_permanent(name, mark):
    assert_permanent(game_of(name), mark)


def test_blanks_are_not_permanent():
    in_c, in_prolog = values(game_of("noughts_and_crosses"), "permanent(cell(X, Y, blank))")
    assert not any(in_c + in_prolog)


@pytest.mark.long
@pytest.mark.parametrize(("name", "mark"), [("ticTacToe", "x"), ("connectFour", "red")])
def test_marks_are_permanent_in_public_games(public_data, name, mark):
    game = agreed((public_data / "gdl" / f"{name}.kif").read_text(), make_game)
    assert_permanent(game, f"cell(X, Y, {mark})")


IN_PROLOG = """role(x). role(o). final :- fail. goal(x) :- cell(1, 1, x). initially(to_move(x)).
    fluent(cell(X, Y, M)) :- between(1, 3, X), between(1, 3, Y), member(M, [x, o, blank]).
    fluent(to_move(R)) :- role(R).
    legal(R, mark(R, X, Y)) :- cell(X, Y, blank).
    adds(mark(R, X, Y), cell(X, Y, R)).
    deletes(mark(_, X, Y), cell(X, Y, blank))."""


def test_a_line_regresses_as_it_does_in_a_prolog_theory():
    def children(theory):
        line = theory.feature("cell(1, Y, x), cell(2, Y, x), cell(3, Y, x)", ["Y"])
        regressed = TRANSFORMATIONS["regress-formula"](line, Context(theory, evidence=None))
        return {canonical_form(child): write(child.formula) for child in regressed}

    theory = game_of("noughts_and_crosses").theory
    found = children(theory)
    assert found.keys() == children(Theory(Source("game.pl", IN_PROLOG))).keys()
    threat = theory.feature("cell(1, Y, x), cell(2, Y, blank), cell(3, Y, x)", ["Y"])
    assert canonical_form(threat) in found, found.values()
