"""The Othello League's players: n-tuple networks at one ply."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path

import numpy as np

from zenith.arrays import Bitboards, Floats, Integers
from zenith.errors import Warn
from zenith.othello.board import OthelloBoard, unpacked
from zenith.othello.league_file import NTuple, read_network
from zenith.play.game import Game
from zenith.play.players import Player, greedy_player

_CHUNK = 128
_OPPOSED = -0.5
"""Published networks that negate have correlations below -0.9, and those that swap above -0.1."""


class AsWhite(StrEnum):
    """How a network, which scores boards for Black, plays White."""

    SWAP = "swap"
    NEGATE = "negate"


def league_player(
    game: Game,
    path: Path,
    as_white: AsWhite | None = None,
    warn: Warn = lambda message: None,
) -> Player:
    """The file does not say how to play White. If `as_white` does not, `warn` gets the guess."""
    board = OthelloBoard(game, "a League player")
    network = read_network(path)
    if as_white is None:
        as_white = likely_as_white(network)
        way = "swaps the colours" if as_white is AsWhite.SWAP else "negates its score"
        warn(f"{path}: assuming from its weights that it {way} to play White")
    score = _scorer(network)

    def rate(states: Bitboards, movers: Integers, parents: Integers) -> Floats:
        black = movers if as_white is AsWhite.SWAP else np.zeros_like(movers)
        scores = score(board.discs(states, black), board.discs(states, 1 - black))
        return np.where(movers == black, scores, -scores)

    return greedy_player(game, rate)


def likely_as_white(network: list[NTuple]) -> AsWhite:
    """A network that negates has had to learn opposite weights for patterns of opposite colours."""
    tables = [weights - weights.mean() for _, weights in network]
    # Reversing a table swaps the colours of its patterns.
    covariance = sum(table @ table[::-1] for table in tables)
    variance = sum(table @ table for table in tables)
    return AsWhite.NEGATE if covariance < _OPPOSED * variance else AsWhite.SWAP


def _scorer(network: list[NTuple]) -> Callable[[Bitboards, Bitboards], Floats]:
    """Scores boards from their black and white discs. One matrix product finds every index."""
    from scipy.sparse import csr_array  # noqa: PLC0415 - other players need not wait for it

    weights = np.concatenate([each.weights for each in network])
    rows, middles, start = [], [], 0
    for copies, table in network:
        powers = 3 ** np.arange(copies.shape[1])[::-1]
        rows += [np.bincount(squares, powers, 64) for squares in copies]
        middles += [start + len(table) // 2] * len(copies)  # The index if all squares are empty.
        start += len(table)
    places, empty = csr_array(np.array(rows, np.float32)), np.array(middles)[:, None]

    def score(black: Bitboards, white: Bitboards) -> Floats:
        cells = unpacked(black).astype(np.float32) - unpacked(white)
        pieces = np.split(cells, range(_CHUNK, len(cells), _CHUNK))
        indices = ((places @ piece.T).astype(np.int64) + empty for piece in pieces)
        return np.concatenate([weights.take(each).sum(axis=0) for each in indices])

    return score
