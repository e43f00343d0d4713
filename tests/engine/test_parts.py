import pytest

from tests.support import feature, game, played_states
from zenith.engine.evaluator import Evaluator, prolog_counter
from zenith.play.symmetry import find_symmetries


@pytest.mark.parametrize(
    ("name", "formula", "variables", "regions"),
    [
        ("othello", "legal_move(black, S)", "S", 10),
        ("othello", "owns(white, T), neighbor(T, D, S), blank(S)", "D S T", 10),
        ("othello", "blank(S), member(S, [a1, b1, h8])", "S", 2),
        ("bridges", "stone(X, Y, P)", "P Y X", 36),
    ],
)
def test_parts_equal_prolog_and_add_up_to_their_feature(name, formula, variables, regions):
    layout, states, whole = (
        game(name).layout,
        played_states(name),
        feature(name, formula, variables),
    )
    evaluator = Evaluator(layout)
    parts = evaluator.parts(whole, find_symmetries(game(name)).orbits)
    assert len(parts) == regions
    values = evaluator.batch(parts)(states)
    assert values.T.tolist() == [
        prolog_counter(layout, p.spelt_out())(states).tolist() for p in parts
    ]
    assert values.sum(axis=1).tolist() == prolog_counter(layout, whole)(states).tolist()


@pytest.mark.parametrize(
    ("formula", "variables"),
    [
        ("owns(P, _)", "P"),
        ("blank(S), member(S, [a1, h8])", "S"),
        ("(blank(S) ; S = pass)", "S"),
        ("findall(T, blank(T), L), msort(L, [_, S|_])", "S"),
    ],
)
def test_a_feature_that_does_not_range_over_regions_has_no_parts(othello, formula, variables):
    counted = feature("othello", formula, variables)
    assert Evaluator(othello.layout).parts(counted, find_symmetries(othello).orbits) == []
