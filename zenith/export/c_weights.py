"""A model's weights and tables as C arrays, with the code that finds a state's entries."""

from collections.abc import Iterator

from zenith.engine.configurations import Lanes, entry_numbers
from zenith.engine.states.layout import Layout
from zenith.export.c_manual import cell_name
from zenith.export.model import ExportedModel, WeightArray, WeightedTable
from zenith.export.text import commented, filled, flowed, numbers
from zenith.logic.printing import write
from zenith.logic.terms import substitute


def source(model: ExportedModel, layout: Layout) -> str:
    tables = model.tables(layout)
    return filled(
        "weights.c",
        real="float" if model.is_single else "double",
        views=len(model.biases),
        knots=model.biases.shape[1],
        knot_values=", ".join(repr(float(knot)) for knot in model.knots or [0]),
        weights=list(_linear(model)),
        lookups=sum(len(table.group.copies) for table in tables),
        tables=_tables(model, layout, tables) if tables else "",
    )


def _row(weights: WeightArray) -> str:
    if not weights.any():
        return "{0},"  # Most of a large table was never visited.
    suffix = "f" if weights.itemsize == 4 else ""
    return f"{{{f'{suffix}, '.join(numbers(weights))}{suffix}}},"


def _linear(model: ExportedModel) -> Iterator[str]:
    for view, biases in enumerate(model.biases):
        yield from ("    {", f"        {_row(biases)} /* bias */")
        for column in model.columns:
            yield f"        {_row(column.weights[view])} /* {commented(column.name)} */"
        yield "    },"


def _tables(model: ExportedModel, layout: Layout, tables: list[WeightedTable]) -> str:
    base = len(model.contents) + 1
    copies = [(i, table, copy) for i, table in enumerate(tables) for copy in table.group.copies]
    lanes = sorted({lane for _, _, copy in copies for lane in copy})
    legend = (f"{digit}: {write(kind.formula)}" for digit, kind in enumerate(model.contents, 1))
    return filled(
        "tables.c",
        legend=[f" *   {commented(line)}" for line in legend],
        arrays=[line for i, table in enumerate(tables) for line in _arrays(layout, i, table, base)],
        cells=[f"    const int c{lane} = {_digit(model, layout, lane)};" for lane in lanes],
        rows=[f"    rows[{row}] = {_entry(*copy, base)};" for row, copy in enumerate(copies)],
    )


def _is_folded(table: WeightedTable) -> bool:
    """Whether the table is its own mirror image, so that some configurations share an entry."""
    return len(table.group.copies) < len(table.group.images)


def _arrays(layout: Layout, number: int, table: WeightedTable, base: int) -> Iterator[str]:
    cells = " ".join(cell_name(layout.board.cell(lane)) for lane in table.group.lanes)
    entries = table.weights.shape[1]
    yield f"/* {commented(f'{table.stored.name}: {cells}')} */"
    yield f"static const float zenith_table_{number}[ZENITH_VIEWS][{entries}][ZENITH_KNOTS] = {{"
    for view in table.weights:
        yield from ("{", *flowed(map(_row, view)), "},")
    yield "};"
    if _is_folded(table):
        yield f"static const uint16_t zenith_fold_{number}[] = {{"
        yield from flowed(f"{entry}," for entry in entry_numbers(table.group, base).tolist())
        yield "};"
    yield ""


def _digit(model: ExportedModel, layout: Layout, lane: int) -> str:
    """A C expression for the number of the first content that a cell holds, or 0."""
    expression = "0"
    for digit, kind in reversed(list(enumerate(model.contents, 1))):
        cell = dict(zip(kind.variables, layout.board.cell(lane), strict=True))
        if (bit := layout.bit.get(substitute(kind.formula, cell))) is not None:
            expression = f"zenith_digit(in, {bit}, {digit}, {expression})"
    return expression


def _entry(number: int, table: WeightedTable, copy: Lanes, base: int) -> str:
    index = " + ".join(f"{base**place} * c{lane}" for place, lane in enumerate(reversed(copy)))
    index = f"zenith_fold_{number}[{index}]" if _is_folded(table) else index
    return f"zenith_table_{number}[view][{index}]"
