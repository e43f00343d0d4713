import pytest

from tests.support import feature, theory_with
from zenith.errors import FormulaError
from zenith.logic.formulas import conjoin, conjuncts
from zenith.logic.printing import write
from zenith.theory.reading import parse


@pytest.mark.parametrize(
    ("formula", "variables", "message"),
    [
        ("N > 3, score(black, N)", "", "N is unbound in N > 3"),
        ("\\+ owns(black, S), square(S)", "", r"S is unbound in \\\+"),
        ("blank(S), S \\== T", "S", "T is unbound"),
        ("aggregate_all(count, owns(P, _), N), role(P)", "", "P is unbound"),
        ("aggregate_all(sum(X), blank(_), N)", "", "X is unbound"),
        ("(blank(S) ; blank(T)), S @< T", "", "S is unbound"),
        ("\\+ owns(black, S)", "S", "S is left unbound"),
        ("(blank(S) ; blank(T))", "S", "S is left unbound"),
        ("X = Y", "X", "X is left unbound"),
        ("blank(S)", "T", "T is not in the formula"),
    ],
)
def test_an_unbound_variable_is_named(formula, variables, message):
    with pytest.raises(FormulaError, match=message):
        feature("othello", formula, variables)


def test_declared_modes_are_enforced():
    theory = theory_with("mode(points(+, -)).")
    assert theory.feature("role(P), points(P, N)", ["N"]).variables
    with pytest.raises(FormulaError, match="P is unbound in points"):
        theory.feature("points(P, N)", ["N"])


def test_undeclared_modes_are_inferred_from_the_clauses():
    theory = theory_with("above(Least, H) :- heap(H, N), N > Least.")
    assert theory.feature("above(2, H)", ["H"]).variables
    with pytest.raises(FormulaError, match="L is unbound in above"):
        theory.feature("above(L, H)", ["H"])


@pytest.mark.parametrize(
    ("clauses", "is_relation"),
    [
        ("p(H) :- heap(H, N), N > 1.", True),
        ("p(H) :- start(H, _), \\+ heap(H, 0).", True),
        ("p(H) :- heap(H, 0). p(H) :- start(H, _), p(H).", True),
        ("p(H) :- \\+ heap(H, 0), start(H, _).", False),
        ("p(H) :- X = H, \\+ heap(X, 0), start(H, _).", False),
        ("p(H) :- heap(H, 1), !.", False),
        ("p(H) :- (heap(H, 1) -> true ; start(H, _)).", False),
        ("p(_) :- heap(left, 1).", False),
    ],
)
def test_a_relation_does_not_care_what_is_bound(clauses, is_relation):
    assert theory_with(clauses).modes.is_relation(parse("p(H)")) == is_relation


def test_arranging_puts_tests_after_their_inputs_and_links_each_goal(othello):
    goals = conjuncts(parse("A \\== B, blank(A), owns(black, B), neighbor(A, e, B)"))
    arranged = write(conjoin(othello.theory.modes.arrange(goals)))
    assert arranged == "blank(A), neighbor(A, e, B), A \\== B, owns(black, B)"
