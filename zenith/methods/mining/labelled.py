"""Files of labelled states: a state a line, then a word or number for the first role's result."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Integers
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import BadLineError, Notation
from zenith.errors import InputError, Warn
from zenith.files import content_lines
from zenith.methods.mining.positions import Positions, boards_of, hashes

_WORDS = {
    **dict.fromkeys(("win", "won", "true", "yes"), 1),
    **dict.fromkeys(("draw", "drawn", "tie"), 0),
    **dict.fromkeys(("loss", "lose", "lost", "false", "no"), -1),
}
"""The result for the first role that each word of a label stands for."""

_EXPONENT = r"(?:e[+-]?\d++)?"
_UNGROUPED = re.compile(rf"[+-]?(?:(?:\d++[.,]?+\d*+|\.\d++){_EXPONENT}|inf(?:inity)?)")
_GROUPED = re.compile(
    r"""
    (?P<whole> [+-]? [1-9]\d{0,2}+ (?P<mark>[.,'\xa0\u202f]) \d{3} (?:(?P=mark)\d{3})*+ )
    (?: (?!(?P=mark)) [.,] (?P<fraction>\d++) )?
    """,
    re.VERBOSE,
)


def normalised(text: str) -> str:
    return text.lower().replace("\N{MINUS SIGN}", "-")


def is_label(text: str) -> bool:
    return text in _WORDS or number_in(text) is not None


def number_in(text: str) -> float | None:
    """The value of a number with a decimal point or comma, an exponent, or groups of thousands.

    The one mark in `1,250` or `1.250` is read as decimal. It may have meant thousands, but the sign
    is the same either way, and the sign decides the result.
    """
    if _UNGROUPED.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(f"{grouped['whole'].replace(grouped['mark'], '')}.{grouped['fraction'] or 0}")
    return None


_CHUNK = 8192
_MOST_FIELDS = 1000
_GAPS = " \t\xa0,;|\"'"
_SPACES = str.maketrans(_GAPS, " " * len(_GAPS))
_NUMBER_WITH_GAPS = re.compile(
    r"""(?<=[ \t\xa0;|"'])[-+\N{MINUS SIGN}]?\d[\d.]*+(?:[,'\xa0]\d[\d.]*+)++(?:[eE][-+]?\d++)?$"""
)
"""A last field such as `-2,5`. After a bare comma it would be two fields of a CSV file."""
_LONGEST_NUMBER = 64


class _Line(NamedTuple):
    number: int
    state: str
    label: str


def read_labelled(layout: Layout, path: Path, warn: Warn) -> Positions:
    """The positions of a file. Their games are unknown, so equal boards count as one source."""
    notation, parts, first_lines = Notation(layout), [], dict[str, int]()
    labels: list[str] = []
    lines = _after_titles(notation, path, _lines(path, notation), warn)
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


def _lines(path: Path, notation: Notation) -> Iterator[_Line]:
    """Each line's state and label."""
    for number, line in content_lines(path):
        if text := line.strip(_GAPS):
            cut = _label_start(text, notation)
            yield _Line(number, _state(text[:cut]), normalised(text[cut:]))


def _label_start(text: str, notation: Notation) -> int:
    cut = text.translate(_SPACES).rfind(" ") + 1  # The start of the last field.
    if number := _NUMBER_WITH_GAPS.search(text, max(0, len(text) - _LONGEST_NUMBER)):
        # Where a state ends in a digit, `1,0` may be that digit and the label 0.
        state = _state(text[:cut])
        if state.startswith("[") or not notation.fits(state):
            return number.start()
    return cut


def _state(text: str) -> str:
    state = text.strip(_GAPS)
    return state if state.startswith("[") else state.replace(";", " ")


def _after_titles(
    notation: Notation, path: Path, lines: Iterator[_Line], warn: Warn
) -> Iterator[_Line]:
    for line in lines:
        if not _is_title(notation, line):
            yield line
            break
        warn(f"{path}:{line.number}: taken for a title, and passed over")
    yield from lines


def _is_title(notation: Notation, line: _Line) -> bool:
    """Whether a line is a title. Even a damaged line has a label, or begins with a state."""
    text = f"{line.state} {line.label}"
    has_label = any(map(is_label, normalised(text).translate(_SPACES).split()))
    return not has_label and _after_state(notation, text) is None


def _after_state(notation: Notation, text: str) -> str | None:
    """The rest of a text that begins with a sound state, or None if it does not."""
    for gap in islice(re.finditer(f"[{_GAPS}]+|$", text), _MOST_FIELDS):
        with suppress(BadLineError):
            notation.parse([text[: gap.start()]])
            return text[gap.end() :]
    return None


def _states(notation: Notation, path: Path, lines: list[_Line]) -> Bitboards:
    if bad := next((line for line in lines if not is_label(line.label)), None):
        raise InputError(
            f"{path}:{bad.number}: the line ends in {bad.label[:40]!r}, which is no label;"
            " write win, loss, draw or a number after the state"
        )
    try:
        return notation.parse([line.state for line in lines])
    except BadLineError as error:
        bad, cause = lines[error.position], str(error)
    if extra := _after_state(notation, bad.state):
        cause = (
            f"{extra[:40]!r} stands between the state and the label {bad.label[:40]!r}; give one"
            " label, and if commas separate the fields, put a number with a comma in quotes"
        )
    raise InputError(f"{path}:{bad.number}: {cause}")


def _results(path: Path, labels: list[str], first_lines: dict[str, int]) -> Integers:
    """Each label's result. Numbers are scores if any is negative, or else points: 1, 0.5 or 0."""
    numbers = {label: n for label in first_lines if (n := number_in(label)) is not None}
    par = 0 if min(numbers.values(), default=0) < 0 else 0.5
    if par and (odd := [label for label, n in numbers.items() if n not in (0, 0.5, 1)]):
        label = min(odd, key=first_lines.__getitem__)
        raise InputError(
            f"{path}:{first_lines[label]}: no label is negative, so it is not clear whether"
            f" {label[:40]} is a win; use win and loss, 1 and 0, or scores with their signs"
        )
    meanings = _WORDS | {label: int(np.sign(n - par)) for label, n in numbers.items()}
    return np.array([meanings[label] for label in labels], np.int64)
