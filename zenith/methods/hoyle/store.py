"""The associative pattern store: a queue of patterns on trial, and a cache of those that last."""

from collections.abc import Iterable
from typing import Annotated, NamedTuple

import msgspec

from zenith import limits
from zenith.methods.hoyle.board import Board
from zenith.methods.hoyle.outcomes import Outcome, Tally
from zenith.methods.hoyle.patterns import Pattern
from zenith.methods.training.learner import Data

PERSISTENCE = 3
"""The contests in which a pattern must appear before it is cached."""
CONSISTENCY = 0.8
"""The share of those that must end alike."""
PATIENCE = 40
"""The contests for which the queue keeps a pattern that does not appear again."""
StoredPatterns = dict[str, Annotated[str, msgspec.Meta(pattern=r"^\d+ \d+ \d+ \d+\Z")]]


class Association(NamedTuple):
    tally: Tally
    """The contests in which the mover made the pattern."""
    last_seen: int

    @classmethod
    def read(cls, text: str) -> "Association":
        tally, last_seen = text.rsplit(maxsplit=1)
        return cls(Tally.read(tally), int(last_seen))

    def __str__(self) -> str:
        return f"{self.tally} {self.last_seen}"

    @property
    def is_established(self) -> bool:
        total = self.tally.total
        return total >= PERSISTENCE and max(self.tally) >= CONSISTENCY * total

    @property
    def value(self) -> float:
        """From -1 to 1, and nearer 0 while there is little evidence."""
        won, drawn, lost = self.tally
        return (won + drawn - lost) / (self.tally.total + PERSISTENCE)


class PatternStore:
    """Both parts are in the order in which their patterns were last seen."""

    def __init__(self, board: Board, data: dict[str, StoredPatterns]) -> None:
        self.queue = _decoded(board, data.get("queue", {}))
        self.cache = _decoded(board, data.get("cache", {}))

    def associate(self, patterns: Iterable[Pattern], outcome: Outcome, contest: int) -> None:
        """Note the patterns that a role made in one contest. One that proves fickle is requeued."""
        for pattern in dict.fromkeys(patterns):
            known = self.queue.pop(pattern, None) or self.cache.pop(pattern, None)
            now = Association((known.tally if known else Tally()).after(outcome), contest)
            (self.cache if now.is_established else self.queue)[pattern] = now
        _trim(self.queue, contest - PATIENCE)
        _trim(self.cache, 0)

    def to_data(self) -> Data:
        return {"queue": _encoded(self.queue), "cache": _encoded(self.cache)}


def _trim(part: dict[Pattern, Association], earliest: int) -> None:
    """Those seen longest ago go first."""
    for pattern, association in list(part.items()):
        if len(part) <= limits.REMEMBERED and association.last_seen >= earliest:
            break
        del part[pattern]


def _encoded(part: dict[Pattern, Association]) -> Data:
    return {str(pattern): str(association) for pattern, association in part.items()}


def _decoded(board: Board, data: StoredPatterns) -> dict[Pattern, Association]:
    return {Pattern.read(pattern, board): Association.read(own) for pattern, own in data.items()}
