"""Training instances: preference pairs of states, or states with their λ-returns.

Each state is an afterstate: a role has just moved into it, and it is in that role's view.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from zenith.arrays import Bitboards, Flags, Floats, Integers, Values
from zenith.engine.states.perspective import Perspective
from zenith.play import payoffs
from zenith.play.game import Game
from zenith.play.games import Games

LAMBDA = 0.7
_LATE, _FINAL = 0.05, 0.05
_WIN = 0.75
"""The result of a win by the least margin. A larger margin supplies the rest, up to 1."""


@dataclass(frozen=True)
class Pairs:
    """Preference pairs. `better` and `worse` are positions among the states."""

    states: Bitboards
    state_views: Integers
    better: Integers
    worse: Integers

    def __len__(self) -> int:
        return len(self.better)

    @property
    def views(self) -> Integers:
        return self.state_views[self.better]

    @property
    def sources(self) -> Integers:
        """A number that the pairs of one decision share."""
        return np.unique(self.better, return_inverse=True)[1]

    def rows(self, values: Values) -> Values:
        return values[self.better] - values[self.worse]

    def each(self, of_states: Values) -> Values:
        """Each pair's value of a per-state measure. Siblings differ little in progress."""
        return of_states[self.better]

    def targets(self, estimates: Floats | None) -> Floats:
        return np.ones(len(self))

    def importance(self) -> Floats:
        return np.ones(len(self))

    def choices(self, estimate: Callable[[], Floats]) -> tuple[Integers, Floats]:
        """The range of each decision's states, and a target of 1 for those that were chosen."""
        firsts = np.flatnonzero(np.diff(self.better, prepend=-1))
        starts = np.minimum.reduceat(np.minimum(self.better, self.worse), firsts)
        ends = np.maximum.reduceat(np.maximum(self.better, self.worse), firsts) + 1
        targets = np.zeros(len(self.states))
        targets[self.better] = 1
        return np.column_stack([starts, ends]), targets

    def residuals(self, sums: Floats) -> Floats:
        """For each state, by how much its sum should rise."""
        errors = 1 - np.tanh(sums[self.better] - sums[self.worse])
        up, down = (np.bincount(side, errors, len(sums)) for side in (self.better, self.worse))
        return (up - down).astype(np.float64)

    def pairs(self) -> "Pairs":
        return self

    def last(self, count: int) -> "Pairs":
        return replace(self, better=self.better[-count:], worse=self.worse[-count:])


