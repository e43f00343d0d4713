"""Reading the Othello League's file of an n-tuple network."""

import re
from collections.abc import Iterator
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.arrays import Floats, Integers
from zenith.errors import InputError
from zenith.files import read_text

_WORD = re.compile(r"[^\s{}]+")
_COMMENT = re.compile(r"#|%|//")
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_LARGEST = 1e100
"""Sums of larger weights, or of their squares, might overflow."""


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
    """The data begins with the number of tuples, alone or before a tuple's length."""
    return not words or not all(map(_NUMBER.fullmatch, words[:2]))
