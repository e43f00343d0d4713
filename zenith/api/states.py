"""States as Python callers give them."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import BadLineError, Notation
from zenith.errors import InputError

States = str | os.PathLike[str] | Iterable[str]
"""Lines in the theory's notation, or one line, or the `Path` of a states file."""


def packed(layout: Layout, states: States) -> Bitboards:
    notation = Notation(layout)
    if isinstance(states, os.PathLike):
        return np.vstack([notation.parse([]), *notation.read(Path(states))])
    try:
        return notation.parse(list(_lines(states)))
    except BadLineError as error:
        advice = "; to read a file, pass a pathlib.Path" if isinstance(states, str) else ""
        raise InputError(f"state {error.position}: {error}{advice}") from None


def _lines(states: object) -> Iterator[str]:
    if hasattr(states, "__array__"):  # Iterating over a data frame would give its columns' names.
        states = np.asarray(states).tolist()
    if isinstance(states, str | bytes) or not isinstance(states, Iterable):
        states = [states]
    for position, row in enumerate(states):
        line = row[0] if isinstance(row, list | tuple) and len(row) == 1 else row
        if not isinstance(line, str) or len(line) > limits.LINE_CHARACTERS or "\n" in line.strip():
            raise InputError(f"state {position} is not one line of text: {str(line)[:40]}")
        yield line.strip()
