"""Working out a table's delimiter, its header, and which of its columns holds the moves."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

from zenith.othello.formats.draft import draft_of
from zenith.othello.formats.notation import REMARK, codes, has_run_of_moves, has_square, shows_moves
from zenith.othello.formats.record import NoGamesError, RecordError

Row = Sequence[str]

# A comma is the likeliest to be inside a field, so it loses ties.
_DELIMITERS = "\t;|,"
_EXCEL_HINT = re.compile(r'"?sep=(.)', re.IGNORECASE)
_MOVES_NAME = re.compile(
    r"(?:game|full|all)?(?:moves|move(?:list|text|sequence|string)|transcript|sequence|record|pgn)"
)
_OTHER_NAME = re.compile(
    r"\w{0,30}(?:id|name|player)|black|white|opening|winner|result|event|round"
)
_NUMBERED_LINE = re.compile(r"\d+\.(?:\W*+$|\W*+[a-h][1-8](?:\W*+[a-h][1-8])?\W*+$)", re.IGNORECASE)
_ASIDE = re.compile(r"\s(?:#|//)\s.*|\{[^}\n]{0,999}+\}|\([^()\n]*+\)")
_OPENINGS = codes("d3c4f5e6")
_SAMPLE_CHARACTERS = 2**18
_SAMPLE_ROWS = 200
_LONGER_THAN_NAMES = 10
"""No name, id or opening has so many squares in it."""


class Layout(NamedTuple):
    delimiter: str
    column: int
    header: Row
    """The names of the columns, in lower case, if one of them names the moves."""
    width: int


def names(row: Row) -> list[str]:
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in row]


def is_remark(row: Row) -> bool:
    return re.match(REMARK, row[0]) is not None


def layout_of(text: str) -> Layout | None:
    """How a text is laid out, if it is a table of games."""
    hint = _EXCEL_HINT.match(text)
    sample = _ASIDE.sub("", text[:_SAMPLE_CHARACTERS])
    tables = {each: list(_sample_rows(sample, each)) for each in (hint[1] if hint else _DELIMITERS)}
    for delimiter, rows in tables.items():
        if layout := _by_name(delimiter, rows):
            return layout
    unnamed = {delimiter: _without_other_columns(rows) for delimiter, rows in tables.items()}
    games = {delimiter: list(filter(_has_game, rows)) for delimiter, rows in unnamed.items()}
    delimiter = max(games, key=lambda each: len(games[each]))
    if rows := games[delimiter]:
        return Layout(delimiter, _by_content(rows), (), len(rows[0]))
    if any(_squares(tables[each]) > _squares(unnamed[each]) for each in tables):
        raise NoGamesError("it holds no games: if a column has moves, call it 'moves'")
    return None


def _sample_rows(sample: str, delimiter: str) -> Iterator[Row]:
    rows = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
    # The fault is reported when the table is read, if this is its delimiter.
    with suppress(csv.Error):
        yield from islice((row for row in rows if sum(map(bool, row)) > 1), _SAMPLE_ROWS)


def _moves(cell: str) -> bytes:
    with suppress(RecordError):
        return draft_of(cell, 0).record().squares
    return b""


def _has_game(row: Row) -> bool:
    if is_remark(row) or _NUMBERED_LINE.match(row[0]):
        return False
    return any(len(_moves(cell)) > 1 for cell in row if has_run_of_moves(cell))


def _column(rows: Sequence[Row], column: int) -> list[str]:
    return [row[column] for row in rows if column < len(row)]


def _by_name(delimiter: str, rows: Sequence[Row]) -> Layout | None:
    for at, row in enumerate(rows):
        if _has_game(row):
            break
        header = names(row)
        named = [column for column, name in enumerate(header) if _MOVES_NAME.fullmatch(name)]
        # A column called "moves" may only count them.
        named = [each for each in named if any(map(shows_moves, _column(rows[at + 1 :], each)))]
        # A title can have the word too, but seldom the width of the rows below it.
        if len(named) == 1 and any(len(below) == len(row) for below in rows[at + 1 :]):
            return Layout(delimiter, named[0], header, len(header))
    return None


def _without_other_columns(rows: Sequence[Row]) -> Sequence[Row]:
    """The rows, with blanks in the columns that a header says are ids, names and the like."""
    for header, below in pairwise(rows):
        if _has_game(header):
            break
        others = {at for at, name in enumerate(names(header)) if _OTHER_NAME.fullmatch(name)}
        if others and len(header) == len(below):
            return [["" if at in others else cell for at, cell in enumerate(row)] for row in rows]
    return rows


def _squares(rows: Sequence[Row]) -> int:
    return sum(has_square(cell) for row in rows for cell in row)


def _by_content(rows: Sequence[Row]) -> int:
    games: dict[int, list[bytes]] = {}
    for row in rows:
        for column, moves in enumerate(map(_moves, row)):
            if moves:
                games.setdefault(column, []).append(moves)
    longest = {column: max(map(len, cells)) for column, cells in games.items()}
    found = [column for column in sorted(games) if longest[column] > 1]
    found = [each for each in found if any(game[0] in _OPENINGS for game in games[each])] or found
    found = [each for each in found if longest[each] >= _LONGER_THAN_NAMES] or found
    if longest[found[0]] == 2 and found[0] + 1 in games:
        # It may be one game, with a turn in each field.
        found.insert(1, found[0] + 1)
    if len(found) > 1:
        raise RecordError(
            f"columns {found[0] + 1} and {found[1] + 1} both look like moves:"
            " add a header that calls just one of them 'moves'"
        )
    return found[0]
