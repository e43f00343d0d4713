"""Boards and policies that Greene's tests share."""

from functools import cache

import numpy as np

from tests import support
from zenith.methods.greene import _greene
from zenith.methods.greene.heuristics import THRESHOLDS, Heuristics
from zenith.methods.greene.learner import othello_board
from zenith.play.games import random_games


def discs(states):
    """For each of the theory's states, the discs of the side to move and of the other."""
    game = support.game("othello")
    board, movers = othello_board(game), np.maximum(game.to_move(states), 0)
    return np.column_stack([board.discs(states, side) for side in (movers, 1 - movers)]).tolist()


@cache
def played_boards():
    """Those of random games in which the side to move has a choice."""
    games = random_games(support.game("othello"), 30, np.random.default_rng(4))
    return [board for board in discs(games.states) if len(_greene.rated_moves(*board)) > 1]


def with_empties(empties):
    return [
        (own, other) for own, other in played_boards() if 64 - (own | other).bit_count() == empties
    ]


def levels(changes):
    pairs = zip(changes, THRESHOLDS.values(), strict=True)
    return tuple(sum(change >= each for each in least) for change, least in pairs)


def policy(heuristics=None, lookahead=8, corner_front_end=False):
    known = heuristics or Heuristics.initial(pre_weighted=False)
    arrays = known.win_measures, known.uses, known.thresholds
    return _greene.Policy(*arrays, lookahead, corner_front_end)
