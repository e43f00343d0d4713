"""CSV and its kin, with a game in each row: inferring the table's schema, and reading it."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

from zenith.othello.formats.draft import draft_of
from zenith.othello.formats.notation import REMARK, codes, has_run_of_moves, has_square, shows_moves
from zenith.othello.formats.record import GameRecord, NoGamesError, RecordError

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
"""A count of squares that no player's name, id or opening reaches."""
_NOTHING = ("na", "n/a", "nan", "none", "null")


class TableSchema(NamedTuple):
    delimiter: str
    column: int
    header: Row
    """The names of the columns, in lower case, if one of them names the moves."""
    width: int


def names(row: Row) -> list[str]:
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in row]


def is_remark(row: Row) -> bool:
    return re.match(REMARK, row[0]) is not None


def infer_schema(text: str) -> TableSchema | None:
    """The delimiter, header and column of moves, if the text is a table of games."""
    hint = _EXCEL_HINT.match(text)
    sample = _ASIDE.sub("", text[:_SAMPLE_CHARACTERS])
    tables = {each: list(_sample_rows(sample, each)) for each in (hint[1] if hint else _DELIMITERS)}
    for delimiter, rows in tables.items():
        if schema := _by_name(delimiter, rows):
            return schema
    unnamed = {delimiter: _without_other_columns(rows) for delimiter, rows in tables.items()}
    games = {delimiter: list(filter(_has_game, rows)) for delimiter, rows in unnamed.items()}
    delimiter = max(games, key=lambda each: len(games[each]))
    if rows := games[delimiter]:
        return TableSchema(delimiter, _by_content(rows), (), len(rows[0]))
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


def _by_name(delimiter: str, rows: Sequence[Row]) -> TableSchema | None:
    for at, row in enumerate(rows):
        if _has_game(row):
            break
        header = names(row)
        named = [column for column, name in enumerate(header) if _MOVES_NAME.fullmatch(name)]
        # A column called "moves" may only count them.
        named = [each for each in named if any(map(shows_moves, _column(rows[at + 1 :], each)))]
        # A title can have the word too, but seldom the width of the rows below it.
        if len(named) == 1 and any(len(below) == len(row) for below in rows[at + 1 :]):
            return TableSchema(delimiter, named[0], header, len(header))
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


def read_table(text: str, schema: TableSchema) -> Iterator[GameRecord]:
    header, has_begun = schema.header, False
    for line, row in _rows(text, schema.delimiter):
        cell = row[schema.column] if schema.column < len(row) else ""
        has_moves = shows_moves(cell) or any(map(has_run_of_moves, row))
        if is_remark(row) and has_moves:
            yield GameRecord(unfit="commented out")
        elif not has_moves and names(row) == header:
            has_begun = True
        elif has_moves or (not is_remark(row) and _is_data(row, cell, schema, has_begun)):
            has_begun = True
            yield _game(row, cell, schema, line)
        elif not has_begun and not schema.header:
            header = names(row)


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, Row]]:
    # Without `strict`, a stray quote would swallow the rows after it.
    rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in rows:
            if any(cells := [cell.strip() for cell in row]):
                yield line, cells
            line = rows.line_num + 1
    except csv.Error as error:
        raise RecordError(f"a field is wrongly quoted or too long: {error}", line, 1) from None


def _is_data(row: Row, cell: str, schema: TableSchema, has_begun: bool) -> bool:
    """Whether a row without moves is still a game's, rather than a title or a header."""
    if not any(row[1:]) and not row[0].isdigit():
        return has_begun and len(row) == schema.width and not cell
    return has_begun or (not schema.header and len(row) == schema.width and not cell)


def _game(row: Row, cell: str, schema: TableSchema, line: int) -> GameRecord:
    spills = bool(schema.header) and any(row[schema.width :])
    is_shifted = not has_run_of_moves(cell) and any(map(has_run_of_moves, row))
    if spills or (is_shifted and len(row) != schema.width):
        raise RecordError(f"this row has {len(row)} fields, not {schema.width}", line, 1)
    if is_shifted and not schema.header:
        raise RecordError(f"this row's moves are not in column {schema.column + 1}", line, 1)
    if _runs_on(row, cell, schema):
        raise RecordError("the moves run on into the next field: put them in quotes", line, 1)
    moves = "" if cell.lower() in _NOTHING else cell
    return draft_of(moves, line, dict(zip(schema.header, row, strict=False))).record()


def _runs_on(row: Row, cell: str, schema: TableSchema) -> bool:
    """Whether moves were separated by the delimiter, and so fill several fields."""
    after = schema.column + 1
    if after >= len(row) or not (shows_moves(cell) and shows_moves(row[after])):
        return False
    return not has_run_of_moves(cell) or "" in schema.header[after : after + 1]
