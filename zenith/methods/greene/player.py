"""The Learner as a player of matches."""

import numpy as np

from zenith.arrays import Bitboards, Integers
from zenith.engine.game import Moves
from zenith.methods.greene import _greene
from zenith.othello.board import PASS, OthelloBoard
from zenith.play.game import Game
from zenith.play.players import Player


def othello_board(game: Game) -> OthelloBoard:
    return OthelloBoard(game, "Greene's player")


def squares_of(board: OthelloBoard) -> Integers:
    """The square of each of the theory's moves. `NO_MOVE`, the last index, counts as a pass."""
    squares = np.full(board.moves.max() + 2, PASS)
    colours, named = np.nonzero(board.moves >= 0)
    squares[board.moves[colours, named]] = named
    return squares


def greene_player(game: Game, policy: _greene.Policy) -> Player:
    """The theory says which moves are legal, and the policy chooses among them."""
    board = othello_board(game)
    bit_of = np.array([*(1 << square for square in range(PASS)), 0], np.uint64)[squares_of(board)]

    def square(own: int, other: int, allowed: int, seed: int) -> int:
        return policy.choose(own, other, allowed, seed) if allowed else PASS

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        firsts = np.searchsorted(moves.parents, np.arange(len(states)))
        movers = game.movers[moves.ids[firsts]]
        own, other = board.discs(states, movers), board.discs(states, 1 - movers)
        allowed = np.bitwise_or.reduceat(bit_of[moves.ids], firsts)
        seeds = rng.integers(2**64, size=len(states), dtype=np.uint64)
        squares = map(square, *(each.tolist() for each in (own, other, allowed, seeds)))
        chosen: Integers = board.moves[movers, list(squares)]
        return chosen

    return choose
