"""The bridge from a theory's Othello to Greene's C policy, for matches and for recorded games."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from zenith.arrays import Bitboards, Integers
from zenith.engine.game import Moves
from zenith.errors import InputError, Warn
from zenith.methods.greene import _greene
from zenith.othello.board import PASS, OthelloBoard
from zenith.othello.records import read_games, record_files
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


def study(policy: _greene.Policy, game: Game, paths: Sequence[Path], warn: Warn) -> int:
    """Reward both sides' moves in each finished recorded game, and count those games."""
    finished = list(map(policy.study, _recorded_games(game, paths, warn)))
    if not any(finished):
        raise InputError("--records holds no finished game, and only a final score can reward")
    if unfinished := finished.count(False):
        warn(f"passed over {unfinished:,} of {len(finished):,} recorded games as unfinished")
    return sum(finished)


def _recorded_games(game: Game, paths: Sequence[Path], warn: Warn) -> Iterator[bytes]:
    """The squares played in each recorded game, without its passes."""
    square_of = squares_of(othello_board(game)).astype(np.uint8)
    for transcripts in read_games(game, record_files(paths, warn), warn):
        yield from (row[row != PASS].tobytes() for row in square_of[transcripts])
