"""Reading the states that a caller gives, and counting or scoring them a chunk at a time."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from zenith import limits
from zenith.api.options import listed
from zenith.arrays import Bitboards, Floats, Integers
from zenith.engine.evaluator import native_counter, prolog_counter
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import BadLineError, Notation
from zenith.errors import CompileError, InputError, Warn
from zenith.gdl.loading import load_theory

States = str | os.PathLike[str] | Iterable[str]
"""Lines in the theory's notation, or one line, or the `Path` of a states file."""


def load_layout(theory: str, warn: Warn) -> Layout:
    return Layout(load_theory(theory, warn))


def count_states(
    layout: Layout,
    formula: str,
    variables: str | Sequence[str],
    states: States,
    engine: str | None,
    warn: Warn,
) -> Iterator[Integers]:
    """A formula's values. With no `engine`, Prolog counts only a formula that does not compile."""
    if engine not in (None, "native", "prolog"):
        raise InputError(f"engine must be native or prolog, not {engine!r}")
    feature, obstacle = layout.theory.typed(formula, ",".join(listed(variables))), None
    try:
        counter = (prolog_counter if engine == "prolog" else native_counter)(layout, feature)
    except CompileError as error:
        counter, obstacle = prolog_counter(layout, feature), f"cannot compile the formula: {error}"
        if engine:
            raise type(error)(f"{obstacle}; try --engine prolog") from None
    yield from map(counter, chunks(layout, states, warn))
    if obstacle:
        warn(f"counted in Prolog: {obstacle}")


def score_states(folder: Path, states: States, role: str | None, warn: Warn) -> Iterator[Floats]:
    """The weighted sums of a run's model, for a role that has just moved."""
    from zenith.runs.trained import TrainedModel  # noqa: PLC0415 - `count` starts without it

    model = TrainedModel(folder)
    return map(model.scorer(role), chunks(model.game.layout, states, warn))


def packed(layout: Layout, states: States, warn: Warn) -> Bitboards:
    """All the states in one array."""
    return np.vstack([Notation(layout).parse([]), *chunks(layout, states, warn)])


def chunks(layout: Layout, states: States, warn: Warn) -> Iterator[Bitboards]:
    """The states as arrays. A file is streamed, so that memory is bounded."""
    if not isinstance(states, os.PathLike):
        yield _parsed(layout, states)
        return
    chunk = None
    for chunk in Notation(layout).read(Path(states)):
        yield chunk
    if chunk is None:
        warn(f"{Path(states)} holds no states")


def _parsed(layout: Layout, states: States) -> Bitboards:
    try:
        return Notation(layout).parse(list(_lines(states)))
    except BadLineError as error:
        advice = "; to read a file, pass a pathlib.Path" if isinstance(states, str) else ""
        raise InputError(f"state {error.position}: {error}{advice}") from None


def _lines(states: object) -> Iterator[str]:
    if hasattr(states, "__array__"):  # Iterating over a data frame would give its columns' names.
        states = np.asarray(states).tolist()
    if isinstance(states, str | bytes) or not isinstance(states, Iterable):
        states = [states]
    for position, row in enumerate(states):
        line = row[0] if isinstance(row, list | tuple) and len(row) == 1 else row
        if not isinstance(line, str) or len(line) > limits.LINE_CHARACTERS or "\n" in line.strip():
            raise InputError(f"state {position} is not one line of text: {str(line)[:40]}")
        yield line.strip()
