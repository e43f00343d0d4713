"""Weights as text, drawn on the board where a feature has one for each cell."""

from collections.abc import Iterator

from zenith.analysis.weights import by_stage, in_order_of_play, knots, weights, whose
from zenith.arrays import Floats
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import WeightMap
from zenith.report.text.typesetting import counted, hanging


def maps(state: Checkpoint) -> Iterator[str]:
    """Each active feature's weight at each cell, in the middle of a game."""
    for entry in state.function.features:
        if (found := weights(state, entry.name)) is not None and entry.name in state.function.maps:
            for view, by_knot in enumerate(found):
                stages = by_stage(state, by_knot)
                when = " in the middle phase" if len(stages) > 1 else ""
                yield ""
                yield from hanging(f"{entry.name}{whose(view, len(found))}{when}: ", counted(entry))
                yield from _drawn(state, state.function.maps[entry.name], stages[len(stages) // 2])


def all_weights(state: Checkpoint, name: str) -> Iterator[str]:
    if (found := weights(state, name)) is None:
        return
    for view, by_knot in enumerate(found):
        for knot in in_order_of_play(state):
            when = f" at progress {knots(state)[knot]:g}" if knots(state) else ""
            whom = whose(view, len(found))
            if name in state.function.maps:
                yield from ("", f"weights{whom}{when}")
                yield from _drawn(state, state.function.maps[name], by_knot[knot])
            else:
                yield f"weight     {by_knot[knot, 0]:+.4f}{whom}{when}"


def _drawn(state: Checkpoint, regions: WeightMap, by_region: Floats) -> Iterator[str]:
    """The board, with a dot where the feature can count nothing, and each row's end cells."""
    weighted = zip(regions.regions, by_region, strict=True)
    shown = {tuple(cell): f"{weight:+.3f}" for cells, weight in weighted for cell in cells}
    width = max(map(len, shown.values()))
    for row in filter(None, state.board):
        cells = " ".join(shown.get(tuple(cell), ".").rjust(width) for cell in row)
        yield f"  {cells}   {','.join(row[0])} to {','.join(row[-1])}"
