"""Unification, and printing, with SWI-Prolog's reader as the judge."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zenith.logic.printing import write
from zenith.logic.terms import NIL, Literal, Struct, Var, make_list, substitute, variant
from zenith.logic.unify import generalise, match, unify
from zenith.theory.reading import parse

OPERATORS = [",", ";", "->", "\\+", "=", "\\==", "is", "<", "+", "-", "*", "mod", "[|]"]
NAMES = st.sampled_from(["a", "f", "[]", "{}", "dynamic", "It's", *OPERATORS])
TEXT = st.text(st.characters(exclude_categories=["Cs"], min_codepoint=1), max_size=4)
VARIABLES = st.sampled_from([Var("X"), Var("Y"), Var("_Z")])


def terms(leaves, names):
    def compound(parts):
        return st.builds(Struct, names, st.lists(parts, min_size=1, max_size=3).map(tuple))

    return st.recursive(leaves, compound, max_leaves=8)


LITERALS = st.sampled_from([NIL, Literal("1.5"), Literal('"a b"')])
ANY_TERM = terms(NAMES | TEXT | st.integers(-9, 9) | VARIABLES | LITERALS, NAMES)
SMALL_TERM = terms(st.sampled_from(["a", 1]) | VARIABLES, st.just("f"))


@given(ANY_TERM)
def test_a_printed_term_reads_back_as_itself(term):
    assert parse(write(term)) == term


@pytest.mark.parametrize(
    "text",
    [
        "owns(black, S), \\+ (p(S), q)",
        "(a ; b), c",
        "X is (A - B) * 2",
        "(a -> b ; c), [1, 2|T] = L",
    ],
)
def test_formulas_print_as_people_write_them(text):
    assert write(parse(text)) == text


@given(SMALL_TERM, SMALL_TERM)
def test_unification_agrees_with_prolog(othello, left, right):
    goal = Struct("unify_with_occurs_check", (left, right))
    expected = othello.theory.prolog.findall(goal, make_list([left, right]))
    unifier = unify(left, right)
    found = [] if unifier is None else [substitute(make_list([left, right]), unifier)]
    assert list(map(variant, found)) == [variant(term) for (term,) in expected]


@given(SMALL_TERM, SMALL_TERM)
def test_a_generalisation_matches_both_terms(left, right):
    general = generalise(left, right)
    assert [substitute(general, match(general, term)) for term in (left, right)] == [left, right]


def test_matching_binds_only_the_pattern():
    assert match(parse("f(X, X)"), parse("f(a, Y)")) is None
    assert match(parse("f(a)"), parse("f(Y)")) is None
