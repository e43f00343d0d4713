"""Best-first search, for problems of one role."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from zenith.arrays import Bitboards
from zenith.engine.evaluator import Evaluation
from zenith.play.game import Game
from zenith.play.games import NO_MOVE

_CHUNK = 1024


class _Origin(NamedTuple):
    parent: bytes
    move: int
    depth: int


class SearchResult(NamedTuple):
    moves: list[int] | None
    """The moves that lead to the goal, if it was found."""
    seen: int
    """How many states were reached."""


def best_first(
    game: Game, conditions: Evaluation, most: int, advance: Callable[[int], None] = lambda n: None
) -> SearchResult:
    """Search at most about `most` states for one in which all the conditions hold.

    States are expanded in order of their moves made plus their conditions unmet, as in A*.
    """
    root = bytes(game.initial[0])
    origins: dict[bytes, _Origin] = {root: _Origin(root, NO_MOVE, 0)}
    frontier: dict[int, list[bytes]] = defaultdict(list)
    fresh = [root]
    while True:
        unmet = (conditions(_states(game, fresh)) == 0).sum(axis=1).tolist()
        for state, count in zip(fresh, unmet, strict=True):
            if not count:
                return SearchResult(_path(origins, state), len(origins))
            frontier[origins[state].depth + count].append(state)
        if not frontier or len(origins) >= most:
            return SearchResult(None, len(origins))
        fresh = _expand(game, _take_best(frontier), origins)
        advance(len(fresh))


def _take_best(frontier: dict[int, list[bytes]]) -> list[bytes]:
    """Pop the newest states of the lowest cost, which are the deepest."""
    least = min(frontier)
    taken = frontier[least][-_CHUNK:]
    del frontier[least][-_CHUNK:]
    if not frontier[least]:
        del frontier[least]
    return taken


def _expand(game: Game, parents: list[bytes], origins: dict[bytes, _Origin]) -> list[bytes]:
    """The successors that are new, each with its origin recorded."""
    states = _states(game, parents)
    moves, fresh = game.moves(states), []
    successors = map(bytes, game.successors(states, moves))
    for state, i, move in zip(successors, moves.parents.tolist(), moves.ids.tolist(), strict=True):
        if state not in origins:
            origins[state] = _Origin(parents[i], move, origins[parents[i]].depth + 1)
            fresh.append(state)
    return fresh


def _states(game: Game, packed: list[bytes]) -> Bitboards:
    return np.frombuffer(b"".join(packed), np.uint64).reshape(-1, game.initial.shape[1])


def _path(origins: dict[bytes, _Origin], state: bytes) -> list[int]:
    moves: list[int] = []
    for _ in range(origins[state].depth):
        state, move, _ = origins[state]
        moves.append(move)
    return moves[::-1]
