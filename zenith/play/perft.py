"""Perft: counting the positions at a depth, to test a move generator. A finished game is a leaf."""

from collections.abc import Callable

import numpy as np

from zenith.play.game import Game

_CHUNK, _CHUNK_IN_PROLOG = 4096, 64


def perft(game: Game, depth: int, advance: Callable[[int], None] = lambda leaves: None) -> int:
    """The count at a depth. Depth-first search in chunks bounds the memory."""
    total, stack = 0, [(game.initial, depth)]
    chunk = _CHUNK_IN_PROLOG if game.in_prolog else _CHUNK
    while stack and depth:
        states, remaining = stack.pop()
        if remaining == 1:
            leaves = int(np.maximum(game.mobility(states), 1).sum())
        else:
            moves = game.moves(states)
            leaves = int((np.bincount(moves.parents, minlength=len(states)) == 0).sum())
            after = game.successors(states, moves)
            stack += [(after[i : i + chunk], remaining - 1) for i in range(0, len(after), chunk)]
        total += leaves
        advance(leaves)
    return total if depth else 1
