"""The paper's decision tree learner, with scikit-learn's CART standing in for C4.5."""

import numpy as np

from zenith.arrays import Integers, Values
from zenith.learning.models import TreeModel

# scikit-learn has no error-based pruning, so leaves are kept large enough to be trusted.
_SMALLEST_LEAF = 10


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
