import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import accuracy_score, precision_recall_fscore_support
from sklearn.naive_bayes import BernoulliNB

from tests.methods.mining.data import appears, as_sets, database, information, tables
from zenith.engine.backend.program import PATH_VARIABLE, PATHS
from zenith.engine.states.rows import packed
from zenith.methods.mining import _cmim, cmim
from zenith.methods.mining.bayes import Metrics, NaiveBayes
from zenith.methods.mining.cmim import DivideAndConquer, choices
from zenith.parallel.executor import SERIAL

ROUNDING = 1e-9


def noisy(rows=700, items=70, count=40):
    """Flags, labels, and some different patterns with where they appear."""
    rng = np.random.default_rng(0)
    flags = rng.random((rows, items)) < 0.6
    won = flags @ rng.normal(size=items) ** 3 + rng.normal(size=rows) > 0
    patterns = np.unique(packed(rng.random((count, items)) < 2.5 / items), axis=0)
    return flags, won ^ (rng.random(rows) < 0.1), patterns


def scores(y, xs, chosen):
    """Equation 2."""
    if not chosen:
        return [information(y, x) for x in xs]
    return [min(information(y, x, xs[v]) for v in chosen) for x in xs]


@pytest.mark.parametrize("path", PATHS)
def test_it_equals_the_papers_equation(path, monkeypatch):
    monkeypatch.setenv(PATH_VARIABLE, path)
    monkeypatch.setattr(cmim, "_CHUNK", 7)
    flags, won, patterns = noisy()
    xs, v = [appears(flags, each) for each in as_sets(patterns)], []
    while max(each := scores(won, xs, v)) > 0.002:
        v.append(int(np.argmax(each)))
    assert len(v) > 8
    assert [choice.position for choice in choices(database(flags, won), patterns, 0.002)] == v


@given(tables(), st.sampled_from([1e-6, 0.0213]))
def test_each_choice_is_a_best_one_even_among_ties_and_repeats(table, cut_off):
    flags, won = table
    patterns = packed(np.random.default_rng(0).random((10, flags.shape[1])) < 0.3)
    xs, v = [appears(flags, each) for each in as_sets(patterns)], []
    for position, found in choices(database(flags, won), patterns, cut_off):
        each = scores(won, xs, v)
        assert [each[position], max(each)] == pytest.approx([found, found], abs=ROUNDING)
        assert found > cut_off
        v.append(position)
    assert max(scores(won, xs, v)) <= cut_off + ROUNDING


def test_dividing_keeps_the_best_patterns_and_at_most_half():
    flags, won, patterns = noisy(count=400)
    own = database(flags, won)
    best = next(choices(own, patterns, 1e-6)).position
    kept = as_sets(
        DivideAndConquer(own, 1e-6, 40).thinned(patterns, np.random.default_rng(0), SERIAL)
    )
    assert len(patterns) / 3 < len(set(kept)) == len(kept) < len(patterns) / 2 + 10
    assert as_sets(patterns)[best] in set(kept) <= set(as_sets(patterns))


def test_arrays_that_do_not_fit_are_refused():
    flags, won, patterns = noisy()
    own, count = database(flags, won), len(patterns)
    arrays = [patterns, np.ones(count), np.zeros(count, int), own.columns[:1], own.totals]
    assert _cmim.best(*own.for_c(), *arrays, 0) >= 0
    for short in range(len(arrays)):
        spoilt = [each.ravel()[: each.size - (i == short)] for i, each in enumerate(arrays)]
        with pytest.raises(ValueError, match="do not fit"):
            _cmim.best(*own.for_c(), *spoilt, 0)


def test_naive_bayes_has_scikit_learn_s_weights_and_a_bias_that_errs_least():
    flags, won, patterns = noisy()
    own, xs = database(flags, won), np.transpose([appears(flags, p) for p in as_sets(patterns)])
    model, logs = NaiveBayes.fit(own, patterns), BernoulliNB().fit(xs, won).feature_log_prob_
    odds = logs - np.log1p(-np.exp(logs))
    assert model.weights == pytest.approx(odds[1] - odds[0])
    sums = xs @ model.weights
    assert model.sums(own) == pytest.approx(np.r_[sums[~won], sums[won]] + model.bias)
    assert model.marks(own).accuracy == max(np.mean((sums > cut + ROUNDING) == won) for cut in sums)


def test_the_marks_are_scikit_learn_s():
    predicted, won = np.random.default_rng(0).random((2, 50)) < [[0.3], [0.6]]
    others = precision_recall_fscore_support(won, predicted, average="binary")[:3]
    assert Metrics.of(predicted, won) == pytest.approx((accuracy_score(won, predicted), *others))
