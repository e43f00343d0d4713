import numpy as np
import pytest

from zenith.discovery.select.costs import Costs
from zenith.discovery.select.elimination import MOST_FORMULAS
from zenith.discovery.train.learners import RegressionLearner, ThresholdUnitLearner, TreeLearner
from zenith.learning.instances import Pairs

LEARNERS = [ThresholdUnitLearner(1), TreeLearner(), RegressionLearner(1)]


def problem(weights, count=1500):
    """Values, and pairs that are ordered by a noisy weighted sum of them."""
    rng = np.random.default_rng(0)
    values = rng.integers(10, size=(2 * count, len(weights))).astype(np.float32)
    worth = (values @ weights + rng.normal(size=2 * count)).reshape(count, 2)
    better = 2 * np.arange(count) + worth.argmax(axis=1)
    return values, Pairs(
        np.zeros((2 * count, 1), np.uint64), np.zeros(2 * count, int), better, better ^ 1
    )


def costs(footprints, budget):
    return Costs(footprints, [3] * len(footprints), budget)


def test_shared_work_is_paid_for_once():
    table = costs([{"a": 5, "b": 1}, {"a": 5, "c": 2}, {"a": 5, "d": 9}], 10)
    included = np.array([True, True, False])
    assert table.total(included) == 8
    assert table.marginal(included).tolist() == [1, 2, 9]
    assert table.shares(included)[:2].tolist() == [3.5, 4.5]
    assert table.affordable().tolist() == [True, True, False]


@pytest.mark.parametrize("learner", LEARNERS)
def test_keeps_the_useful_features_that_the_budget_allows(learner):
    values, pairs = problem(np.array([0, 3, 0, -2, 0.1, 0, 2]))
    footprints = [{i: 10} for i in range(6)] + [{"dear": 26}]
    assert sorted(learner.select(values, pairs, costs(footprints, 25)).active) == [1, 3]


def test_regression_prefers_features_that_share_their_cost():
    values, pairs = problem(np.array([1.2, 1, 1, 1]))
    footprints = [{"own": 10}, *({"shared": 9, i: 1} for i in range(3))]
    assert sorted(RegressionLearner(1).select(values, pairs, costs(footprints, 12)).active) == [
        1,
        2,
        3,
    ]


def test_regression_keeps_no_more_than_can_be_read():
    values, pairs = problem(np.ones(40))
    selection = RegressionLearner(1).select(values, pairs, costs([{i: 1} for i in range(40)], 999))
    assert len(selection.active) == MOST_FORMULAS


@pytest.mark.parametrize("learner", LEARNERS)
def test_accuracy_is_high_with_the_right_features_and_even_with_noise(learner):
    values, pairs = problem(np.array([3, -2, 0, 0]), 600)
    found = []
    for columns in (values[:, :2], values[:, 2:]):
        found.append(
            learner.accuracy(learner.fit(columns, pairs), columns, pairs, np.random.default_rng(0))
        )
    assert found[0] > 0.88
    assert found[1] < 0.57


def test_a_shorter_formula_that_says_nearly_as_much_is_preferred():
    values, pairs = problem(np.array([1, 1, 0]))
    values[:, 2] = values[:, 0]
    values[::500, 2] += 1
    table = Costs([{i: 1} for i in range(3)], [9, 3, 3], 99)
    assert sorted(RegressionLearner(1).select(values, pairs, table).active) == [1, 2]


def test_a_budget_for_one_feature_buys_one():
    values, pairs = problem(np.array([1, 2]))
    assert RegressionLearner(1).select(values, pairs, costs([{0: 1}, {1: 1}], 1)).active == [1]


@pytest.mark.parametrize("learner", LEARNERS)
def test_a_feature_past_the_budget_does_not_push_out_its_cheap_likeness(learner):
    values, pairs = problem(np.array([3, 0]))
    values[:, 1] += 3 * values[:, 0]
    assert learner.select(values, pairs, costs([{0: 11}, {1: 10}], 10)).active == [1]


@pytest.mark.parametrize(("spread", "chosen"), [(0, [0]), (1, [1])])
def test_a_map_is_chosen_only_if_its_cells_differ_in_worth(spread, chosen):
    parts, pairs = problem(0.1 + spread * np.linspace(-0.2, 0.2, 30), 600)
    values = np.column_stack([parts.sum(axis=1), parts])
    table = Costs([{0: 1}, {1: 1}], [3, 3], 1, widths=[1, 30])
    assert RegressionLearner(1).select(values, pairs, table).active == chosen
