from types import SimpleNamespace

import pytest

from zenith.discovery.train.gating import _has_dropped
from zenith.play.match import MatchResult


@pytest.mark.parametrize(
    ("earlier", "wins", "has_dropped"),
    [
        ([1.0], 196, False),
        ([1.0], 194, True),
        ([0.6], 112, False),
        ([0.6], 108, True),
        ([0.99, 0.97], 194, False),
        ([0.99, 0.97], 190, True),
        ([0.7, 0.66], 126, False),
    ],
)
def test_a_score_may_not_fall_far_at_once_nor_drift_from_the_best(earlier, wins, has_dropped):
    cycles = [SimpleNamespace(score=score) for score in earlier]
    assert _has_dropped(MatchResult(wins, 0, 200 - wins, 200), cycles) == has_dropped
