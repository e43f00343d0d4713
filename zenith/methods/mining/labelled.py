"""Files of labelled states: a state a line, and after it how the game ends for the first role."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.engine.layout import Layout
from zenith.engine.notation import BadLineError, Notation
from zenith.engine.packing import Bitboards, Integers
from zenith.errors import InputError, Warn
from zenith.files import content_lines
from zenith.methods.mining.positions import Positions, boards_of, hashes

_CHUNK = 8192
_MOST_FIELDS = 1000
_GAPS = " \t\xa0,;|\"'"
_SPACES = str.maketrans(_GAPS, " " * len(_GAPS))
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)")
_WORDS = {
    **dict.fromkeys(("win", "won", "true", "yes"), 1),
    **dict.fromkeys(("draw", "drawn", "tie"), 0),
    **dict.fromkeys(("loss", "lose", "lost", "false", "no"), -1),
}


class _Line(NamedTuple):
    number: int
    state: str
    label: str


def read_labelled(layout: Layout, path: Path, warn: Warn) -> Positions:
    """No file says which game a state is from, so equal boards count as one source."""
    notation, parts, first_lines = Notation(layout), [], dict[str, int]()
    labels: list[str] = []
    lines = _after_titles(notation, path, warn)
    while chunk := list(islice(lines, _CHUNK)):
        parts.append(_states(notation, path, chunk))
        labels += [line.label for line in chunk]
        first_lines = {line.label: line.number for line in reversed(chunk)} | first_lines
        if len(labels) > limits.POSITIONS:
            raise InputError(f"{path}: more than the limit of {limits.POSITIONS:,} states")
    if not parts:
        raise InputError(f"{path} holds no labelled states")
    states, results = np.vstack(parts), _results(path, labels, first_lines)
    return Positions(states, results, hashes(boards_of(layout, states)))


def _after_titles(notation: Notation, path: Path, warn: Warn) -> Iterator[_Line]:
    lines = (_line(number, text) for number, text in content_lines(path) if text.strip(_GAPS))
    for line in lines:
        if not _is_title(notation, line):
            yield line
            break
        warn(f"{path}:{line.number}: taken for a title, and passed over")
    yield from lines


def _line(number: int, text: str) -> _Line:
    text = text.strip(_GAPS)
    cut = text.translate(_SPACES).rfind(" ") + 1
    state = text[:cut].strip(_GAPS)
    state = state if state.startswith("[") else state.replace(";", " ")
    return _Line(number, state, text[cut:].lower().replace("\N{MINUS SIGN}", "-"))


def _is_title(notation: Notation, line: _Line) -> bool:
    """A damaged line would still have a label in it, or begin with its state."""
    text = f"{line.state} {line.label}"
    for gap in islice(re.finditer(f"[{_GAPS}]+|$", text), _MOST_FIELDS):
        with suppress(BadLineError):
            notation.parse([text[: gap.start()]])
            return False
    return not any(map(_is_label, text.lower().translate(_SPACES).split()))


def _is_label(text: str) -> bool:
    return text in _WORDS or bool(_NUMBER.fullmatch(text))


def _states(notation: Notation, path: Path, lines: list[_Line]) -> Bitboards:
    if bad := next((line for line in lines if not _is_label(line.label)), None):
        raise InputError(
            f"{path}:{bad.number}: the line ends in {bad.label[:40]!r}, which is no label;"
            " write win, loss, draw or a number after the state"
        )
    try:
        return notation.parse([line.state for line in lines])
    except BadLineError as error:
        raise InputError(f"{path}:{lines[error.position].number}: {error}") from None


def _results(path: Path, labels: list[str], first_lines: dict[str, int]) -> Integers:
    """Numbers are scores if any is negative, and otherwise points: 1, 0.5 or 0."""
    numbers = {label: float(label) for label in first_lines if label not in _WORDS}
    par = 0 if min(numbers.values(), default=0) < 0 else 0.5
    if par and (odd := [label for label, n in numbers.items() if n not in (0, 0.5, 1)]):
        label = min(odd, key=first_lines.__getitem__)
        raise InputError(
            f"{path}:{first_lines[label]}: no label is negative, so it is not clear whether"
            f" {label[:40]} is a win; use win and loss, 1 and 0, or scores with their signs"
        )
    meanings = _WORDS | {label: int(np.sign(n - par)) for label, n in numbers.items()}
    return np.array([meanings[label] for label in labels], np.int64)
