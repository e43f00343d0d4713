"""The Othello League's players: n-tuple networks, read from their files and played at one ply."""

import re
from collections.abc import Callable, Iterator
from enum import StrEnum
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Floats, Integers
from zenith.errors import InputError, Warn
from zenith.files import read_text
from zenith.othello.board import OthelloBoard, unpacked
from zenith.play.game import Game
from zenith.play.players import Player, greedy_player

_WORD = re.compile(r"[^\s{}]+")
_COMMENT = re.compile(r"#|%|//")
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_LARGEST = 1e100
"""The largest weight. Sums of larger weights, or of their squares, might overflow."""
_CHUNK = 128
_OPPOSED = -0.5
"""A threshold: published networks that negate correlate below -0.9, the others above -0.1."""


class NTuple(NamedTuple):
    squares: Integers
    """A row for each symmetric copy."""
    weights: Floats
    """Indexed in base 3, first square most significant, with white 0, empty 1 and black 2."""


def read_network(path: Path) -> list[NTuple]:
    numbers, network, copies = _Numbers(path), [], 0
    for _ in range(numbers.whole("the number of tuples", 1, limits.LEAGUE_COPIES)):
        length = numbers.whole("a tuple's length", 1, limits.LEAGUE_TUPLE_SQUARES)
        count = numbers.whole("a tuple's number of copies", 1, limits.LEAGUE_COPIES)
        if (copies := copies + count) > limits.LEAGUE_COPIES:
            raise numbers.fault(f"more than the limit of {limits.LEAGUE_COPIES:,} copies in all")
        squares = [numbers.whole("a square", 0, 63) for _ in range(count * length)]
        weights = [numbers.real("a weight") for _ in range(3**length)]
        network.append(NTuple(np.reshape(squares, (count, length)), np.array(weights)))
    numbers.finish()
    return network


class _Numbers:
    """A file's numbers in turn. The counts in it must add up, so damage cannot pass as a title."""

    def __init__(self, path: Path) -> None:
        self._path, self._line = path, 1
        self._words = self._scan(read_text(path, limits.LEAGUE_BYTES))

    def real(self, what: str) -> float:
        word = next(self._words, None)
        if word is None:
            raise self.fault(f"the file ends before {what}")
        if not _NUMBER.fullmatch(word) or abs(number := float(word)) > _LARGEST:
            raise self.fault(f"{what} must be a number such as -1.5, not {word[:30]!r}")
        return number

    def whole(self, what: str, least: int, most: int) -> int:
        number = self.real(what)
        if not (least <= number <= most and number.is_integer()):
            raise self.fault(f"{what} must be from {least} to {most:,}, not {number:g}")
        return int(number)

    def finish(self) -> None:
        if (word := next(self._words, None)) is not None:
            raise self.fault(f"{word[:30]!r} follows the last tuple")

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self._path}:{self._line}: not a League player: {cause}")

    def _scan(self, text: str) -> Iterator[str]:
        lines = enumerate(map(_words, text.split("\n")), 1)
        for line, words in dropwhile(lambda numbered: _is_title(numbered[1]), lines):
            for word in words:
                self._line = line
                yield word


def _words(line: str) -> list[str]:
    return _WORD.findall(_COMMENT.split(line, maxsplit=1)[0].replace("\N{MINUS SIGN}", "-"))


def _is_title(words: list[str]) -> bool:
    """Whether a line precedes the data, which begins with the number of tuples."""
    return not words or not all(map(_NUMBER.fullmatch, words[:2]))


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
    """A League player. If `as_white` is None it is guessed, and `warn` is told the guess."""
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
    """Guess from the weights: a network that negates gives opposite colours opposite weights."""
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
