"""Accuracy: the share of preference pairs that a model orders correctly. A tie is a miss."""

from collections.abc import Callable

import numpy as np

from zenith.arrays import Floats, Integers, Values
from zenith.learning.instances import Pairs
from zenith.learning.models import Model

_Z_99 = 2.575829
_INTERVAL = 0.02
_FEWEST_TRIALS, _MOST_TRIALS = 5, 200


def accuracy(model: Model, values: Values, pairs: Pairs) -> float:
    return float(model.orders(values, pairs).mean()) if len(pairs) else 0.0


def instance_accuracy(
    train: Callable[[Values, Integers], Model],
    differences: Values,
    views: Integers,
    rng: np.random.Generator,
) -> float:
    """The paper's protocol: train on a random two thirds of the pairs and test on the rest,
    until the mean is known to within an interval 2% wide with 99% confidence.
    """
    if len(differences) < 3:
        return 0.0
    trials: list[float] = []
    while len(trials) < _FEWEST_TRIALS or (
        len(trials) < _MOST_TRIALS
        and 2 * _Z_99 * np.std(trials, ddof=1) / np.sqrt(len(trials)) > _INTERVAL
    ):
        training, test = np.split(rng.permutation(len(differences)), [2 * len(differences) // 3])
        model = train(differences[training], views[training])
        rows = differences[test]
        trials.append(float(model.prefers(rows, np.zeros_like(rows), views[test]).mean()))
    return float(np.mean(trials))


def discriminability(differences: Values) -> Floats:
    """The accuracy of each feature on its own, with the better of its two signs."""
    ordered = np.maximum((differences > 0).sum(axis=0), (differences < 0).sum(axis=0))
    shares: Floats = ordered / max(len(differences), 1)
    return shares
