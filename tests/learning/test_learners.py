import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.tree import DecisionTreeClassifier

from zenith.learning.accuracy import accuracy, discriminability, instance_accuracy
from zenith.learning.instances import Pairs, Returns
from zenith.learning.least_squares import Sweep
from zenith.learning.linear import LinearModel
from zenith.learning.models import model_from_data, model_to_data
from zenith.learning.paper_learners import recursive_least_squares, train_tree, unit_sweep
from zenith.learning.regression import Anderson, Regression

RNG = np.random.default_rng(0)
RAW = RNG.integers(-5, 6, size=(400, 4))
DIFFERENCES = (RAW * np.sign(RAW @ [2, -1, 0.5, 0] + 3 * RNG.normal(size=400))[:, None]).astype(
    np.float32
)
VIEWS = np.zeros(400, int)
BOTH_WAYS = np.vstack([DIFFERENCES, -DIFFERENCES]).astype(float), np.repeat([1, -1], 400)
VALUES = np.vstack([DIFFERENCES, 0 * DIFFERENCES])
PAIRS = Pairs(
    np.zeros((800, 1), np.uint64), np.zeros(800, int), np.arange(400), np.arange(400, 800)
)


def test_recursive_least_squares_reaches_the_ridge_solution():
    expected = Ridge(alpha=1 / 0.3, fit_intercept=False).fit(*BOTH_WAYS).coef_
    assert recursive_least_squares(DIFFERENCES) == pytest.approx(expected)


def test_selection_foresees_the_loss_that_retraining_would_give():
    def loss(columns):
        weights = recursive_least_squares(DIFFERENCES[:, columns])
        return (
            np.sum((BOTH_WAYS[0][:, columns] @ weights - BOTH_WAYS[1]) ** 2)
            + weights @ weights / 0.3
        )

    retrained = [loss(np.arange(4) != dropped) - loss(slice(None)) for dropped in range(4)]
    assert unit_sweep([DIFFERENCES.astype(float)]).changes() == pytest.approx(retrained)


@pytest.mark.parametrize("widths", [[1, 1, 1, 1], [1, 2, 1]])
def test_a_sweep_knows_the_loss_of_every_neighbouring_subset(widths):
    rows, targets = BOTH_WAYS
    sweep = Sweep((rows.T @ rows)[None], (targets @ rows)[None], np.array(widths))

    def loss(included):
        kept = rows[:, included.repeat(widths)]
        return np.sum((kept @ np.linalg.lstsq(kept, targets)[0] - targets) ** 2)

    for feature in (1, 2, 1, 0, 2):
        sweep.toggle(feature)
        neighbours = [loss(sweep.included ^ flip) for flip in np.eye(len(widths), dtype=bool)]
        assert sweep.changes() == pytest.approx(np.abs(np.array(neighbours) - loss(sweep.included)))


def test_a_sweep_of_nearly_equal_features_does_not_drift():
    rng = np.random.default_rng(0)
    rows = rng.normal(size=(500, 12)) @ rng.normal(size=(12, 60))
    hessian = rows.T @ rows + 0.1 * np.eye(60)
    sweep = Sweep(hessian[None], (rng.normal(size=500) @ rows)[None], np.full(15, 4))
    before = sweep.changes()
    for feature in rng.permutation(np.arange(15).repeat(200)):
        sweep.toggle(feature)
    assert sweep.changes() == pytest.approx(before, rel=1e-3)


def test_a_sweep_discounts_what_noise_alone_would_gain():
    gradients, noise = np.array([[2.0, 2, 2, 2, 2]]), np.array([[1.0, 2, -2, 2, -2]])
    sweep = Sweep(np.eye(5)[None], gradients, np.array([1, 4]), noise)
    assert sweep.changes() == pytest.approx([4 - 1.5, 0.05 * 16 / 4])


def test_weights_are_interpolated_between_knots_and_level_beyond_them():
    model = LinearModel(
        [[[1.0], [3.0], [0.0]], [[5.0]] * 3], [[0.0, 10, 10], [0.0] * 3], [4, 8, 20]
    )
    values = np.array([[2, 0], [2, 5], [2, 8], [2, 14], [2, 99], [2, 6]], np.float32)
    assert model.sums(values, np.array([0, 0, 0, 0, 0, 1])).tolist() == [2, 5.5, 16, 13, 10, 10]


