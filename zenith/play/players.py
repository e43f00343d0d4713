"""A player is a function that picks a move in each of many states."""

from collections.abc import Callable

import numpy as np

from zenith.arrays import Bitboards, Floats, Integers
from zenith.engine.game import Moves
from zenith.play.game import Game

Player = Callable[[Bitboards, Moves, np.random.Generator], Integers]
"""Chooses a move in each state, given the legal moves. Every state has at least one."""
ValueFunction = Callable[[Bitboards, Integers, Integers], Floats]
"""Rates successors, given the role that moved into each and the state that each came from."""


def random_player(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
    return _one_each(moves.parents, moves.ids, rng)


def greedy_player(game: Game, evaluate: ValueFunction, *, at_random: bool = False) -> Player:
    """The 1-ply player, which moves to the successor that the value function rates highest."""

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        successors = game.successors(states, moves)
        ratings = evaluate(successors, game.movers(moves.ids), moves.parents)
        return best_moves(moves, ratings, rng if at_random else None)

    return choose


def with_move_sampling(player: Player, breadth: int) -> Player:
    """The player, restricted to a random sample of `breadth` moves in each state."""

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        shuffled = np.lexsort((rng.random(len(moves.ids)), moves.parents))
        places = np.arange(len(moves.ids)) - np.searchsorted(moves.parents, moves.parents)
        shown = shuffled[places < breadth]
        return player(states, Moves(moves.parents[shown], moves.ids[shown]), rng)

    return choose


def fallible(player: Player, share: float) -> Player:
    """An epsilon-greedy player: the player's move with probability `share`, else a random one."""

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        careful = rng.random(len(states)) < share
        return np.where(careful, player(states, moves, rng), random_player(states, moves, rng))

    return choose


def best_moves(moves: Moves, ratings: Floats, rng: np.random.Generator | None = None) -> Integers:
    """Each state's best move. Ties go to the first, or to a random one if `rng` is given."""
    counts = np.bincount(moves.parents)
    highest = np.maximum.reduceat(ratings, np.cumsum(counts) - counts)
    best = np.flatnonzero(ratings == highest[moves.parents])
    return _one_each(moves.parents[best], moves.ids[best], rng)


def _one_each(parents: Integers, ids: Integers, rng: np.random.Generator | None) -> Integers:
    counts = np.bincount(parents)
    chosen: Integers = ids[np.cumsum(counts) - counts + (rng.integers(counts) if rng else 0)]
    return chosen
