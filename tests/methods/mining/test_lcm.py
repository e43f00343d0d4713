import contextlib

import fim
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.methods.mining.data import (
    appears,
    closed_by_brute_force,
    database,
    information,
    mined,
    tables,
)
from zenith.engine.backend.program import PATH_VARIABLE, PATHS
from zenith.engine.states.rows import unpacked
from zenith.methods.mining import _lcm
from zenith.methods.mining.base_features import Vocabulary
from zenith.methods.mining.lcm import Miner, PatternFilter, closed_patterns, warning
from zenith.play.games import random_games


@pytest.fixture(scope="module")
def endgames(othello):
    """Positions enough for the occurrence tables to be packed, and packed again."""
    games = random_games(othello, 3000, np.random.default_rng(0), plies=56)
    flags = unpacked(Vocabulary(othello.layout, games.finals).rows(games.finals), 192)
    return flags, flags[:, 0] | flags[:, 21]


def test_the_papers_figure_2():
    positions = ["125679", "2345", "12789", "179", "279", "2"]
    flags = np.array([[str(item) in each for item in range(10)] for each in positions])
    found = mined(Miner(database(flags, flags[:, 0]), 3))
    assert sorted(map(sorted, found)) == [[1, 7, 9], [2], [2, 7, 9], [7, 9]]


@given(tables(), st.integers(1, 12), st.sampled_from([1, 200, 10**9]))
def test_the_closed_sets_equal_brute_force_however_the_work_is_cut(table, support, work):
    miner = Miner(database(*table), support, work=work)
    expected = closed_by_brute_force(table[0], support)
    assert mined(miner) == expected
    assert sum(result.closed for result in miner.task_results()) == len(expected)


@pytest.mark.parametrize("path", PATHS)
def test_the_closed_sets_of_othello_positions_equal_pyfim_s(path, endgames, monkeypatch):
    monkeypatch.setenv(PATH_VARIABLE, path)
    flags, won = endgames
    transactions = [np.flatnonzero(row).tolist() for row in flags]
    theirs = {frozenset(items): n for items, n in fim.fpgrowth(transactions, "c", supp=-480)}
    assert len(theirs) > 10_000
    assert mined(Miner(database(flags, won), 480, work=10**6)) == theirs


def test_every_instruction_set_cuts_the_work_alike(endgames, monkeypatch):
    """Selection follows the order of the tasks, and a cluster's processors may differ."""

    def cuts(path):
        monkeypatch.setenv(PATH_VARIABLE, path)
        return [each.closed for each in Miner(database(*endgames), 480, work=10**5).task_results()]

    first, *others = map(cuts, PATHS)
    assert (len(first) > 10, others) == (True, [first] * len(others))


@given(
    tables(most_items=6, most_rows=300),
    st.sampled_from([0, 0.0213]),
    st.sampled_from([0, 0.7]),
    st.sampled_from([0, 0.00123, 0.0123]),
    st.sampled_from([(3, 1), (20, 10**9)]),
)
def test_the_filter_passes_what_its_definition_says(table, gain, purity, screen, search):
    (flags, won), (support, work) = table, search

    def is_good(x):
        is_pure = max(won[x].sum(), (~won[x]).sum()) / x.sum() >= purity
        return is_pure and (not gain or information(won, x) >= gain)

    def passes(pattern):
        x = appears(flags, pattern)
        shorter = (appears(flags, pattern - {item}) for item in pattern if screen)
        rivals = (z for z in shorter if z.sum() > x.sum() and is_good(z))
        return is_good(x) and all(information(won, x, z) > screen for z in rivals)

    found = mined(Miner(database(flags, won), support, PatternFilter(gain, purity, screen), work))
    assert set(found) == set(filter(passes, closed_by_brute_force(flags, support)))


def test_the_estimate_is_near_the_count(endgames):
    miner = Miner(database(*endgames), 400, PatternFilter(gain=1))
    count = sum(result.closed for result in miner.task_results())
    assert count / 1.5 < closed_patterns(miner) < count * 1.5


def test_only_a_hopeless_support_gets_a_warning(endgames):
    miner = Miner(database(*endgames), 5, work=10**6)
    assert warning(miner, 10**6, workers=1) is None
    assert "about 1.0e+18 closed patterns" in warning(miner, 1e18, workers=1)


@given(tables(most_items=70), st.integers(0, 6), st.integers(-2, 2), st.randoms())
def test_arrays_that_disagree_cannot_make_it_stray(table, spoilt, change, random):
    """This shows most under the sanitizers."""
    miner = Miner(database(*table), 1)
    columns, logarithms, split, words, portable = miner.database.for_c()
    (branch,), fence = miner.root(), np.uint64(7)
    found, pending = np.full((2, 82, len(branch)), fence)
    arrays = [columns, logarithms, miner.database.rows, branch, found[1:4], pending[1:-1]]
    if spoilt == 6:
        split += 2 * change
    elif change:
        arrays[spoilt] = arrays[spoilt].ravel()[: -abs(change) * 3]
    else:
        arrays[spoilt] = np.frombuffer(bytearray(random.randbytes(arrays[spoilt].nbytes)), "u8")
    with contextlib.suppress(ValueError):
        _lcm.mine(*arrays[:2], split, words, portable, *arrays[2:], 1, 0, 0.1, 0.5, 0.1, 10**5, 99)
    assert (found[[0, 4]] == fence).all()
    assert (pending[[0, -1]] == fence).all()
