import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.strategies import othello_features
from tests.support import feature
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin
from zenith.logic.terms import renaming, substitute, variables


@given(othello_features(), st.randoms())
def test_names_and_order_do_not_matter(original, random):
    names = renaming(variables(original.formula))
    goals = random.sample(original.goals, len(original.goals))
    listed = tuple(names[variable] for variable in reversed(original.variables))
    assert canonical_form(Feature(substitute(conjoin(goals), names), listed)) == canonical_form(
        original
    )


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (("neighbor(A, _, B), blank(A)", "A"), ("neighbor(A, _, B), blank(A)", "B")),
        (("neighbor(A, _, B), blank(A)", ""), ("neighbor(A, _, B), blank(B)", "")),
        (("owns(black, S)", "S"), ("owns(white, S)", "S")),
        (("line(A, D, B), line(B, D, _)", "A"), ("line(A, _, B), line(B, _, _)", "A")),
        (("blank(S), \\+ legal_move(_, S)", ""), ("blank(S), \\+ legal_move(_, _)", "")),
    ],
)
def test_different_features_have_different_forms(first, second):
    assert canonical_form(feature("othello", *first)) != canonical_form(feature("othello", *second))
