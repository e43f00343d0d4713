"""Base features: what each cell holds, and the fluents that lie on no cell."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.analysis.boards import EMPTY, BoardView, Picture
from zenith.arrays import Bitboards, Flags
from zenith.engine.relations.board import families
from zenith.engine.states.layout import Layout
from zenith.engine.states.rows import packed, unpacked
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, indicator, struct
from zenith.methods.mining.database import Database, Patterns, items_of
from zenith.methods.mining.positions import TURN, Positions

ANYTHING = "."
_CHUNK = 8192
_OFTEN = 0.2
"""The least frequency of a fluent that gets a negation. Others' would be in every pattern."""


class BaseFeature(NamedTuple):
    fluents: Sequence[Term]
    denies: bool
    """Whether the feature says that none of the fluents holds, rather than that the one does."""
    place: int | None = None
    symbol: str = EMPTY

    def __str__(self) -> str:
        if not self.denies:
            return write(self.fluents[0])
        goals = (_general(name, own) for (name, _), own in families(self.fluents).items())
        return ", ".join(write(struct("\\+", goal)) for goal in goals)


class Vocabulary:
    """The base features of some positions. A base feature's index is its item number."""

    def __init__(self, layout: Layout, states: Bitboards) -> None:
        self.view, self._layout = BoardView(layout), layout
        sample = states[:: len(states) // _CHUNK + 1]
        self.features = list(self._found(unpacked(sample).mean(axis=0).tolist()))
        if not 0 < len(self.features) <= limits.BASE_FEATURES:
            raise layout.theory.fault(
                f"it has {len(self.features):,} base features,"
                f" and mining takes from 1 to {limits.BASE_FEATURES:,}"
            )

    def rows(self, states: Bitboards) -> Patterns:
        starts = range(0, max(len(states), 1), _CHUNK)
        return np.vstack([packed(self._flags(states[i : i + _CHUNK])) for i in starts])

    def database(self, positions: Positions) -> Database:
        return Database.of(self.rows(positions.states), len(self.features), positions.won)

    def formula(self, pattern: Patterns) -> str:
        return ", ".join(map(str, self._members(pattern)))

    def picture(self, pattern: Patterns) -> Picture:
        cells, facts = [ANYTHING] * sum(map(len, self.view.rows)), []
        for member in self._members(pattern):
            if member.place is not None and cells[member.place] == ANYTHING:
                cells[member.place] = member.symbol
            else:
                facts.append(str(member))
        return Picture("".join(cells), facts)

    def _members(self, pattern: Patterns) -> list[BaseFeature]:
        return [self.features[i] for i in items_of(pattern)]

    def _found(self, shares: Sequence[float]) -> Iterator[BaseFeature]:
        """The cells' base features, then the rest. `shares` has each state bit's frequency."""
        cells, others = defaultdict(list), []
        for number, fluent in enumerate(self._layout.theory.fluents):
            if piece := self.view.piece(number):
                cells[piece[0]].append(BaseFeature([fluent], False, *piece))
            elif indicator(fluent) != TURN:
                others.append(fluent)
        for place, contents in sorted(cells.items()):
            yield from contents
            yield BaseFeature([each.fluents[0] for each in contents], True, place)
        for fluent in others:
            yield BaseFeature([fluent], False)
            if shares[self._layout.bit[fluent]] >= _OFTEN:
                yield BaseFeature([fluent], True)

    def _flags(self, states: Bitboards) -> Flags:
        bits, bit = unpacked(states), self._layout.bit
        held = (bits[:, [bit[f] for f in each.fluents]].any(axis=1) for each in self.features)
        flags: Flags = np.column_stack(list(held)) ^ [each.denies for each in self.features]
        return flags


def _general(name: str, tuples: Sequence[tuple[Term, ...]]) -> Term:
    """One goal that matches all of a predicate's fluents at a cell."""
    columns = zip(*tuples, strict=True)
    return struct(name, *(own[0] if len(set(own)) == 1 else Var("_") for own in columns))
