"""Useful knowledge: the states, moves, forks and patterns that Hoyle has learned of one game."""

from collections.abc import Callable, Iterable
from typing import Annotated, Generic, NamedTuple, TypedDict, TypeVar

import msgspec

from zenith import limits
from zenith.methods.hoyle.board import HoyleBoard, Position, Role, State
from zenith.methods.hoyle.contest import Outcome, Tally
from zenith.methods.hoyle.patterns import (
    EvidenceTable,
    PatternEvidence,
    PatternMatcher,
    SpatialPattern,
)
from zenith.methods.hoyle.plans import Fork
from zenith.methods.training.learner import Data

Key = tuple[State, ...]
"""A state, or the states before and after a move."""
Value = TypeVar("Value")


class Memory(Generic[Value]):
    """A bounded map from states or moves. Symmetric keys share an entry, indexed when stored."""

    def __init__(
        self, board: HoyleBoard, data: dict[str, str], read: Callable[[str], Value]
    ) -> None:
        self._board = board
        self._values: dict[Key, Value] = {}
        self._normal: dict[Key, Key] = {}
        for text, value in data.items():
            self[tuple(map(board.read_state, text.split()))] = read(value)

    def __len__(self) -> int:
        return len(self._values)

    def get(self, *key: State) -> Value | None:
        normal = self._normal.get(key)
        return None if normal is None else self._values[normal]

    def __setitem__(self, key: Key, value: Value) -> None:
        """Store a value. A full memory evicts the entry that was stored longest ago."""
        if key not in self._normal:
            images = self._images(key)
            self._normal |= dict.fromkeys(images, min(images))
        self._values.pop(self._normal[key], None)
        self._values[self._normal[key]] = value
        if len(self._values) > limits.REMEMBERED:
            self.forget(*next(iter(self._values)))

    def forget(self, *key: State) -> None:
        if key in self._normal:
            del self._values[self._normal[key]]
            for image in self._images(key):
                del self._normal[image]

    def to_data(self) -> dict[str, str]:
        return {" ".join(f"{s:x}" for s in key): str(own) for key, own in self._values.items()}

    def _images(self, key: Key) -> set[Key]:
        return set(zip(*map(self._board.images, key), strict=True))


PERSISTENCE = 3
"""In how many contests a pattern must appear before it is cached."""
CONSISTENCY = 0.8
"""The share of a pattern's contests that must have one outcome before it is cached."""
PATIENCE = 40
"""For how many contests the queue keeps a pattern that does not appear again."""
StoredPatterns = dict[str, Annotated[str, msgspec.Meta(pattern=r"^\d+ \d+ \d+ \d+\Z")]]


class Association(NamedTuple):
    tally: Tally
    """The outcomes of the contests in which the mover made the pattern."""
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
        """(won + drawn - lost) / (total + PERSISTENCE), which is near 0 on little evidence."""
        won, drawn, lost = self.tally
        return (won + drawn - lost) / (self.tally.total + PERSISTENCE)


class PatternStore:
    """A queue of new patterns and a cache of established ones, least recently seen first."""

    def __init__(self, board: HoyleBoard, data: dict[str, StoredPatterns]) -> None:
        self.queue = _decoded(board, data.get("queue", {}))
        self.cache = _decoded(board, data.get("cache", {}))

    def associate(self, patterns: Iterable[SpatialPattern], outcome: Outcome, contest: int) -> None:
        """Count the patterns that a role made in a contest. An inconsistent one is requeued."""
        for pattern in dict.fromkeys(patterns):
            known = self.queue.pop(pattern, None) or self.cache.pop(pattern, None)
            now = Association((known.tally if known else Tally()).after(outcome), contest)
            (self.cache if now.is_established else self.queue)[pattern] = now
        _trim(self.queue, contest - PATIENCE)
        _trim(self.cache, 0)

    def evidence(self) -> EvidenceTable:
        return {p: PatternEvidence(t.commonest, t.total) for p, (t, _) in self.cache.items()}

    def to_data(self) -> Data:
        return {"queue": _encoded(self.queue), "cache": _encoded(self.cache)}


def _trim(part: dict[SpatialPattern, Association], earliest: int) -> None:
    """Evict the patterns last seen before `earliest`, and the oldest of any beyond the limit."""
    for pattern, association in list(part.items()):
        if len(part) <= limits.REMEMBERED and association.last_seen >= earliest:
            break
        del part[pattern]


def _encoded(part: dict[SpatialPattern, Association]) -> Data:
    return {str(pattern): str(association) for pattern, association in part.items()}


def _decoded(board: HoyleBoard, data: StoredPatterns) -> dict[SpatialPattern, Association]:
    return {SpatialPattern.read(key, board): Association.read(own) for key, own in data.items()}


_States = Annotated[str, msgspec.Meta(pattern=r"^[0-9a-f]+( [0-9a-f]+)?\Z")]
_Role = Annotated[str, msgspec.Meta(pattern=r"^[01]\Z")]
_Tally = Annotated[str, msgspec.Meta(pattern=r"^\d+ \d+ \d+\Z")]


class StoredKnowledge(TypedDict, total=False):
    significant_states: dict[_States, _Role]
    dangerous_states: dict[_States, _Role]
    openings: dict[_States, Annotated[str, msgspec.Meta(pattern=r"^\d+\Z")]]
    expert_moves: dict[_States, _Tally]
    hoyle_moves: dict[_States, _Tally]
    forks: list[tuple[int, int, _Tally]]
    patterns: dict[str, StoredPatterns]


class Knowledge:
    def __init__(self, board: HoyleBoard, data: StoredKnowledge) -> None:
        """Empty `data` gives the knowledge of an untrained player."""
        self.matcher = PatternMatcher(board)
        self.significant = Memory(board, data.get("significant_states", {}), int)
        """States that are proved to be won, each with its winner."""
        self.dangerous = Memory(board, data.get("dangerous_states", {}), int)
        """States from which a contest was lost, though nothing is proved, each with its loser."""
        self.openings = Memory(board, data.get("openings", {}), int)
        """Early states, each with how often an expert moved to it and did not lose."""
        self.expert_moves = Memory(board, data.get("expert_moves", {}), Tally.read)
        self.hoyle_moves = Memory(board, data.get("hoyle_moves", {}), Tally.read)
        forks = data.get("forks", [])
        self.forks: dict[Fork, Tally] = {(near, far): Tally.read(own) for near, far, own in forks}
        """The post-mortem's results for each kind of fork. An unproved fork counts as a draw."""
        self.patterns = PatternStore(board, data.get("patterns", {}))

    def winner(self, position: Position) -> Role | None:
        """The role that has won, or that a significant state proves will win."""
        return self.significant.get(position.state) if position.mobility else position.winner

    def sizes(self) -> dict[str, int]:
        return {
            **{kind: len(memory) for kind, memory in self._memories().items()},
            "forks": sum(1 for tally in self.forks.values() if tally.won),
            "queued_patterns": len(self.patterns.queue),
            "cached_patterns": len(self.patterns.cache),
        }

    def to_data(self) -> Data:
        return {
            **{kind: memory.to_data() for kind, memory in self._memories().items()},
            "forks": [[*fork, str(tally)] for fork, tally in self.forks.items()],
            "patterns": self.patterns.to_data(),
        }

    def _memories(self) -> dict[str, Memory[int] | Memory[Tally]]:
        return {
            "significant_states": self.significant,
            "dangerous_states": self.dangerous,
            "openings": self.openings,
            "expert_moves": self.expert_moves,
            "hoyle_moves": self.hoyle_moves,
        }
