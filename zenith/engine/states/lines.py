"""A block of text as lines, of which those that are laid out alike can be read all at once."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from zenith.arrays import Integers
from zenith.engine.states.symbols import Codes, codes_of
from zenith.files import COMMENTS

SEPARATORS = re.compile(r'[\s,|"\ufeff]+')
TAIL = ";"
"""Starts a comment at the end of a line of symbols."""


class Lines(NamedTuple):
    """Some consecutive lines of a text."""

    text: str
    codes: Codes
    starts: Integers
    ends: Integers
    """Where each line's newline is."""

    def contents(self, positions: Integers) -> Iterator[tuple[int, str]]:
        """The lines at some positions, trimmed, but for blank ones and comments."""
        spans = np.column_stack([positions, self.starts[positions], self.ends[positions]])
        for position, start, end in spans.tolist():
            line = self.text[start:end].strip().lstrip("\ufeff")
            if line and not line.startswith(COMMENTS):
                yield position, line

    def first_head(self) -> str:
        """The first line that may be one of symbols, as it is written, up to its tail."""
        for position in range(len(self.starts)):
            head = self.text[self.starts[position] : self.ends[position]].partition(TAIL)[0]
            if not head.lstrip().startswith((*COMMENTS, "[")) and head.strip():
                return head
        return ""

    def like(self, head: str) -> tuple[Integers, Codes]:
        """The positions of the lines that have an ASCII head's length and separators.

        Each such line also gets a row of the characters that lie between those separators.
        """
        is_separator = np.zeros(len(head), np.bool_)
        for match in SEPARATORS.finditer(head):
            is_separator[match.start() : match.end()] = True
        positions = np.flatnonzero(self.ends - self.starts >= len(head))
        rows = sliding_window_view(self.codes, len(head) + 1)[self.starts[positions]]
        heads, after = rows[:, :-1], rows[:, -1]
        alike = (heads[:, is_separator] == codes_of(head)[is_separator]).all(axis=1)
        alike &= (after == ord("\n")) | (after == ord(TAIL))
        return positions[alike], (heads if alike.all() else heads[alike])[:, ~is_separator]


def split_lines(text: str, most: int) -> Iterator[tuple[int, Lines]]:
    """A text's lines in chunks of at most `most`, each with the position of its first line."""
    text = text if text.endswith("\n") else f"{text}\n"
    codes = codes_of(text)
    ends = np.flatnonzero(codes == ord("\n"))
    starts = np.concatenate([[0], ends[:-1] + 1])
    for first in range(0, len(ends), most):
        yield first, Lines(text, codes, starts[first : first + most], ends[first : first + most])
