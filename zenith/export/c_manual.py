"""The part of a C file's opening comment that says which bit is which fluent."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from zenith.discovery.function import board_rows, lanes_by_text
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import Notation
from zenith.export.text import commented, flowed
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, arguments, indicator, struct, variables

_FluentsByLane = dict[int, Term]
"""The fluents of one bitboard, by lane."""


def lines(layout: Layout) -> list[str]:
    (initial,) = layout.pack([layout.theory.initial])
    roles = (f"{number}: {write(role)}" for number, role in enumerate(layout.theory.roles))
    text = ["Roles", *_indented(flowed(roles, "   ")), ""]
    text += ["Fluents", *_indented(_fluents(layout)), ""]
    if layout.board.axes:
        text += [_diagram_title(layout), *_indented(_diagram(layout)), ""]
    words = (f"{word:#x}," for word in initial.tolist())
    text += ["The initial state, as a line and then as words"]
    text += _indented([Notation(layout).write(initial), *flowed(words)])
    return [f" * {commented(line)}".rstrip() for line in text]


def cell_name(cell: Sequence[Term]) -> str:
    return _joined(list(map(write, cell)))


def _joined(coordinates: list[str]) -> str:
    return coordinates[0] if len(coordinates) == 1 else f"({','.join(coordinates)})"


def _indented(text: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in text]


def _axes(layout: Layout) -> list[Var]:
    count = len(layout.board.axes)
    names = ["Cell"] if count == 1 else [*"XYZ", *(f"W{i}" for i in range(count))][:count]
    return list(map(Var, names))


def _fluents(layout: Layout) -> Iterator[str]:
    """A line for each bitboard, and then the fluents that have no cell."""
    width = layout.board.width
    slots: dict[int, _FluentsByLane] = defaultdict(dict)
    for fluent, bit in sorted(layout.bit.items(), key=lambda item: item[1]):
        slots[bit // (64 * width)][bit % (64 * width)] = fluent
    for number, slot in slots.items():
        first = number * width
        if pattern := _pattern(layout, slot):
            words = f"word {first}" if width == 1 else f"words {first} to {first + width - 1}"
            yield f"{words}: a bitboard of {pattern}"
            continue
        for word in sorted({lane // 64 for lane in slot}):
            bits = [f"{lane % 64}: {write(f)}" for lane, f in slot.items() if lane // 64 == word]
            yield f"word {first + word}, by bit:"
            yield from _indented(flowed(bits, "   "))


def _pattern(layout: Layout, slot: _FluentsByLane) -> str | None:
    """The fluent with its cell left open, if that describes every bit of the slot."""
    if len(slot) < 2 or len(set(map(indicator, slot.values()))) > 1:
        return None
    axes, example = _axes(layout), next(iter(slot.values()))
    coordinates = list(zip(*map(layout.board.cell, slot), strict=True))
    columns = zip(*map(arguments, slot.values()), strict=True)
    open_arguments: list[Term] = []
    for values, kind in zip(columns, layout.shape(example).kinds, strict=True):
        is_coordinate = kind >= 0 and values == coordinates[kind]
        if not is_coordinate and len(set(values)) > 1:
            return None
        open_arguments.append(axes[kind] if is_coordinate else values[0])
    pattern = struct(indicator(example)[0], *open_arguments)
    fixed = [
        f", at {axis.name} = {write(values[0])}"
        for axis, values in zip(axes, coordinates, strict=True)
        if axis not in variables(pattern)
    ]
    mask = sum(1 << lane for lane in slot)
    within = "" if mask == layout.board.lanes else f", in the bits {mask:#x} only"
    return f"{write(pattern)}{''.join(fixed)}{within}"


def _diagram_title(layout: Layout) -> str:
    wide = "; bit N is bit N % 64 of its word N / 64" if layout.board.width > 1 else ""
    return f"Each {cell_name(_axes(layout))} and its bit in a bitboard{wide}"


def _diagram(layout: Layout) -> Iterator[str]:
    lanes = lanes_by_text(layout.board)
    rows = [[f"{_joined(cell)}:{lanes[tuple(cell)]}" for cell in row] for row in board_rows(layout)]
    width = max(len(cell) for row in rows for cell in row)
    return (" ".join(cell.ljust(width) for cell in row) for row in rows)
