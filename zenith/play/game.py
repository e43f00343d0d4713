"""The interface through which every player, search and learner plays a theory's game."""

from collections.abc import Mapping
from typing import Protocol

import numpy as np

from zenith.arrays import Bitboards, Flags, Integers
from zenith.engine.game import CompiledGame, GameType, Moves
from zenith.engine.states.layout import Layout
from zenith.logic.terms import Term
from zenith.theory.theory import Theory


class Game(Protocol):
    """The rules, applied to many states at once. A state is a row of words, and a move a number."""

    @property
    def theory(self) -> Theory: ...

    @property
    def type(self) -> GameType: ...

    @property
    def layout(self) -> Layout: ...

    @property
    def initial(self) -> Bitboards:
        """The initial state, as an array of one row."""

    @property
    def move_terms(self) -> Mapping[int, Term]:
        """Every move that might be legal, by its number."""

    @property
    def move_names(self) -> Mapping[int, str]: ...

    @property
    def movers(self) -> Integers:
        """The role that makes each move, by the move's number."""

    @property
    def move_cost(self) -> int:
        """About how many word operations it takes to make a move."""

    def starts(self, count: int, rng: np.random.Generator, *, unseen: bool = False) -> Bitboards:
        """States to begin from. If there are enough, a fifth are kept `unseen`, for measuring."""

    def legal(self, states: Bitboards) -> Bitboards:
        """For each state, a row in which the bits of its legal moves' numbers are set."""

    def moves(self, states: Bitboards) -> Moves:
        """The states' legal moves. A final state has none."""

    def successors(self, states: Bitboards, moves: Moves) -> Bitboards:
        """The state after each of some states' moves."""

    def play(self, states: Bitboards, moves: Integers) -> Bitboards:
        """The state after one legal move in each state."""

    def outcomes(self, states: Bitboards) -> Integers:
        """For each final state, each role's points."""

    def turns(self, states: Bitboards) -> Flags:
        """For each state, whether each role is to move."""

    def to_move(self, states: Bitboards) -> Integers:
        """The role whose turn it is in each state, by its position among the roles, or else -1."""

    def reachable(self) -> Bitboards:
        """A state with every fluent that play might reach, and perhaps others."""


def make_game(theory: Theory) -> Game:
    """The theory's game, on the back end that suits it."""
    return CompiledGame(theory)
