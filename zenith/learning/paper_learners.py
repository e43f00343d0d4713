"""The paper's two learners of preferences: a linear threshold unit, and a decision tree.

The unit is trained by recursive least squares, and scikit-learn's CART stands in for C4.5.
"""

import numpy as np

from zenith.arrays import Floats, Integers, Values
from zenith.learning.least_squares import Sweep
from zenith.learning.linear import LinearModel
from zenith.learning.models import TreeModel

_PRIOR_VARIANCE = 0.3
"""The prior variance of a weight. A few thousand pairs need a firm prior."""

# scikit-learn has no error-based pruning, so leaves are kept large enough to be trusted.
_SMALLEST_LEAF = 10


def scales(values: Values) -> Floats:
    """What to divide each feature by, for its values to span an interval as wide as [-1, 1]."""
    spans = np.ptp(values, axis=0).astype(np.float64) if len(values) else np.zeros(values.shape[1])
    return np.where(spans > 0, spans / 2, 1.0)


def train_unit(differences: Values, views: Integers, view_count: int, scale: Floats) -> LinearModel:
    rows = differences / scale
    weights = [recursive_least_squares(rows[views == view]) / scale for view in range(view_count)]
    return LinearModel([[row.tolist()] for row in weights], [[0.0]] * view_count)


def recursive_least_squares(differences: Floats) -> Floats:
    """Present each difference with the target 1, and then its negation with the target -1."""
    weights = np.zeros(differences.shape[1])
    covariance = _PRIOR_VARIANCE * np.eye(len(weights))
    for difference in differences:
        for row, target in ((difference, 1), (-difference, -1)):
            projected = covariance @ row
            gain = projected / (1 + row @ projected)
            weights += gain * (target - row @ weights)
            covariance -= gain[:, None] * projected
    return weights


def unit_sweep(rows_by_view: list[Floats]) -> Sweep:
    """The loss that `recursive_least_squares` minimises, in closed form."""
    ridge = np.eye(rows_by_view[0].shape[1]) / _PRIOR_VARIANCE
    hessians = np.array([2 * rows.T @ rows + ridge for rows in rows_by_view])
    return Sweep(hessians, np.array([2 * rows.sum(axis=0) for rows in rows_by_view]))


def train_tree(differences: Values, views: Integers) -> tuple[TreeModel, Integers]:
    """A tree, and for each feature how many instances reach the nodes that test it."""
    from sklearn.tree import DecisionTreeClassifier  # noqa: PLC0415 - it takes a second to import

    features = differences.shape[1]
    if not len(differences):
        return TreeModel([-1], [0.0], [-1], [-1], [False]), np.zeros(features, np.int64)
    rows = np.column_stack([np.vstack([differences, -differences]), np.tile(views, 2)])
    learner = DecisionTreeClassifier(
        criterion="entropy", min_samples_leaf=_SMALLEST_LEAF, random_state=0
    )
    tree = learner.fit(rows, np.arange(len(rows)) < len(differences)).tree_
    inner = tree.children_left >= 0
    model = TreeModel(
        np.where(inner, tree.feature, -1).tolist(),
        tree.threshold.tolist(),
        tree.children_left.tolist(),
        tree.children_right.tolist(),
        (tree.value[:, 0, 1] > tree.value[:, 0, 0]).tolist(),
    )
    uses = np.bincount(tree.feature[inner], tree.n_node_samples[inner], minlength=features + 1)
    return model, uses[:features].astype(np.int64)
