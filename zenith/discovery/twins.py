"""Twins: features with the same value in every stored state.

Only one of them is offered to selection, but all may be transformed.
"""

from collections import defaultdict

import numpy as np

from zenith.discovery.state import Entry
from zenith.engine.evaluator import Values
from zenith.engine.packing import Integers

_MOST_TWINS = 8
_CHUNK = 4096
_NEARLY = 1.1
"""Costs this close differ by an accident of compiling, and brevity matters more."""


def group_twins(candidates: list[Entry], values: Values) -> list[list[int]]:
    """The positions of the candidates that vary, in groups that each begin with their cheapest."""
    groups = defaultdict(list)
    hashes = _column_hashes(values)
    for column in np.flatnonzero((values != values[:1]).any(axis=0)).tolist():
        groups[hashes[column]].append(column)
    for members in groups.values():
        bar = _NEARLY * min(candidates[i].cost for i in members)
        members.sort(key=lambda i: (candidates[i].cost > bar, len(candidates[i].formula)))
    return [members[:_MOST_TWINS] for members in groups.values()]


def _column_hashes(values: Values) -> Integers:
    multipliers = np.random.default_rng(0).integers(1, 2**62, len(values))
    hashes = np.zeros(values.shape[1], np.int64)
    for start in range(0, len(values), _CHUNK):
        rows = slice(start, start + _CHUNK)
        hashes += np.einsum("s,sf->f", multipliers[rows], values[rows].astype(np.int64))
    return hashes
