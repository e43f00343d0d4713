"""The balance check shows that a formula persists only where no move can falsify it."""

import pytest

from tests.support import game
from zenith.logic.persistence import persists
from zenith.logic.terms import Var
from zenith.theory.reading import parse
from zenith.theory.source import Source
from zenith.theory.theory import Theory

PAINT = """
role(painter). to_move(painter). colour(red). colour(blue). wall(1). wall(2). damp(1, north).
fluent(paint(C, W)) :- colour(C), wall(W).
fluent(dry(W)) :- wall(W).
initially(paint(red, 1)).
legal(painter, coat(C, W)) :- colour(C), wall(W).
painted(W) :- wall(W), paint(_, W).
first(W) :- wall(W), !.
goal(painter) :- paint(blue, 2).
final :- paint(blue, 2).
"""


@pytest.mark.parametrize(
    ("deletes", "adds", "expected"),
    [
        ("(coat(_, W), paint(_, W))", "(coat(C, W), paint(C, W))", True),
        ("(coat(_, W), paint(_, W)) :- dry(W)", "(coat(C, W), paint(C, W))", True),
        ("(coat(_, W), paint(_, W))", "(coat(C, W), paint(C, W)) :- dry(W)", False),
        ("(coat(_, _), paint(_, _))", "(coat(C, W), paint(C, W))", False),
        ("(coat(_, W), paint(_, W))", "(coat(red, W), paint(red, W))", False),
        ("(coat(_, W), paint(_, W))", "(coat(C, _), paint(C, 1))", False),
        (
            "(_, paint(_, W)) :- wall(W), \\+ dry(W)",
            "(_, paint(red, W)) :- wall(W), \\+ dry(W)",
            True,
        ),
        ("(_, paint(_, W)) :- dry(W), first(W)", "(_, paint(red, W)) :- first(W)", False),
        (
            "(coat(C, W), paint(_, W)) :- \\+ damp(W, C)",
            "(coat(C, W), paint(C, W)) :- \\+ damp(W, _)",
            False,
        ),
    ],
)
def test_every_deletion_needs_an_addition_in_its_place(deletes, adds, expected):
    rules = Theory(Source("paint.pl", f"{PAINT}deletes{deletes}.\nadds{adds}.\n")).rules
    for formula in ("paint(_, W)", "painted(W)", "(paint(_, W) ; dry(W))"):
        assert persists(rules, parse(formula), frozenset({Var("W")})) == expected


@pytest.mark.parametrize(
    ("name", "formula", "fixed", "expected"),
    [
        ("othello", "owns(P, S)", "S", True),
        ("othello", "owns(P, S)", "P S", False),
        ("othello", "owns(black, S)", "S", False),
        ("othello", "owns(P, S), P \\== white", "S", False),
        ("othello", "blank(S)", "S", False),
        ("breakthrough", "owns(P, S)", "S", False),
        ("tic_tac_toe", "three_in_a_row(P)", "P", True),
    ],
)
def test_in_the_bundled_games(name, formula, fixed, expected):
    variables = frozenset(map(Var, fixed.split()))
    assert persists(game(name).theory.rules, parse(formula), variables) == expected
