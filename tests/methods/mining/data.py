"""Small databases, and the paper's definitions written out on them."""

from collections import Counter
from itertools import combinations
from math import log2

import numpy as np
from hypothesis import strategies as st

from zenith.engine.states.rows import packed
from zenith.methods.mining.database import Database, items_of
from zenith.methods.mining.lcm import patterns_of


@st.composite
def tables(draw, most_items=8, most_rows=60):
    """A flag for each position and item, and the labels. Some items imply others."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    shape = draw(st.integers(1, most_rows)), draw(st.integers(1, most_items))
    flags = rng.random(shape) < rng.choice([0.3, 0.6, 0.9, 1], shape[1], p=[0.3, 0.4, 0.25, 0.05])
    for a, b in rng.integers(shape[1], size=(draw(st.integers(0, 2)), 2)):
        flags[:, a] |= flags[:, b]
    return flags, flags[:, :3].sum(axis=1) + rng.normal(size=shape[0]) > 1.5


def database(flags, won):
    return Database.of(packed(flags), flags.shape[1], won)


def mined(miner):
    """Each pattern that passes, with its support. None may come twice."""
    branches = np.vstack([result.found for result in miner.task_results()])
    found = dict(zip(as_sets(patterns_of(branches)), branches[:, -1].tolist(), strict=True))
    assert len(found) == len(branches)
    return found


def as_sets(patterns):
    return [frozenset(items_of(pattern)) for pattern in patterns]


def appears(flags, items):
    return flags[:, sorted(items)].all(axis=1)


def closed_by_brute_force(flags, support):
    """But for the one that appears everywhere."""
    items = range(flags.shape[1])
    subsets = (frozenset(each) for size in items for each in combinations(items, size + 1))
    counts = {subset: int(appears(flags, subset).sum()) for subset in subsets}
    return {
        subset: count
        for subset, count in counts.items()
        if support <= count < len(flags)
        and all(counts[subset | {item}] < count for item in items if item not in subset)
    }


def entropy(*variables):
    """Equation 5."""
    counts = Counter(zip(*(each.tolist() for each in variables), strict=True))
    shares = [count / counts.total() for count in counts.values()]
    return -sum(share * log2(share) for share in shares)


def information(y, x, z=None):
    """Equations 3 and 4."""
    if z is None:
        return entropy(y) + entropy(x) - entropy(y, x)
    return entropy(y, z) - entropy(z) - entropy(y, x, z) + entropy(x, z)
