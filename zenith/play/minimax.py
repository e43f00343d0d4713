"""Exact minimax search of many states at once, and the perfect player that is built on it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith import limits
from zenith.arrays import Bitboards, Flags, Floats, Integers
from zenith.errors import InputError
from zenith.play.game import Game
from zenith.play.payoffs import Payoffs
from zenith.play.players import Player, greedy_player


class _Ply(NamedTuple):
    states: Bitboards
    leads: Floats
    """The first player's lead in each state, as if the state were final."""
    parents: Integers
    children: Integers
    """For each move, where its successor is among the next ply's states."""
    by_first: Flags


class Solver:
    """Breadth-first minimax, so that transpositions merge. All players oppose the first."""

    def __init__(self, game: Game) -> None:
        self._game, self._payoffs = game, Payoffs(game)
        self._batch = 1
        """Roots searched at once. It starts small, so that too large a tree is met early."""

    def leads(self, states: Bitboards) -> Floats:
        """For each state, the first player's final lead under perfect play."""
        leads, done = np.empty(len(states)), 0
        while len(roots := states[done : done + self._batch]):
            if (plies := self._tree(roots, limits.SOLVED_MOVES)) is not None:
                leads[done : done + len(roots)] = _backed_up(plies)[0]
                done, size = done + len(roots), sum(len(ply.parents) for ply in plies)
                self._batch = max(self._batch, 2 * len(roots) * (4 * size < limits.SOLVED_MOVES))
            elif len(roots) > 1:
                self._batch = len(roots) // 2
            else:
                raise InputError(
                    f"a position is too far from the end to solve in {limits.SOLVED_MOVES:,} moves"
                )
        return leads

    def solution(self, starts: Bitboards) -> Callable[[Bitboards], Floats] | None:
        """`leads` as a table of every state that can follow the starts, or None if too many."""
        room = min(limits.SOLVED_MOVES, limits.SOLVED_BYTES // starts[0].nbytes)
        if (plies := self._tree(starts, room)) is None:
            return None
        known, firsts = np.unique(_whole(np.vstack([p.states for p in plies])), return_index=True)
        leads = np.concatenate(_backed_up(plies))[firsts]

        def look_up(states: Bitboards) -> Floats:
            places = np.searchsorted(known, _whole(states)) % len(known)
            return leads[places] if (known[places] == _whole(states)).all() else self.leads(states)

        return look_up

    def _tree(self, states: Bitboards, room: int) -> list[_Ply] | None:
        """The game graph by ply, or None if it has over `room` moves or play need not end."""
        game, first, plies = self._game, self._game.type.players[0], []
        for _ in range(game.ply_limit + 1):
            if (room := room - int(game.mobility(states).sum())) < 0:
                return None
            moves = game.moves(states)
            leads, after = self._payoffs.leads(states)[:, first], game.successors(states, moves)
            _, distinct, children = np.unique(_whole(after), return_index=True, return_inverse=True)
            by_first = game.movers(moves.ids) == first
            plies.append(_Ply(states, leads, moves.parents, children, by_first))
            if not len(states := after[distinct]):
                return plies
        return None


def _whole(states: Bitboards) -> NDArray[np.void]:
    """Each state as one opaque item, which NumPy can sort."""
    return np.ascontiguousarray(states).view(f"V{8 * states.shape[1]}")[:, 0]


def _backed_up(plies: list[_Ply]) -> list[Floats]:
    """The minimax values of each ply's states, backed up from the last ply."""
    found = [plies[-1].leads]
    for ply in reversed(plies[:-1]):
        signs = np.where(ply.by_first, 1, -1)
        starts = np.flatnonzero(np.diff(ply.parents, prepend=-1))
        best = signs[starts] * np.maximum.reduceat(signs * found[-1][ply.children], starts)
        found.append(ply.leads.copy())
        found[-1][ply.parents[starts]] = best
    return found[::-1]


def perfect_player(game: Game) -> Player:
    """A player that secures the minimax outcome, choosing at random among equally good moves."""
    label = game.theory.source.label
    if game.type.is_multiplayer:
        raise InputError(f"{label} has no perfect player, since it has more than two roles")
    starts = np.vstack([game.initial, game.all_starts])
    if (leads := Solver(game).solution(starts)) is None:
        raise InputError(
            f"{label} has no perfect player, since it is too large to solve or need not end;"
            " try alphabeta:DEPTH"
        )

    def evaluate(states: Bitboards, movers: Integers, parents: Integers) -> Floats:
        return np.where(movers == game.type.players[0], 1, -1) * leads(states)

    return greedy_player(game, evaluate, at_random=True)
