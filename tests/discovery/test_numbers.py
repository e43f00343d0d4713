"""Specialization of number: the features of the paper's section 6.3, and what they cost."""

import pytest

from experiments.figure9_reference import STEPS, cells, ray
from tests.derivations import derived, othello_boards
from tests.discovery.test_figure9 import MOVES, PIECES, SUM_EMPTY
from tests.support import (
    assert_all_equal_prolog,
    both_values,
    children,
    feature,
    game,
    played_states,
)
from zenith.engine.evaluator import Evaluator
from zenith.logic.terms import Var
from zenith.theory.reading import parse

# The paper gives the first three weights.
WEIGHTS = {1: 6, 2: 11, 3: 15}
PARENTS = [
    ("othello", "legal_move(black, M), flips(black, M, S)", "M S"),
    ("breakthrough", "owns(white, A), diagonal(white, A, B), owns(black, B)", "A B"),
    ("bridges", "stone(X, Y, red), beside(X, Y, A, B), free(A, B)", "X Y A B"),
    ("bridges", "stone(X, Y, red)", "X Y"),
    ("network_management", "offered(A, 3), detour(A, B, _), \\+ offered(B, 1)", "A B"),
]


def neighbours(board, square, symbol):
    nearest = (next(ray(square, step), None) for step in STEPS)
    return sum(board[other] == symbol for other in nearest if other is not None)


def values(features):
    return Evaluator(game("othello").layout).batch(features)(played_states("othello"))


def cost(counted):
    evaluator = Evaluator(game("othello").layout)
    assert evaluator.compile(counted, allowance=2500)
    return sum(evaluator.footprint(counted, game("othello").initial).values())


def test_weighted_sum_empty_is_a_weighted_sum_of_children():
    brood = children("othello", "number-specialize", derived("othello", SUM_EMPTY))
    by_disc = [child for child in brood if str(child).startswith("[Disc]")]
    expected = [
        sum(WEIGHTS.get(neighbours(board, disc, "-"), 0) for disc in cells(board, "O"))
        for board in othello_boards(played_states("othello"))
    ]
    assert (values(by_disc) @ list(WEIGHTS.values())).tolist() == expected


def test_solitaires_are_discs_with_one_neighbour_of_their_colour():
    pairs = derived("othello", [*PIECES, ("conjoin-neighbor", "owns(black, Disc2)")])
    solitaires, *_ = children("othello", "number-specialize", pairs)
    expected = [
        sum(neighbours(board, disc, "X") == 1 for disc in cells(board, "X"))
        for board in othello_boards(played_states("othello"))
    ]
    assert values([solitaires])[:, 0].tolist() == expected


def test_a_count_of_things_saturates_once():
    moves = derived("othello", MOVES)
    (first_few,) = children("othello", "number-specialize", moves)
    whole, capped = values([moves, first_few]).T
    assert capped.tolist() == whole.clip(max=4).tolist()
    assert children("othello", "number-specialize", first_few) == []


def test_children_cost_little_more_than_their_parent():
    parent = derived("othello", SUM_EMPTY)
    assert max(map(cost, children("othello", "number-specialize", parent))) < cost(parent) + 40


@pytest.mark.parametrize(("name", "formula", "variables"), PARENTS)
def test_children_equal_prolog(name, formula, variables):
    brood = children(name, "number-specialize", feature(name, formula, variables))
    assert 0 < len(brood) <= 6
    assert_all_equal_prolog(name, brood, played_states(name)[::6])


@pytest.mark.parametrize(
    ("parent", "total"),
    [
        ("taken(second, N), N > 3", "taken(second, N)"),
        ("\\+ heap(_, 0)", "aggregate_all(sum(Size), heap(_, Size), N)"),
    ],
)
def test_a_counter_gives_a_feature_whose_value_is_its_number(parent, total):
    layout, states = game("heaps").layout, played_states("heaps")
    (child,) = children("heaps", "measure-counter", feature("heaps", parent))
    rows = layout.theory.prolog.solve_in(parse(total), [Var("N")], layout.unpack(states))
    expected = [found[0][0] for found in rows]
    assert both_values(layout, child, states) == [expected, expected]
