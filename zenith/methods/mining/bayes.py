"""Naive Bayes over patterns, and a classifier's accuracy, precision, recall and F1."""

from typing import NamedTuple

import numpy as np

from zenith.arrays import Flags, Floats
from zenith.methods.mining.database import Database, Patterns

_FLAGS_AT_ONCE = 2**23


class NaiveBayes(NamedTuple):
    """The paper's equation 6. A position is taken to be won if its sum is above 0."""

    patterns: Patterns
    weights: Floats
    bias: float

    @classmethod
    def fit(cls, database: Database, patterns: Patterns) -> "NaiveBayes":
        """Fit log odds. Patterns overlap, so the bias is chosen to minimise the training error."""
        present = database.appearances(patterns)
        odds = np.log((present + 1) / (database.totals - present + 1))
        unbiased = cls(patterns, odds[:, 1] - odds[:, 0], 0.0)
        return unbiased._replace(bias=-_threshold(unbiased.sums(database), database.won))

    def sums(self, database: Database) -> Floats:
        sums, step = np.full(len(database), self.bias), _FLAGS_AT_ONCE // (len(database) + 1) + 1
        for start in range(0, len(self.patterns), step):
            appears = database.flags(database.covers(self.patterns[start : start + step]))
            # Not BLAS, which may round equal positions differently.
            for flags, weight in zip(appears, self.weights[start : start + step], strict=True):
                sums += weight * flags
        return sums

    def marks(self, database: Database) -> "Metrics":
        return Metrics.of(self.sums(database) > 0, database.won)


class Metrics(NamedTuple):
    """A classifier's quality, with the won positions as the positive class."""

    accuracy: float
    precision: float
    recall: float
    f1: float

    @classmethod
    def of(cls, predicted: Flags, won: Flags) -> "Metrics":
        hits, claims, wins = (int(each.sum()) for each in (predicted & won, predicted, won))
        accuracy, f1 = float(np.mean(predicted == won)), 2 * hits / max(claims + wins, 1)
        return cls(accuracy, hits / max(claims, 1), hits / max(wins, 1), f1)


def _threshold(sums: Floats, won: Flags) -> float:
    """The cut between two sums that leaves the fewest positions on the wrong side."""
    values, ranks = np.unique(sums, return_inverse=True)
    gains = np.cumsum(np.bincount(ranks, np.where(won, -1, 1)))
    cuts = np.r_[values[0] - 1, (values[:-1] + values[1:]) / 2, values[-1] + 1]
    return float(cuts[np.r_[0, gains].argmax()])
