"""Hand-written Othello players, to learn from in the paper's way and to measure against."""

from collections.abc import Callable

import numpy as np

from zenith.arrays import Bitboards, Floats, Integers
from zenith.othello import _search
from zenith.othello.board import OthelloBoard, unpacked
from zenith.play.game import Game
from zenith.play.players import Player, greedy_player

EXPERT_PLIES = 4
SOLVED_MOVES = 14

# The Othello League's standard heuristic player, in hundredths.
_QUADRANT = [[100, -25, 10, 5], [-25, -25, 1, 1], [10, 1, 5, 2], [5, 1, 2, 1]]
_SQUARE_WEIGHTS = np.pad(_QUADRANT, (0, 4), "symmetric").ravel()


def solve(own: int, other: int, *, tournament: bool = False) -> int:
    """The final lead of the side to move, with best play.

    In `tournament` scoring the empty squares count for the winner.
    """
    return _search.value(own, other, _empties(own, other), tournament) // _search.DISC


def expert(game: Game) -> Player:
    """The teacher of the `paper` preset: it searches four plies, and solves the last 14 moves."""

    def depth(empties: int) -> int:
        return empties if empties < SOLVED_MOVES else EXPERT_PLIES - 1

    return _searcher(game, "the expert", depth)


def orfeo(game: Game) -> Player:
    """The paper's ORFEO: the expert's evaluation at one ply, with no endgame search."""
    return _searcher(game, "ORFEO", lambda empties: 0)


def weighted_squares(game: Game) -> Player:
    board = OthelloBoard(game, "the weighted-squares player")

    def worth(discs: Bitboards) -> Floats:
        worths: Floats = unpacked(discs) @ _SQUARE_WEIGHTS
        return worths

    def rate(states: Bitboards, movers: Integers, parents: Integers) -> Floats:
        return worth(board.discs(states, movers)) - worth(board.discs(states, 1 - movers))

    return greedy_player(game, rate)


def _searcher(game: Game, name: str, depth: Callable[[int], int]) -> Player:
    """A player that searches each successor to a depth set by its number of empty squares."""
    board = OthelloBoard(game, name)

    def rate(states: Bitboards, movers: Integers, parents: Integers) -> Floats:
        sides = (board.discs(states, colours).tolist() for colours in (1 - movers, movers))
        ratings: list[int] = []
        best: dict[int, int] = {}
        for parent, replier, mover in zip(parents.tolist(), *sides, strict=True):
            # A move that is worse than the best so far need only be shown to be so.
            ceiling = [1 - best[parent]] if parent in best else []
            plies = depth(_empties(replier, mover))
            ratings.append(-_search.value(replier, mover, plies, False, *ceiling))
            best[parent] = max(ratings[-1], best.get(parent, ratings[-1]))
        return np.array(ratings, np.float64)

    return greedy_player(game, rate)


def _empties(own: int, other: int) -> int:
    return 64 - (own | other).bit_count()
