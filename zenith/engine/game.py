"""The values in which a game's back ends deal: its rules, its moves, and its kind."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Integers
from zenith.theory.theory import Theory


class Rule(StrEnum):
    """A part of a game that runs in C or in Prolog on its own. Its value names it in messages."""

    END = "the test for the end"
    MOVES = "the legal moves"
    SUCCESSORS = "the successors"
    OUTCOMES = "the outcomes"
    TURNS = "the test for the turn"


class Moves(NamedTuple):
    """The legal moves of some states, in order of state."""

    parents: Integers
    ids: Integers
    """Keys of `Game.move_terms`."""

    def of(self, chosen: NDArray[np.bool_]) -> "Moves":
        """The moves of the chosen states alone, with those states numbered afresh."""
        kept = chosen[self.parents]
        return Moves((np.cumsum(chosen) - 1)[self.parents[kept]], self.ids[kept])


class GameType(NamedTuple):
    """What kind of game a theory describes, so that each algorithm can say what it supports."""

    roles: int
    players: tuple[int, ...]
    """The roles that choose their moves and have outcomes, by their positions among the roles."""

    @classmethod
    def of(cls, theory: Theory) -> "GameType":
        return cls(len(theory.roles), tuple(range(len(theory.roles))))

    @property
    def has_chance(self) -> bool:
        """Whether some role is not a player, and so moves at random."""
        return len(self.players) < self.roles

    @property
    def is_single_player(self) -> bool:
        return len(self.players) == 1

    @property
    def is_two_player(self) -> bool:
        """Two players are ranked by their margin, so what one gains the other loses."""
        return len(self.players) == 2

    @property
    def is_multiplayer(self) -> bool:
        """Whether there are three players or more, when one's prospects do not tell another's."""
        return len(self.players) > 2

    def swapped_roles(self) -> Integers:
        """Each role's counterpart when the two players change places."""
        roles = np.arange(self.roles)
        roles[list(self.players)] = self.players[::-1]
        return roles
