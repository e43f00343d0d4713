"""A picture of a state as text."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count, takewhile

Rows = Sequence[Sequence[Sequence[str]]]
"""A board's cells, each as its coordinates."""
_MOST_FACTS = 12


def drawn(
    rows: Rows, cells: str, facts: Sequence[str], marks: Collection[int] = ()
) -> Iterator[str]:
    """Marked cells are in brackets."""
    columns, lines = labels(rows)
    width, margin = max([3, *(len(c) + 1 for c in columns)]), max(map(len, lines), default=0)
    if columns:
        yield f"  {'':{margin}} {''.join(each.center(width) for each in columns)}".rstrip()
    places = count()
    for row, label in zip(rows, lines, strict=True):
        own = (next(places) for _ in row)
        text = "".join((f"[{cells[i]}]" if i in marks else cells[i]).center(width) for i in own)
        yield (f"  {label:>{margin}} {text}" if columns else f"  {text}  {label}").rstrip()
    if facts:
        more = f", and {len(facts) - _MOST_FACTS} more" * (len(facts) > _MOST_FACTS)
        yield f"  {', '.join(facts[:_MOST_FACTS])}{more}"


def labels(rows: Rows) -> tuple[list[str], list[str]]:
    """What columns and rows are called, if together they spell each cell. Else rows get a range."""
    names = [[",".join(cell) for cell in row] for row in rows]
    if len(set(map(len, names))) == 1 and len(names) > 1:
        columns = list(map(_shared_start, zip(*names, strict=True)))
        ends = [{n.removeprefix(c) for n, c in zip(row, columns, strict=True)} for row in names]
        if all(columns) and all(len(end) == 1 for end in ends):
            return [each.rstrip(",") for each in columns], [end.pop() for end in ends]
    return [], [f"{row[0]} to {row[-1]}" if row else "" for row in names]


def _shared_start(names: Sequence[str]) -> str:
    places = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    return "".join(letters[0] for letters in places)
