"""A theory, for Python callers."""

import os
import warnings
from collections.abc import Sequence
from functools import cached_property, lru_cache, partial
from typing import Final

import numpy as np
from numpy.typing import NDArray

from zenith import limits
from zenith.analysis.explanation import position
from zenith.api.readonly import ReadOnlyAttributes, ReadOnlyList
from zenith.api.states import States, packed
from zenith.engine.evaluator import native_counter, prolog_counter
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import Notation
from zenith.errors import CompileError, InputError
from zenith.gdl.loading import load_source
from zenith.logic.printing import write
from zenith.parallel.interpreter import tuned_interpreter
from zenith.play.game import Game, make_game
from zenith.play.games import random_games
from zenith.runs.settings import LARGEST_SEED, require_within
from zenith.theory import theory as core
from zenith.theory.source import Source


def load_theory(theory: str | os.PathLike[str]) -> "Theory":
    """Load a bundled theory by name, or a Prolog or GDL file. A theory is a program: trust it."""
    with tuned_interpreter():
        source = load_source(os.fspath(theory))
        layout_of(source).theory.screened(partial(warnings.warn, stacklevel=3))
        return Theory(source)


@lru_cache(8)
def layout_of(source: Source) -> Layout:
    return Layout(core.Theory(source))


class Theory(ReadOnlyAttributes):
    """The rules of a game. A state is a line of text, as in a states file."""

    name: Final[str]
    roles: Final[list[str]]

    def __init__(self, source: Source) -> None:
        self._source, self._layout = source, layout_of(source)
        self.name = source.label
        self.roles = ReadOnlyList(map(write, self._layout.theory.roles))

    def __repr__(self) -> str:
        return f"<zenith.Theory {self.name}, for {', '.join(self.roles)}>"

    def __reduce__(self) -> tuple[object, ...]:
        return Theory, (self._source,)

    @tuned_interpreter()
    def count(
        self,
        formula: str,
        states: States,
        variables: str | Sequence[str] = (),
        *,
        engine: str | None = None,
    ) -> NDArray[np.int64]:
        """How many distinct bindings of the variables satisfy the formula, in each state.

        `engine` is "native" or "prolog". By default Prolog counts only what does not compile.
        """
        if engine not in (None, "native", "prolog"):
            raise InputError(f"engine must be native or prolog, not {engine!r}")
        names = variables if isinstance(variables, str) else ",".join(variables)
        layout, feature = self._layout, self._layout.theory.typed(formula, names)
        try:
            counter = (prolog_counter if engine == "prolog" else native_counter)(layout, feature)
        except CompileError:
            if engine:
                raise
            counter = prolog_counter(layout, feature)
        return counter(packed(layout, states))

    def play(self, moves: str | Sequence[str] = (), state: str | None = None) -> str:
        """The state after some moves, from the initial state or from another."""
        return Notation(self._layout).write(position(self._game, state, joined(moves))[0])

    def moves(self, state: str) -> list[str]:
        """The legal moves, by name."""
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


def joined(moves: str | Sequence[str]) -> str:
    return moves if isinstance(moves, str) else " ".join(map(str, moves))
