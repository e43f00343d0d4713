"""A game's symmetries: permutations of its fluents that preserve moves and outcomes.

Symmetries are tested on random games rather than proved. They only tie weights together, so a false
symmetry could weaken a model, but never break a rule.
"""

from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from zenith.arrays import Bitboards, Flags, Integers
from zenith.engine.cache import cached_for
from zenith.engine.game import Moves
from zenith.engine.relations.board import Cell
from zenith.engine.states.symmetries import board_permutations, exchanges, renamed
from zenith.errors import TheoryError
from zenith.play.game import Game
from zenith.play.games import random_sample

_GAMES = 200
_STATES = (8, 200)
"""The sizes of two samples: the first refutes most candidates, and the second tests the rest."""
_PROLOG_OPERATIONS = 3 * 10**8
"""What the rules may take for one sample if Prolog plays any. Too small a sample proves nothing."""
_TRIES_A_STATE = 8
"""Where Prolog plays, the swaps to try for each state of such a sample. Most fail at once."""
_MOST_RENAMED = 1_000_000
"""The most fluents to permute, summed over the candidates for a swap of roles."""


class Symmetries(NamedTuple):
    permutations: list[Integers]
    """The reflections and rotations that hold, as permutations of lanes, the identity first."""
    orbits: list[list[Cell]]
    """The sets of cells that the symmetries map to each other."""
    role_swap: list[int] | None
    """Each fluent's counterpart when the two roles change places, if they can."""

    @property
    def order(self) -> int:
        return len(self.permutations)

    def __str__(self) -> str:
        board = f"{self.order} symmetries" if self.order > 1 else "no symmetry"
        return (
            f"the board has {board}, and the roles can{'' if self.role_swap else 'not'} be swapped"
        )


class _Found(NamedTuple):
    kept: list[int]
    """The positions, among the candidates, of the permutations that hold."""
    role_swap: list[int] | None


def find_symmetries(game: Game) -> Symmetries:
    board = game.layout.board
    candidates = board_permutations(board)
    kept, swap = cached_for(game.theory, "symmetries", _Found, lambda: _tested(game, candidates))
    holding = [candidates[position] for position in kept]
    return Symmetries(holding, [list(map(board.cell, lanes)) for lanes in _orbits(holding)], swap)


def _tested(game: Game, candidates: list[Integers]) -> _Found:
    layout, checker = game.layout, SymmetryChecker(game)
    images = ((i, renamed(layout, each, {})) for i, each in enumerate(candidates) if i)
    kept = [0, *(i for i, each in images if checker.accepts(each, swapped=False))]
    swap = game.theory.role_swap()
    if swap is None and game.type.is_two_player:
        first, second = (game.theory.roles[player] for player in game.type.players)
        swaps = exchanges(layout, {first: second, second: first})
        tries = (renamed(layout, m, names) for names in swaps for m in candidates)
        limited = islice(
            tries, min(_MOST_RENAMED // max(len(game.theory.fluents), 100), checker.most_tries)
        )
        swap = next((each for each in limited if checker.accepts(each, swapped=True)), None)
    return _Found(kept, swap)


class SymmetryChecker:
    """Tests candidate symmetries on random games. `images` has each fluent's image's position."""

    def __init__(self, game: Game) -> None:
        games, self._game, self._sizes = random_sample(game, _GAMES), game, _STATES
        self._states = np.random.default_rng(0).permutation(games.states)
        self._finals = games.finals[game.mobility(games.finals) == 0]
        self._expanded = cache(self._expand)
        self.most_tries = _MOST_RENAMED
        if game.in_prolog:
            affordable = int(_PROLOG_OPERATIONS / sum(game.profile.shares().values()))
            self._sizes, self.most_tries = (
                (1, min(affordable, _STATES[1])),
                _TRIES_A_STATE * affordable,
            )

    def accepts(self, images: list[int] | None, *, swapped: bool) -> bool:
        if images is None or (swapped and any(images[j] != i for i, j in enumerate(images))):
            return False
        if self._sizes[1] < _STATES[0] or not len(self._states):
            return False
        try:
            return self.counterexample(images, swapped=swapped) is None
        except TheoryError:
            return False  # The rules make no sense of the renamed states.

    def counterexample(self, images: list[int], *, swapped: bool) -> Bitboards | None:
        """A state whose image has other moves, successors or outcomes than it should."""
        for count in self._sizes:
            for states, differs in ((self._finals, self._ends), (self._states, self._plays)):
                if (wrong := differs(states[:count], images, swapped)).any():
                    state: Bitboards = states[wrong.argmax()]
                    return state
        return None

    def _expand(self, count: int) -> tuple[Moves, Bitboards]:
        """The moves and the successors of the sample's first states."""
        moves = self._game.moves(self._states[:count])
        return moves, self._game.successors(self._states[:count], moves)

    def _roles(self, swapped: bool) -> Integers:
        return self._game.type.swapped_roles() if swapped else np.arange(self._game.type.roles)

    def _ends(self, finals: Bitboards, images: list[int], swapped: bool) -> Flags:
        game, mirrored = self._game, self._game.layout.permuted(finals, images)
        expected = game.outcomes(finals)[:, self._roles(swapped)]
        unfair = (game.outcomes(mirrored) != expected).any(axis=1)
        wrong: Flags = np.logical_or(unfair, game.mobility(mirrored))
        return wrong

    def _plays(self, states: Bitboards, images: list[int], swapped: bool) -> Flags:
        game, layout = self._game, self._game.layout
        mirrored = layout.permuted(states, images)
        (ours, after), theirs = self._expanded(len(states)), game.moves(mirrored)
        successors = layout.permuted(after, images)
        movers = self._roles(swapped)[game.movers(ours.ids)]
        expected = _listed(ours.parents, movers, successors)
        found = _listed(theirs.parents, game.movers(theirs.ids), game.successors(mirrored, theirs))
        return np.isin(np.arange(len(states)), [parent for parent, _, _ in expected ^ found])


def _listed(
    parents: Integers, movers: Integers, successors: Bitboards
) -> set[tuple[int, int, bytes]]:
    return set(zip(parents.tolist(), movers.tolist(), map(bytes, successors), strict=True))


def _orbits(permutations: list[Integers]) -> list[list[int]]:
    images = np.array(permutations)
    least = images[0]
    while not np.array_equal(lower := least[images].min(axis=0), least):
        least = lower
    return [np.flatnonzero(least == first).tolist() for first in np.unique(least)]
