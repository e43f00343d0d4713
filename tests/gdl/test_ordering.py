"""Literals are reordered only where that is needed, or plainly saves work."""

import pytest

from zenith.gdl.ordering import ordered
from zenith.logic.formulas import conjuncts
from zenith.logic.terms import indicator
from zenith.theory.reading import parse


@pytest.mark.parametrize(
    ("body", "order"),
    [
        ("distinct(X, Y), \\+ rule(X), fact(X), fact(Y)", [2, 1, 3, 0]),
        ("fact(X), rule(X, Y), fact(X, 1), does(R, Y)", [3, 0, 2, 1]),
        ("fact(X), fact(X, Y), \\+ rule(X)", [0, 1, 2]),
        ("fact(X), rule(Y), fact(X, Y)", [0, 2, 1]),
        ("fact(X, Colour), rule(X, Direction), rule(Step), fact(Y, Colour)", [0, 1, 2, 3]),
    ],
    ids=["tests wait", "lookups hurry", "rules stay", "a link goes first", "no other product"],
)
def test_the_order_of_a_body(body, order):
    literals = conjuncts(parse(body))
    found = ordered(literals, lambda atom: indicator(atom)[0] != "rule")
    assert found == [literals[position] for position in order]