def test_regression_finds_a_weight_that_changes_with_the_phase():
    rng, count = np.random.default_rng(0), 20_000
    values, progress = rng.normal(size=(count, 1)).astype(np.float32), rng.integers(21, size=count)
    results = np.tanh(values[:, 0] * np.interp(progress, [0, 10, 20], [-0.5, 0.4, 0.1]))
    zeros = np.zeros(count, int)
    finals = Returns(zeros, zeros, zeros, zeros, results, zeros - 1, zeros > 0, zeros)
    model = Regression(values, finals, zeros, 1, (progress, [0, 10, 20])).model()
    assert np.ravel(model.weights) == pytest.approx([-0.5, 0.4, 0.1], abs=0.08)


def test_extrapolation_reaches_a_fixed_point_that_plain_steps_creep_towards():
    rates, goal, point, anderson = np.array([0.02, 0.1]), np.array([3, -1]), np.zeros(2), Anderson()
    for _ in range(4):
        point = anderson.advance(point, rates * (goal - point))
    assert point == pytest.approx(goal)


def test_regression_on_pairs_is_logistic_regression():
    expected = LogisticRegression(C=1e6, fit_intercept=False).fit(*BOTH_WAYS).coef_[0]
    ((weights,),) = Regression(DIFFERENCES, PAIRS, VIEWS, 1).model().weights
    assert 2 * np.array(weights) == pytest.approx(expected, abs=0.01)


def test_the_stored_tree_classifies_as_scikit_learns_does():
    model, uses = train_tree(DIFFERENCES, VIEWS)
    theirs = DecisionTreeClassifier(criterion="entropy", min_samples_leaf=10, random_state=0)
    theirs.fit(np.column_stack([BOTH_WAYS[0], np.zeros(800)]), BOTH_WAYS[1] > 0)
    rows = np.column_stack([RAW, VIEWS])
    expected = theirs.predict(rows) & ~theirs.predict(-rows)
    assert np.array_equal(
        model_from_data(model_to_data(model)).prefers(RAW, 0 * RAW, VIEWS), expected
    )
    assert uses.argmax() == 0


def test_a_tree_rates_siblings_by_round_robin():
    model, _ = train_tree(np.ones((50, 1), np.float32), VIEWS[:50])
    ratings = model.rate(
        np.array([[1], [5], [3], [9], [2]], np.float32), VIEWS[:5], np.array([0, 0, 0, 1, 1])
    )
    assert ratings.tolist() == [-2, 2, 0, 1, -1]


def test_a_tie_is_a_miss():
    assert accuracy(LinearModel([[[0.0] * 4]], [[0.0]]), VALUES, PAIRS) == 0
    assert discriminability(np.array([[1, 0], [-1, 0], [-2, 1], [0, 0]])).tolist() == [0.5, 0.25]


def test_the_papers_protocol_tests_on_the_third_that_it_did_not_train_on():
    class Memoriser:
        def __init__(self, rows, views):
            assert len(rows) == 200
            self.seen = rows

        def prefers(self, rows, zeros, views):
            return np.isin(rows, self.seen) | (rows % 4 == 0)

    found = instance_accuracy(Memoriser, np.arange(300), VIEWS[:300], np.random.default_rng(0))
    assert found == pytest.approx(0.25, abs=0.02)


def test_casting_features_out_and_recalling_them_equals_toggling_them():
    rng = np.random.default_rng(0)
    rows, widths = rng.normal(size=(300, 100)), np.array([1, 3] * 25)
    problem = (rows.T @ rows)[None], (rng.normal(size=300) @ rows)[None], widths
    toggled, cast = Sweep(*problem), Sweep(*problem)
    for feature in rng.permutation(50)[:40].tolist():
        toggled.toggle(feature)
        cast.eliminate(feature)
    assert cast.changes(cast.included) == pytest.approx(toggled.changes(toggled.included))
    cast.restore()
    assert cast.changes() == pytest.approx(toggled.changes())
