"""Setting text in columns, with formulas broken to fit the terminal."""

import re
import shutil
import textwrap
from collections.abc import Iterator, Sequence

from zenith.discovery.records import FeatureRecord, ProgressMeasure

_USUAL_WIDTH, _LEAST_ROOM = 100, 40
_LABEL, _INDENT = 11, 8
_MOST_LINES = 3


def as_text(record: FeatureRecord | ProgressMeasure) -> str:
    """A feature as `zenith count` takes it."""
    return f"[{','.join(record.variables)}] {record.formula}"


def room(margin: int = 0) -> int:
    return max(shutil.get_terminal_size((_USUAL_WIDTH, 0)).columns - margin, _LEAST_ROOM)


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Rows as right-aligned columns, but for the last column, which may hold formulas."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *cells, last in rows:
        yield from hanging("".join(f"{c}  " for c in map(str.rjust, cells, widths)), last)


def hanging(start: str, formula: str) -> Iterator[str]:
    """A formula with a hanging indent after `start`, or below it if that would be too narrow."""
    first, *rest = wrapped(formula, room(len(start)))
    if len(rest) >= _MOST_LINES and len(start) > _LABEL:
        yield start.rstrip()
        yield from (" " * _INDENT + line for line in wrapped(formula, room(_INDENT)))
        return
    yield f"{start}{first}".rstrip()
    yield from (" " * len(start) + line for line in rest)


def labelled(label: str, prose: str) -> list[str]:
    lines = textwrap.wrap(prose, room(_LABEL), break_long_words=False, break_on_hyphens=False)
    return [f"{label if i == 0 else '':{_LABEL}}{line}" for i, line in enumerate(lines)]


_TOKEN = re.compile(
    r"""'(?:\\x[0-9a-f]+\\|\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|, ?| ; | -> |.""", re.DOTALL
)
_LISTED = re.compile(r"\[[\w,]*\] (?![=@]|\\=|is )")
_NARROWEST = 24
_DEEPEST_HANG = 16


def wrapped(formula: str, width: int, gap: str = " ") -> list[str]:
    """A formula broken into lines between goals, and within a goal only if it is too long."""
    lines: list[str] = []
    is_open = False
    for segment in (each if len(each) <= width else _squeezed(each) for each in _segments(formula)):
        if is_open and len(lines[-1]) + len(gap) + len(segment) <= width:
            lines[-1] += gap + segment
        else:
            own = [segment] if len(segment) <= width else _wrapped_goal(segment, width)
            lines, is_open = lines + own, len(own) == 1
    return lines


def _wrapped_goal(goal: str, width: int) -> list[str]:
    """A long goal as lines, with the contents of its first bracket indented under the bracket."""
    start = next((token.end() for token in _TOKEN.finditer(goal) if token[0] in "(["), None)
    if start is None or width < _NARROWEST:
        return [goal]
    if start > _DEEPEST_HANG:
        return [goal[:start], *(f"    {line}" for line in wrapped(goal[start:], width - 4))]
    first, *rest = wrapped(goal[start:], width - start, "" if goal[start - 1] == "[" else " ")
    return [goal[:start] + first, *(" " * start + line for line in rest)]


def _squeezed(goal: str) -> str:
    """A goal without the spaces in its lists."""
    depth, tokens = 0, []
    for token in _TOKEN.findall(goal):
        depth += (token == "[") - (token == "]")
        tokens.append("," if depth > 0 and token == ", " else token)
    return "".join(tokens)


def _segments(text: str) -> Iterator[str]:
    """The text, cut outside all brackets after each comma and before each `;` or `->`."""
    depth = start = 0
    if listed := _LISTED.match(text):
        yield listed[0].strip()
        start = listed.end()
    for token in _TOKEN.finditer(text, start):
        depth += (token[0] in "([") - (token[0] in ")]")
        if depth == 0 and token[0] in (",", ", ", " ; ", " -> "):
            cut = token.start() + 1
            yield text[start:cut].strip()
            start = cut
    yield text[start:].strip()
