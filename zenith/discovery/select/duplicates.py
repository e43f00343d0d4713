"""Duplicates: features that have the same value in every training state.

Selection sees only the first of a group of duplicates, but all of them may be transformed.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import compress

from zenith.arrays import Flags
from zenith.discovery.records import FeatureRecord

_VARIABLE = re.compile(r"\b[A-Z_]\w*")
_MOST_DUPLICATES = 8
_COST_TOLERANCE = 1.1
"""Costs within this factor differ by an accident of compiling, so the shorter formula leads."""


def group_duplicates(
    records: list[FeatureRecord], hashes: list[int], varies: Flags
) -> list[list[FeatureRecord]]:
    """The features whose values vary, in groups that each begin with their cheapest."""
    groups = defaultdict(list)
    for record, values_hash in compress(zip(records, hashes, strict=True), varies):
        groups[values_hash].append(record)
    for members in groups.values():
        bar = _COST_TOLERANCE * min(record.cost for record in members)
        members.sort(key=lambda each: (each.cost > bar, len(_VARIABLE.sub("X", each.formula))))
    return list(groups.values())


def duplicates_in(pool: Mapping[str, int]) -> dict[str, list[str]]:
    """The pool's features of each rank, under the name of the first."""
    by_rank = defaultdict(list)
    for name, rank in pool.items():
        by_rank[rank].append(name)
    return {names[0]: names for names in by_rank.values()}


def pool_of(groups: list[list[FeatureRecord]], before: Mapping[str, int]) -> dict[str, int]:
    """A rank for each group, which its members share with the duplicates that they had before."""
    earlier = duplicates_in(before)
    pool: dict[str, int] = {}
    for rank, group in enumerate(groups):
        names = [name for record in group for name in earlier.get(record.name, [record.name])]
        pool |= dict.fromkeys(names[:_MOST_DUPLICATES], rank)
    return pool