@dataclass(frozen=True)
class Returns:
    """The states of some games, in order of ply, to be valued by how the games went on."""

    states: Bitboards
    views: Integers
    roles: Integers
    plies: Integers
    results: Floats
    """How each state's game ended for its role, from -1 to 1."""
    following: Integers
    """The position of the next state of the game, or -1 after the last."""
    explored: Flags
    """Whether the move into the state was made at random."""
    sources: Integers
    """A number that the states of one game share."""
    is_multiplayer: bool = False
    """Among three players or more, one's value does not tell another's, so nothing bootstraps."""

    def __len__(self) -> int:
        return len(self.states)

    @property
    def state_views(self) -> Integers:
        return self.views

    def rows(self, values: Values) -> Values:
        return values

    def each(self, of_states: Values) -> Values:
        return of_states

    def targets(self, estimates: Floats | None) -> Floats:
        """λ-returns, or the games' results while there are no estimates to build on.

        A random move says nothing of the state before it, so there the return is cut.
        """
        if estimates is None or self.is_multiplayer:
            return self.results
        known, of_own, of_next, onward = self._recurrence
        returns: Floats = known + of_own * estimates + of_next * estimates[self.following]
        starts = np.searchsorted(self.plies, np.arange(self.plies.max(initial=0) + 2)).tolist()
        for end, start in pairwise(reversed(starts)):
            returns[start:end] += onward[start:end] * returns[self.following[start:end]]
        return returns

    @cached_property
    def _recurrence(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The terms of G = known + of_own * V + of_next * V(next) + onward * G(next)."""
        then, is_last = self.following, self.following < 0
        is_cut = ~is_last & self.explored[then]
        signs = np.where(self.roles == self.roles[then], 1.0, -1.0) * ~(is_last | is_cut)
        of_next = (1 - LAMBDA) * signs
        known = np.where(is_last, self.results, of_next * is_last[then] * self.results[then])
        return known, is_cut.astype(np.float64), of_next * ~is_last[then], LAMBDA * signs

    def importance(self) -> Floats:
        """Each instance's weight, which is less for late states and less again for final ones.

        Their returns are the easiest to predict, so they would otherwise settle every weight, and
        features would be chosen merely for telling that the game is over. A state that a random
        move follows has no return to learn from.
        """
        fading = np.interp(self.plies, [0, self.plies.max() + 1], [1, _LATE])
        fading[self.explored[self.following] & (self.following >= 0)] = 0
        return np.where(self.following < 0, _FINAL * fading, fading)

    def choices(self, estimate: Callable[[], Floats]) -> tuple[Integers, Floats]:
        """A range of one state for each state that has a return, and the returns."""
        starts = np.flatnonzero(self.importance())
        return np.column_stack([starts, starts + 1]), self.targets(estimate())

    def residuals(self, sums: Floats) -> Floats:
        return self.importance() * (self.targets(np.tanh(sums)) - np.tanh(sums))

    def pairs(self) -> Pairs:
        """States of one ply and role in two games, preferring the one whose game ended better."""
        first, second = np.arange(len(self) - 1), np.arange(1, len(self))
        alike = (self.plies[first] == self.plies[second]) & (
            self.roles[first] == self.roles[second]
        )
        lead = np.where(alike, self.results[first] - self.results[second], 0)
        better, worse = np.where(lead > 0, first, second), np.where(lead > 0, second, first)
        return Pairs(self.states, self.views, better[lead != 0], worse[lead != 0])


Instances = Pairs | Returns


def joined(first: Instances, second: Instances) -> Instances:
    """Two sets of instances of the same kind, concatenated."""
    names = [field.name for field in fields(first) if field.type is not bool]
    both = {name: np.concatenate([vars(first)[name], vars(second)[name]]) for name in names}
    offset = len(first.states)
    if isinstance(first, Pairs):
        for positions in (both["better"], both["worse"]):
            positions[len(first) :] += offset
        return Pairs(**both)
    order, following = np.argsort(both["plies"], kind="stable"), both["following"]
    following[offset:] += offset * (following[offset:] >= 0)
    both["following"] = np.where(following < 0, -1, np.argsort(order)[following])
    columns = {name: column[order] for name, column in both.items()}
    return Returns(**columns, is_multiplayer=first.is_multiplayer)


def preferences(game: Game, perspective: Perspective, states: Bitboards, chosen: Integers) -> Pairs:
    """The successor of each chosen move, preferred to that of every other legal move."""
    moves = game.moves(states)
    successors = game.successors(states, moves)
    is_chosen = moves.ids == chosen[moves.parents]
    worse = np.flatnonzero(~is_chosen)
    better = np.flatnonzero(is_chosen)[moves.parents[worse]]
    return Pairs(*perspective.seen_by(successors, game.movers(moves.ids)), better, worse)


def returns(game: Game, perspective: Perspective, games: Games, explored: Flags) -> Returns:
    roles = game.movers(games.moves)
    states, views = perspective.seen_by(game.play(games.states, games.moves), roles)
    order = np.lexsort((games.plies, games.ids))
    following = np.full(len(order), -1)
    following[order[:-1]] = np.where(np.diff(games.ids[order]) == 0, order[1:], -1)
    results = _results(game, games.finals)[games.ids, roles]
    columns = states, views, roles, games.plies, results, following, explored, games.ids
    return Returns(*columns, game.type.is_multiplayer)


def _results(game: Game, finals: Bitboards) -> Floats:
    leads = payoffs.results(game, finals)
    if alone := game.type.is_single_player:
        leads[:, game.type.players] -= leads[:, game.type.players].mean()
    scaled: Floats = leads / max(np.abs(leads).max(), 1)
    return _WIN * scaled if alone else _WIN * np.sign(leads) + (1 - _WIN) * scaled
