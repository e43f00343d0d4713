"""The interface through which every player, search and learner plays a theory's game."""

from collections.abc import Mapping
from typing import Any, Protocol

import numpy as np

from zenith.arrays import Bitboards, Flags, Integers
from zenith.engine.cache import cached_for
from zenith.engine.game import GameType, Moves, Rule
from zenith.engine.rules.compiling import Compilation, compile_rules
from zenith.engine.rules.obstacles import Obstacle
from zenith.engine.states.layout import Layout
from zenith.logic.terms import Term
from zenith.play.profile import Profile
from zenith.play.theory_game import TheoryGame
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
    def all_starts(self) -> Bitboards:
        """The states of `start/1`, or else the initial state."""

    @property
    def move_terms(self) -> Mapping[int, Term]:
        """Moves by number: all that might be legal or, if Prolog lists them, all met so far."""

    @property
    def move_names(self) -> Mapping[int, str]: ...

    @property
    def in_prolog(self) -> Mapping[Rule, Obstacle | None]:
        """The rules that Prolog plays, each with what stopped it compiling if that was tried."""

    @property
    def profile(self) -> Profile: ...

    @property
    def ply_limit(self) -> int:
        """A game that lasts this many plies is a draw."""

    def __hash__(self) -> int: ...

    def movers(self, moves: Any) -> Integers:
        """The role that makes a move, or each of an array of moves."""

    def starts(self, count: int, rng: np.random.Generator, *, unseen: bool = False) -> Bitboards:
        """States to begin from. If there are enough, a fifth are kept `unseen`, for measuring."""

    def moves(self, states: Bitboards) -> Moves:
        """The states' legal moves. A final state has none."""

    def mobility(self, states: Bitboards) -> Integers:
        """How many legal moves each state has."""

    def random_moves(self, states: Bitboards, rng: np.random.Generator) -> Integers:
        """A random legal move of each state, or -1 where there is none."""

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
    """The theory's game. Each rule that compiles runs in C, and Prolog plays the others."""
    layout = Layout(theory)
    return TheoryGame(
        layout, cached_for(theory, "rules", Compilation, lambda: compile_rules(layout))
    )


def prolog_game(theory: Theory) -> Game:
    """The theory's game with nothing compiled."""
    return TheoryGame(Layout(theory), Compilation())
