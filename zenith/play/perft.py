"""Perft: counting the positions at a depth, to test a move generator. A finished game is a leaf."""

from collections.abc import Callable

import numpy as np

from zenith.play.game import Game

_CHUNK = 4096


def perft(game: Game, depth: int, advance: Callable[[int], None] = lambda leaves: None) -> int:
    """The count by the game's back end. Depth-first search in chunks bounds the memory."""
    total, stack = 0, [(game.initial, depth)]
    while stack and depth:
        states, remaining = stack.pop()
        counts = np.bitwise_count(game.legal(states)).sum(axis=1)
        leaves = int((counts == 0).sum()) + (int(counts.sum()) if remaining == 1 else 0)
        if remaining > 1:
            moves = game.moves(states)
            after = game.successors(states, moves)
            stack += [(after[i : i + _CHUNK], remaining - 1) for i in range(0, len(after), _CHUNK)]
        total += leaves
        advance(leaves)
    return total if depth else 1


def prolog_perft(
    game: Game, depth: int, advance: Callable[[int], None] = lambda leaves: None
) -> int:
    """The count by the theory's own clauses."""
    total, stack = 0, [(game.theory.initial, depth)]
    while stack:
        state, remaining = stack.pop()
        successors = game.theory.prolog.successors(state) if remaining else {}
        stack += [(after, remaining - 1) for after in successors.values()]
        if not successors:
            total += 1
            advance(1)
    return total
