"""Useful knowledge: what Hoyle has learned of one game, which is probably correct."""

from typing import Annotated, TypedDict

import msgspec

from zenith.methods.hoyle.board import Board, Role
from zenith.methods.hoyle.memory import Memory
from zenith.methods.hoyle.outcomes import Tally
from zenith.methods.hoyle.patterns import Eye
from zenith.methods.hoyle.plans import Fork
from zenith.methods.hoyle.rules import Position
from zenith.methods.hoyle.store import PatternStore, StoredPatterns
from zenith.methods.training.learner import Data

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
    def __init__(self, board: Board, data: StoredKnowledge) -> None:
        """With no data it knows nothing."""
        self.eye = Eye(board)
        self.significant = Memory(board, data.get("significant_states", {}), int)
        """States that are proved to be won, each with its winner."""
        self.dangerous = Memory(board, data.get("dangerous_states", {}), int)
        """States from which a contest was lost, though nothing is proved, each with its loser."""
        self.openings = Memory(board, data.get("openings", {}), int)
        """Early states, each with how often an expert moved to it and did not lose."""
        self.expert_moves = Memory(board, data.get("expert_moves", {}), Tally.read)
        self.hoyle_moves = Memory(board, data.get("hoyle_moves", {}), Tally.read)
        self.forks: dict[Fork, Tally] = {
            (near, far): Tally.read(tally) for near, far, tally in data.get("forks", [])
        }
        """What the post-mortem found for each kind. A draw is a fork of which it proved nothing."""
        self.patterns = PatternStore(board, data.get("patterns", {}))

    def winner(self, position: Position) -> Role | None:
        """Who has won, or is remembered as certain to."""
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
