"""Estimating how many frequent closed patterns there are, without mining them."""

import time
from bisect import bisect_left
from itertools import islice

import numpy as np

from zenith.arrays import Floats
from zenith.methods.mining.database import Database
from zenith.methods.mining.lcm import Branches, Miner

_SAMPLE = 400
_SHARES = (0.03, 0.04, 0.05, 0.07, 0.1, 0.14, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
"""The supports to try, as shares of the positions. The first is the paper's."""
_QUICKLY_MINED = 10_000_000
_TRIAL_TASKS = 3
_HOUR = 3600
_UNITS = {"years": 365 * 24 * _HOUR, "days": 24 * _HOUR, "hours": _HOUR, "minutes": 60}


def closed_patterns(miner: Miner) -> float:
    """Knuth's estimate of the size of a search tree, from a weighted sample of each level."""
    support, rng = miner.support, np.random.default_rng(0)
    level, weights, total = miner.root(), np.ones(1), 0.0
    while len(level):
        children = list(map(miner.children, level))
        weights = weights.repeat(list(map(len, children)))
        total += weights.sum()
        chances = _chances(weights * np.concatenate([_subtree_sizes(b, support) for b in children]))
        kept = rng.random(len(chances)) < chances
        level, weights = np.vstack(children)[kept], weights[kept] / chances[kept]
    return float(total)


def modest_support(database: Database) -> int:
    """The lowest of some round supports at which mining takes only seconds."""
    supports = [max(1, round(share * len(database))) for share in _SHARES]
    miners = [Miner(database, support) for support in supports]
    return supports[bisect_left(miners, True, key=lambda m: closed_patterns(m) < _QUICKLY_MINED)]


def warning(miner: Miner, expected: float, workers: int) -> str | None:
    """A warning if mining will take over an hour, judged by timing a few tasks."""
    if expected < _QUICKLY_MINED:
        return None
    started = time.perf_counter()
    closed = sum(each.closed for each in islice(miner.harvests(), _TRIAL_TASKS))
    seconds = (time.perf_counter() - started) * expected / max(closed, 1) / workers
    if seconds < _HOUR:
        return None
    unit, length = next((unit, n) for unit, n in _UNITS.items() if seconds > 2 * n)
    rounded = float(f"{seconds / length:.2g}")
    return (
        f"a support of {miner.support:,} gives about {expected:.1e} closed patterns, and mining"
        f" them would take about {rounded:g} {unit}; stop with Ctrl-C, and raise --support"
    )


def _subtree_sizes(children: Branches, support: int) -> Floats:
    """A guess at each child's subtree size, from its support and its number of later siblings."""
    later, slack = np.arange(len(children))[::-1], np.log(children[:, -1] / support)
    sizes: Floats = later ** (1 + np.minimum(slack, 2)) * (0.1 + slack)
    return sizes


def _chances(sizes: Floats) -> Floats:
    if np.count_nonzero(sizes) <= _SAMPLE:
        return (sizes > 0).astype(np.float64)
    chances: Floats = np.minimum(_SAMPLE * sizes / sizes.sum(), 1)
    return chances
