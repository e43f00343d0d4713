"""Conjoining features, and reordering terms."""

from dataclasses import replace
from functools import partial

from tests.derivations import derived
from tests.discovery.test_figure9 import MOVES
from tests.support import both_values, children, context, feature, forms, played_states
from zenith import limits
from zenith.discovery.generate.expander import Expander, Plan, Pricing, Step
from zenith.discovery.generate.population import FormulaCache, Population
from zenith.discovery.generate.transformations import TRANSFORMATIONS
from zenith.engine.evaluator import Evaluator
from zenith.parallel.executor import SERIAL

ROUNDABOUT = "blank(M), neighbor(M, _, T), owns(black, T), line(T, _, E), owns(white, E)"


def test_conjoining_finds_the_moves_that_only_one_side_has(othello):
    private = derived("othello", [*MOVES, ("conjoin", "\\+ legal_move(white")])
    assert str(private) == "[Move] legal_move(black, Move), \\+ legal_move(white, Move)"


def test_neighbours_are_found_where_a_cell_takes_two_arguments():
    stones = feature("bridges", "stone(X, Y, red)", "X Y")
    partnered = replace(context("bridges"), partners=[stones])
    joined = feature("bridges", "stone(X, Y, red), beside(X, Y, A, B), stone(A, B, red)", "X Y A B")
    assert forms(TRANSFORMATIONS["conjoin-neighbor"](stones, partnered)) == forms([joined])


def test_reordering_keeps_the_value_and_lowers_the_cost(othello):
    steps = [
        *MOVES,
        ("regress-formula", "[Move, Square, Direction] legal_move(black, Move), span(white"),
        ("remove-variable", "[Square, Direction]"),
    ]
    parent, cost = derived("othello", steps), context("othello").evidence.cost
    (child,) = children("othello", "reorder-terms", parent)
    assert cost(child) < 0.9 * cost(parent)
    states = played_states("othello")
    assert both_values(othello.layout, child, states) == both_values(othello.layout, parent, states)


def test_a_reordering_is_not_taken_for_a_duplicate_nor_reordered_again(othello):
    surroundings, reorder = context("othello"), TRANSFORMATIONS["reorder-terms"]
    evaluator, population = (
        Evaluator(othello.layout),
        Population(FormulaCache(othello.theory), [], 2),
    )
    pricing = Pricing(evaluator, partial(evaluator.footprint, sample=None), limits.CHILD_WORK)
    expander = Expander(population, [], surroundings, pricing, SERIAL)
    parent = expander.add_root(feature("othello", ROUNDABOUT, "M"))
    (child,) = expander.expand([Plan(parent, [Step([reorder])])])
    assert child.cost < parent.cost / 2
    assert expander.expand([Plan(child, [Step([reorder])])]) == []
