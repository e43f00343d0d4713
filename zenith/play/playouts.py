"""Random games, played as fast as may be, with no record kept."""

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards
from zenith.engine.states.rows import random_bits
from zenith.play.game import Game
from zenith.play.games import NO_MOVE, endless

_WORDS_AT_ONCE = 2**14
"""Words of states in one block of play-outs, which then stays in the processor's cache."""


def play_out(game: Game, starts: Bitboards, rng: np.random.Generator) -> Bitboards:
    """The last state of a random game from each start."""
    finals, step = np.empty_like(starts), -(-_WORDS_AT_ONCE // starts.shape[1])
    for first in range(0, len(starts), step):
        _finish(game, starts[first : first + step], finals[first : first + step], rng)
    return finals


def _finish(game: Game, states: Bitboards, finals: Bitboards, rng: np.random.Generator) -> None:
    ids = np.arange(len(states))
    for _ in range(limits.GAME_PLIES + 1):
        moves = random_bits(game.legal(states), rng)
        if moves.min() == NO_MOVE:
            ended, going = np.flatnonzero(moves == NO_MOVE), np.flatnonzero(moves != NO_MOVE)
            finals[ids[ended]] = states[ended]
            if not len(going):
                return
            states, ids, moves = states.take(going, axis=0), ids[going], moves[going]
        states = game.play(states, moves)
    raise endless(game)
