"""The board as text, showing a state, a feature's map of weights, or a table's entries."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count, takewhile

from zenith.analysis.table_entries import TableEntry, cell_names, extreme_entries
from zenith.analysis.weights import by_stage, feature_weights
from zenith.arrays import Floats
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.records import PatternTable, WeightMap
from zenith.report.text.typesetting import as_text, hanging

BoardRows = Sequence[Sequence[Sequence[str]]]
"""A board's cells, each as its coordinates."""
_MOST_FACTS = 12
_LINE_WIDTH, _MOST_PANELS = 100, 8
_GAP = "   "


def drawn(
    rows: BoardRows, cells: Sequence[str], facts: Sequence[str], marks: Collection[int] = ()
) -> Iterator[str]:
    """A state's board, with the marked cells in brackets, and its other facts below."""
    columns, lines = labels(rows)
    width = max([3, *(len(c) + 1 for c in columns), *(len(c) + 2 for c in cells)])
    margin = max(map(len, lines), default=0)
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


def labels(rows: BoardRows) -> tuple[list[str], list[str]]:
    """Column and row labels that together spell each cell's name, or else each row's end cells."""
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


def for_role(view: int, views: int) -> str:
    """The words that say whose weights are shown, if each role has its own."""
    return f" for role {view + 1}" if views > 1 else ""


def map_diagrams(checkpoint: Checkpoint) -> Iterator[str]:
    """Each mapped feature's weight at each cell, in the middle of a game."""
    function = checkpoint.function
    for record in function.features:
        weight_map = function.maps.get(record.name)
        if weight_map and (weights := feature_weights(function, record.name)) is not None:
            for view, by_knot in enumerate(weights):
                stages = by_stage(function, by_knot)
                when = " in the middle phase" if len(stages) > 1 else ""
                heading = f"{record.name}{for_role(view, len(weights))}{when}: "
                yield from ("", *hanging(heading, as_text(record)))
                yield from map_diagram(checkpoint.board, weight_map, stages[len(stages) // 2])


def map_diagram(board: BoardRows, weight_map: WeightMap, by_region: Floats) -> Iterator[str]:
    """A map's weights on the board, with a dot where its feature can count nothing."""
    weighted = zip(weight_map.regions, by_region, strict=True)
    shown = {tuple(cell): f"{weight:+.3f}" for cells, weight in weighted for cell in cells}
    width = max(map(len, shown.values()))
    for row in filter(None, board):
        cells = " ".join(shown.get(tuple(cell), ".").rjust(width) for cell in row)
        yield f"  {cells}   {','.join(row[0])} to {','.join(row[-1])}"


def table_diagrams(checkpoint: Checkpoint) -> Iterator[str]:
    """Each table's best and worst entries, side by side."""
    function = checkpoint.function
    if function.tables:
        yield from ("", "The tables' best and worst entries, by their mean weight over the phases.")
        yield table_legend(function)
    for table in function.tables:
        width = len(_cropped(checkpoint.board, table, "#" * len(table.images[0]))[0]) + len(_GAP)
        count = max(1, min(_MOST_PANELS, _LINE_WIDTH // width) // 2)
        for view, entries in enumerate(views := extreme_entries(function, table, count)):
            yield from ("", f"{table.name}{for_role(view, len(views))}: {cell_names(table)}")
            panels = [entry_panel(checkpoint, table, entry) for entry in entries]
            yield from (f"  {_GAP.join(row)}".rstrip() for row in zip(*panels, strict=True))


def table_legend(function: EvaluationFunction) -> str:
    meanings = (f"{each.symbol} is {each.at(each.variables)}" for each in function.contents)
    return f"{', '.join(meanings)}, - is none of these, and . is outside the table."


def entry_panel(checkpoint: Checkpoint, table: PatternTable, entry: TableEntry) -> list[str]:
    """An entry's mean weight above a picture of its configuration, in lines of equal length."""
    symbols = ["-", *(content.symbol for content in checkpoint.function.contents)]
    rows = _cropped(checkpoint.board, table, [symbols[content] for content in entry.contents])
    lines = [f"{entry.weights.mean():+.3f}", *rows]
    return [line.ljust(max(map(len, lines))) for line in lines]


def _cropped(board: BoardRows, table: PatternTable, symbols: Sequence[str]) -> list[str]:
    """The smallest rectangle of the board that holds the table, at least as wide as a weight."""
    held = dict(zip(map(tuple, table.images[0]), symbols, strict=True))
    places = {
        (y, x): held[tuple(cell)]
        for y, row in enumerate(board)
        for x, cell in enumerate(row)
        if tuple(cell) in held
    }
    ys, xs = (range(min(each), max(each) + 1) for each in zip(*places, strict=True))
    return [" ".join(places.get((y, x), ".") for x in xs).ljust(len("+0.000")) for y in ys]
