"""CSV and its kin: a game in each row, with the moves in one column."""

import csv
import io
from collections.abc import Iterator

from zenith.othello.formats.draft import draft_of
from zenith.othello.formats.layout import Layout, Row, is_remark, names
from zenith.othello.formats.notation import has_run_of_moves, shows_moves
from zenith.othello.formats.record import Record, RecordError

_NOTHING = ("na", "n/a", "nan", "none", "null")


def read_table(text: str, layout: Layout) -> Iterator[Record]:
    header, has_begun = layout.header, False
    for line, row in _rows(text, layout.delimiter):
        cell = row[layout.column] if layout.column < len(row) else ""
        has_moves = shows_moves(cell) or any(map(has_run_of_moves, row))
        if is_remark(row) and has_moves:
            yield Record(unfit="commented out")
        elif not has_moves and names(row) == header:
            has_begun = True
        elif has_moves or (not is_remark(row) and _is_data(row, cell, layout, has_begun)):
            has_begun = True
            yield _game(row, cell, layout, line)
        elif not has_begun and not layout.header:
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


def _is_data(row: Row, cell: str, layout: Layout, has_begun: bool) -> bool:
    """Whether a row without moves is still a game's, rather than a title or a header."""
    if not any(row[1:]) and not row[0].isdigit():
        return has_begun and len(row) == layout.width and not cell
    return has_begun or (not layout.header and len(row) == layout.width and not cell)


def _game(row: Row, cell: str, layout: Layout, line: int) -> Record:
    spills = bool(layout.header) and any(row[layout.width :])
    is_shifted = not has_run_of_moves(cell) and any(map(has_run_of_moves, row))
    if spills or (is_shifted and len(row) != layout.width):
        raise RecordError(f"this row has {len(row)} fields, not {layout.width}", line, 1)
    if is_shifted and not layout.header:
        raise RecordError(f"this row's moves are not in column {layout.column + 1}", line, 1)
    if _runs_on(row, cell, layout):
        raise RecordError("the moves run on into the next field: put them in quotes", line, 1)
    moves = "" if cell.lower() in _NOTHING else cell
    return draft_of(moves, line, dict(zip(layout.header, row, strict=False))).record()


def _runs_on(row: Row, cell: str, layout: Layout) -> bool:
    """Whether moves were separated by the delimiter, and so fill several fields."""
    after = layout.column + 1
    if after >= len(row) or not (shows_moves(cell) and shows_moves(row[after])):
        return False
    return not has_run_of_moves(cell) or "" in layout.header[after : after + 1]
