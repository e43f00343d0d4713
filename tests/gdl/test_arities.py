"""A wrong number of arguments is a fault with its line, and deliberate overloading is not."""

from pathlib import Path

import pytest

from zenith.errors import TheoryError
from zenith.gdl.description import Description
from zenith.gdl.loading import load_source
from zenith.theory.source import Source

GAMES = Path(__file__).with_name("games")
GAME = """(role p) (init (n 0)) (s 0 1) (s 1 2) (<= terminal (true (n 2))) (goal p 100)
    (<= (legal p (go ?y)) (true (n ?x)) (s ?x ?y)) (<= (next (n ?y)) (does p (go ?y)))"""


def described(extra):
    return Description(Source("game.kif", f"{GAME}\n{extra}"))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("arity", "the relation `s` has 1 argument here, but is defined with 2 on line 2"),
        ("true_two_args", "`true` takes 1 argument, but has 2 here"),
    ],
)
def test_a_file_is_refused_at_the_faulty_line(name, message):
    with pytest.raises(TheoryError, match=rf"{name}\.kif:12: {message}$"):
        load_source(GAMES / f"{name}.kif")


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("(legal p)", "`legal` takes 2 arguments, but has 1"),
        ("(init n 1)", "`init` takes 1 argument, but has 2"),
        ("(goal 100)", "`goal` takes 2 arguments, but has 1"),
        ("(role p q)", "`role` takes 1 argument, but has 2"),
        ("(<= (terminal p) (true (n 1)))", "`terminal` takes 0 arguments, but has 1"),
        ("(<= (next a) (does (go 1)))", "`does` takes 2 arguments, but has 1"),
        ("(<= terminal (true))", "`true` takes 1 argument, but has 0"),
        ("(<= terminal (not (s 0 1) (s 1 2)))", "`not` takes 1 argument, but has 2"),
        ("(<= terminal (or (distinct 1 2 3)))", "`distinct` takes 2 arguments, but has 3"),
        (
            "(<= terminal (not (s 1)))",
            "the relation `s` has 1 argument here, but is defined with 2",
        ),
        ("(s 2 3 4)", "the relation `s` has 3 arguments here, but is used with 2 on line 2"),
        ("(base (n 1)) (<= terminal (base n 1))", "the relation `base` has 2 arguments"),
        ("(<= terminal (true (n 1 2)))", "the fluent `n` has 2 arguments here, but is defined"),
        ("(<= (next ?f) (true ?f)) (<= terminal (true n))", "the fluent `n` has 0 arguments"),
        ("(init (n 1 2))", "the fluent `n` has 2 arguments here, but is used with 1"),
        ("(<= (next a) (does p go))", "the action `go` has 0 arguments here, but is defined"),
        ("(legal p (go 1 2))", "the action `go` has 2 arguments here, but is used with 1"),
    ],
)
def test_a_wrong_arity_is_located(extra, message):
    with pytest.raises(TheoryError, match=rf"^game\.kif:3: {message}"):
        described(extra)


@pytest.mark.parametrize(
    "extra",
    [
        "(s 1) (<= terminal (s 1))",
        "(next 1 2) (<= terminal (next 1 2))",
        "(n 1 2) (<= terminal (n 1 2))",
        "(base 1 2) (base (n 1)) (<= terminal (base 1 2))",
        "(later (n 1 2)) (<= (next ?f) (later ?f)) (<= terminal (true (n 1 2)))",
        "(legal p (go 1 2)) (<= (next (last ?m)) (does p ?m))",
    ],
)
def test_a_name_may_have_two_arities_that_are_both_meant(extra):
    assert any(rule.line == 3 for rule in described(extra).rules)
