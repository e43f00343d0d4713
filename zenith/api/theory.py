"""The public `Theory`, and the loading of a theory that is given by name or by path."""

import os
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from zenith import limits
from zenith.analysis.explanation import position
from zenith.api.options import StrPath, warn
from zenith.api.pickling import reduced
from zenith.api.readonly import ReadOnlyAttributes, ReadOnlyList
from zenith.api.states import States, count_states
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import Notation
from zenith.errors import Warn
from zenith.gdl import loading
from zenith.logic.printing import write
from zenith.parallel.interpreter import tuned_interpreter
from zenith.play.game import Game, make_game
from zenith.play.games import random_games
from zenith.runs.settings import LARGEST_SEED, require_within
from zenith.theory import theory as core
from zenith.theory.source import Source


@tuned_interpreter()
def load_theory(theory: StrPath, *, on_warning: Warn | None = None) -> "Theory":
    """Load a bundled theory by name, or a Prolog or GDL file. A theory is a program: trust it."""
    source = source_of(theory)
    _layout_of(source).theory.screened(on_warning or warn)
    return Theory(source)


@lru_cache(8)
def _layout_of(source: Source) -> Layout:
    return Layout(core.Theory(source))


class Theory(ReadOnlyAttributes):
    """The rules of a game. A state is a line of text, as in a states file."""

    name: Final[str]
    roles: Final[list[str]]

    def __init__(self, source: Source) -> None:
        self._source, self._layout = source, _layout_of(source)
        self.name = source.label
        self.roles = ReadOnlyList(map(write, self._layout.theory.roles))

    def __repr__(self) -> str:
        return f"<zenith.Theory {self.name}, for {', '.join(self.roles)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("Theory", label=self._source.label, text=self._source.text)

    @classmethod
    def _from_data(cls, label: str, text: str) -> "Theory":
        return cls(Source(label, text))

    @tuned_interpreter()
    def count(
        self,
        formula: str,
        states: States,
        variables: str | Sequence[str] = (),
        *,
        engine: str | None = None,
        on_warning: Warn | None = None,
    ) -> NDArray[np.int64]:
        """Count the distinct bindings of the variables that satisfy the formula, in each state.

        `engine` is "native" or "prolog". By default Prolog counts only what does not compile.
        """
        counts = count_states(self._layout, formula, variables, states, engine, on_warning or warn)
        return np.concatenate([np.empty(0, np.int64), *counts])

    def play(self, moves: str | Sequence[str] = (), state: str | None = None) -> str:
        """The state after some moves, from the initial state or from another."""
        return Notation(self._layout).write(position(self._game, state, joined(moves))[0])

    def moves(self, state: str) -> list[str]:
        """The names of the legal moves in a state."""
        legal = self._game.moves(position(self._game, state, None)).ids
        return [self._game.move_names[move] for move in legal]

    def random_states(self, games: int, seed: int = 0) -> list[str]:
        """The state before each move of some random games, game by game."""
        require_within("games", games, 1, limits.GAMES)
        require_within("seed", seed, 0, LARGEST_SEED)
        played = random_games(self._game, games, np.random.default_rng(seed))
        states = played.states[np.argsort(played.ids, kind="stable")]
        return list(map(Notation(self._layout).write, states))

    @cached_property
    @tuned_interpreter()
    def _game(self) -> Game:
        return make_game(self._layout.theory)


TheoryLike = Theory | StrPath
"""A `Theory`, the name of a bundled theory, or the path of a Prolog or GDL file."""


def source_of(theory: TheoryLike) -> Source:
    return theory._source if isinstance(theory, Theory) else loading.load_source(os.fspath(theory))


def loaded(theory: TheoryLike, on_warning: Warn) -> core.Theory:
    if isinstance(theory, Theory):
        return theory._layout.theory
    return loading.load_theory(os.fspath(theory), on_warning)


def game_of(theory: TheoryLike, on_warning: Warn) -> Game:
    """The theory's game. A `Theory` keeps its own."""
    return theory._game if isinstance(theory, Theory) else make_game(loaded(theory, on_warning))


def joined(moves: str | Sequence[str]) -> str:
    return moves if isinstance(moves, str) else " ".join(map(str, moves))
