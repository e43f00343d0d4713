"""A run's tables as diagrams."""

from collections.abc import Iterator, Sequence

from zenith.analysis.table_entries import Configuration, copies, formula, weightiest
from zenith.analysis.weights import by_stage, whose
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import PatternTable

_ON_A_PAGE = 10
_LINE = 100
_GAP = "   "
_MOST_ABREAST = 8


def table_rows(state: Checkpoint) -> list[list[str]]:
    return [
        [table.name, str(copies(table)), str(table.cost), f"{cell_names(table)}  ({table.origin})"]
        for table in state.function.tables
    ]


def diagrams(state: Checkpoint) -> Iterator[str]:
    """Each table's best and worst entries, side by side."""
    if state.function.tables:
        yield from ("", "The tables' best and worst entries, by their mean weight over the phases.")
        yield legend(state)
    for table in state.function.tables:
        width = len(_drawn(state, table, ["#"] * len(table.images[0]))[0]) + len(_GAP)
        count = max(1, min(_MOST_ABREAST, _LINE // width) // 2)
        for view, entries in enumerate(views := list(weightiest(state, table, count))):
            yield from ("", f"{table.name}{whose(view, len(views))}: {cell_names(table)}")
            panels = [_panel(state, table, entry) for entry in entries]
            yield from (f"  {_GAP.join(row)}".rstrip() for row in zip(*panels, strict=True))


def table_page(state: Checkpoint, table: PatternTable, worth: Sequence[str]) -> Iterator[str]:
    """Where a table lies on the board, and its weightiest entries with their formulas."""
    yield f"{table.name}: a table, first tried in cycle {table.cycle}"
    yield f"origin     {table.origin}"
    yield f"cells      {cell_names(table)}"
    yield f"copies     {copies(table)}"
    yield f"cost       {table.cost} operations"
    yield from (*worth, "")
    for row in filter(None, state.board):
        yield "  " + " ".join("#" if cell in table.images[0] else "." for cell in row)
    yield from ("", legend(state))
    for view, entries in enumerate(views := list(weightiest(state, table, _ON_A_PAGE))):
        for entry in entries:
            stages = " ".join(f"{w:+.3f}" for w in by_stage(state, entry.weights[:, None])[:, 0])
            when = " early, middle and late" if len(entry.weights) > 1 else ""
            yield from ("", f"{stages}{when}{whose(view, len(views))}; seen {entry.share:.2%}")
            yield from (f"  {row}".rstrip() for row in _panel(state, table, entry)[1:])
            yield f"  {formula(state, table, entry)}"


def legend(state: Checkpoint) -> str:
    meanings = (f"{each.symbol} is {each.at(each.variables)}" for each in state.function.contents)
    return f"{', '.join(meanings)}, - is none of these, and . is outside the table."


def _panel(state: Checkpoint, table: PatternTable, entry: Configuration) -> list[str]:
    symbols = ["-", *(content.symbol for content in state.function.contents)]
    rows = _drawn(state, table, [symbols[content] for content in entry.contents])
    lines = [f"{entry.weights.mean():+.3f}", *rows]
    return [line.ljust(max(map(len, lines))) for line in lines]


def _drawn(state: Checkpoint, table: PatternTable, symbols: Sequence[str]) -> list[str]:
    """The smallest rectangle of the board that holds the table, at least as wide as a weight."""
    held = dict(zip(map(tuple, table.images[0]), symbols, strict=True))
    places = {
        (y, x): held[tuple(cell)]
        for y, row in enumerate(state.board)
        for x, cell in enumerate(row)
        if tuple(cell) in held
    }
    ys, xs = (range(min(each), max(each) + 1) for each in zip(*places, strict=True))
    return [" ".join(places.get((y, x), ".") for x in xs).ljust(len("+0.000")) for y in ys]


def cell_names(table: PatternTable) -> str:
    return " ".join(map(",".join, table.images[0]))
