"""States as lines of text: symbols for the cells and the turn, then numbers; or a list of fluents.

Lines of symbols that are laid out alike are decoded all at once by NumPy, and the rest one by one.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from zenith.arrays import Bitboards, Integers
from zenith.engine.states.layout import Layout
from zenith.engine.states.number_fields import NumberFields
from zenith.engine.states.symbols import Codes, Symbols, codes_of
from zenith.errors import InputError, ZenithError
from zenith.files import COMMENTS, read_blocks
from zenith.logic.printing import write
from zenith.logic.terms import NIL, split_list
from zenith.theory.reading import parse

SEPARATORS = re.compile(r'[\s,|"\ufeff]+')
TAIL = ";"
"""Starts a comment at the end of a line of symbols."""

_CHUNK = 8192
_CHUNK_WORDS = 2**16
"""Bounds a chunk's memory, since even a short line may stand for a wide state."""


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


class Notation:
    """A theory's notation. A line has a symbol for each cell, one for the turn, then numbers."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._symbols = Symbols(layout)
        self._numbers = NumberFields(layout)
        self._is_declared = bool(self._symbols or self._numbers)

    def read(self, path: Path) -> Iterator[Bitboards]:
        """The states of a file, in chunks. Blank lines and comments are passed over."""
        most = max(1, min(_CHUNK, _CHUNK_WORDS // self._layout.words))
        for number, block in read_blocks(path):
            for first, lines in split_lines(block, most):
                try:
                    states = self._states_of(lines)
                except BadLineError as error:
                    raise InputError(f"{path}:{number + first + error.position}: {error}") from None
                if len(states):
                    yield states

    def parse(self, lines: list[str]) -> Bitboards:
        return self._parsed(dict(enumerate(lines)))

    def write(self, state: Bitboards) -> str:
        """One state as a line that reads back as it: a list, if the notation cannot show it all."""
        if line := self._drawn(int.from_bytes(state.astype("<u8").tobytes(), "little")):
            return line
        fluents = (self._layout.theory.fluents[i] for i in self._layout.unpack(state[None])[0])
        return f"[{', '.join(map(write, fluents))}]"

    def fits(self, line: str) -> bool:
        """Whether a line has as many symbols and numbers as a state, whatever they are."""
        return self._fits(_fields(line))

    def _drawn(self, holding: int) -> str | None:
        """The line in the notation that stands for exactly these bits, if there is one."""
        symbols, numbers = self._symbols.encode(holding), self._numbers.encode(holding)
        if symbols is None or numbers is None or symbols[1] | numbers[1] != holding:
            return None
        text, cells = symbols[0], len(self._symbols.cells)
        return " ".join(filter(None, [text[:cells], text[cells:], *numbers[0]]))

    def _states_of(self, lines: Lines) -> Bitboards:
        """Regular lines are read at once. The others, and so all faults, are parsed one by one."""
        regular, states = self._regular(lines)
        others = dict(lines.contents(np.delete(np.arange(len(lines.starts)), regular)))
        if not others:
            return states
        order = np.argsort(np.concatenate([regular, list(others)]))
        return np.vstack([states, self._parsed(others)])[order]

    def _regular(self, lines: Lines) -> tuple[Integers, Bitboards]:
        """The positions and states of the lines that differ from the first only in symbols."""
        head = lines.first_head()
        if self._numbers or not (self._symbols and head.isascii() and self.fits(head)):
            return np.empty(0, np.int64), np.empty((0, self._layout.words), np.uint64)
        positions, codes = lines.like(head)
        states, valid = self._symbols.decode(codes)
        return (positions, states) if valid.all() else (positions[valid], states[valid])

    def _parsed(self, lines: dict[int, str]) -> Bitboards:
        """The states of some lines, which are given by their positions."""
        states = np.zeros((len(lines), self._layout.words), np.uint64)
        drawn: dict[int, str] = {}
        for row, (position, line) in enumerate(lines.items()):
            try:
                if line.startswith("[") or not self._is_declared:
                    states[row] = self._listed(line)
                else:
                    drawn[position], numbers = self._split(line)
                    if numbers:
                        states[row] = self._counted(numbers)
            except ZenithError as error:
                self._decoded(drawn)  # An earlier line's fault is reported first.
                raise BadLineError(position, str(error)) from None
        states[[position in drawn for position in lines]] |= self._decoded(drawn)
        return states

    def _fits(self, fields: list[str]) -> bool:
        """Whether there is a character for each place, the turn's apart, and then each number."""
        cut = len(fields) - len(self._numbers)
        is_whole = cut >= 0 and sum(map(len, fields[:cut])) == len(self._symbols)
        return is_whole and (not self._symbols.has_turn or len(fields[cut - 1]) == 1)

    def _split(self, line: str) -> tuple[str, list[str]]:
        """A line's symbols, with nothing between them, and its numbers."""
        fields = _fields(line)
        if not self._fits(fields):
            raise InputError(self._misshapen(fields))
        cut = len(fields) - len(self._numbers)
        return "".join(fields[:cut]), fields[cut:]

    def _misshapen(self, fields: list[str]) -> str:
        """What is wrong with a line that does not fit."""
        cells, has_turn = len(self._symbols.cells), self._symbols.has_turn
        if has_turn and sum(map(len, fields)) == cells > 0 and len(fields[-1]) > 1:
            return "the side to move is missing after the cells"
        parts = [f"{cells} cells"] * bool(cells) + ["the side to move"] * has_turn
        if count := len(self._numbers):
            parts.append(f"{count} numbers" if count > 1 else "a number")
        sizes = " + ".join(str(len(field)) for field in fields[: 12 + len(self._numbers)]) or "no"
        return (
            f"a state is {', a space and '.join(parts)}, but this line has {sizes} characters"
            " (begin a title or a comment with #)"
        )

    def _counted(self, numbers: list[str]) -> Bitboards:
        data = self._numbers.decode(numbers).to_bytes(8 * self._layout.words, "little")
        return np.frombuffer(data, "<u8")

    def _listed(self, line: str) -> Bitboards:
        if not line.strip():
            raise InputError("it is blank; a state in which nothing holds is []")
        fluents, tail = split_list(parse(line))
        if tail != NIL:
            raise InputError("a state is a Prolog list of fluents")
        return self._layout.pack([self._layout.theory.state(fluents)])

    def _decoded(self, drawn: dict[int, str]) -> Bitboards:
        codes = codes_of("".join(drawn.values())).reshape(len(drawn), len(self._symbols))
        states, valid = self._symbols.decode(codes)
        if not valid.all():
            position = list(drawn)[valid.argmin()]
            raise BadLineError(position, self._symbols.misfit(drawn[position]))
        return states


class BadLineError(InputError):
    def __init__(self, position: int, message: str) -> None:
        super().__init__(message)
        self.position = position


def _fields(line: str) -> list[str]:
    return SEPARATORS.sub(" ", line.partition(TAIL)[0]).split()
