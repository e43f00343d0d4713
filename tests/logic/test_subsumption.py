"""Theta-subsumption finds a consistent substitution, and gives up on a search that explodes."""

import pytest

from zenith.logic.formulas import conjuncts
from zenith.logic.terms import arguments
from zenith.logic.unify import subsumes
from zenith.theory.reading import parse


def case(text):
    head, body = arguments(parse(text))
    return head, conjuncts(body)


@pytest.mark.parametrize(
    ("general", "specific", "expected"),
    [
        ("p(X) :- q(X, Y), r(Y)", "p(a) :- q(a, b), q(a, c), r(c), s", True),
        ("p(X) :- q(X, Y), r(Y)", "p(a) :- q(a, b), r(c)", False),
        ("p(a) :- true", "p(X) :- q(X)", False),
        ("p(X) :- q(X, X)", "p(X) :- q(X, Y)", False),
    ],
)
def test_one_substitution_must_fit_the_head_and_every_goal(general, specific, expected):
    assert subsumes(case(general), case(specific)) == expected


def test_an_exponential_search_ends():
    many = ", ".join(f"q(X{n})" for n in range(30))
    assert not subsumes(case(f"p :- {many}, r"), case(f"p :- {many}"))
