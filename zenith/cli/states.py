"""The commands that give a number for each state of a file."""

import gc
import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from zenith.cli.common import (
    FormulaArgument,
    RunArgument,
    TheoryArgument,
    VariablesOption,
    print_text,
    progress_bar,
    warn,
)
from zenith.errors import CompileError

if TYPE_CHECKING:
    from collections.abc import Callable

    from zenith.arrays import Bitboards, Floats, Integers
    from zenith.engine.states.layout import Layout

StatesOption = Annotated[
    Path,
    typer.Option(
        metavar="FILE", help="One state a line, in the theory's notation (OBF for Othello)."
    ),
]


class Engine(StrEnum):
    NATIVE = "native"
    PROLOG = "prolog"


def count(
    theory: TheoryArgument,
    formula: FormulaArgument,
    states: StatesOption,
    variables: VariablesOption = "",
    engine: Annotated[
        Engine | None, typer.Option(help="By default, C if the formula compiles and Prolog if not.")
    ] = None,
) -> None:
    """Count a formula's distinct bindings in each state.

    For example: zenith count othello 'legal_move(black, S)' --vars S --states boards.obf
    """
    _start_lightly()
    from zenith.engine.evaluator import native_counter, prolog_counter
    from zenith.engine.states.layout import Layout
    from zenith.gdl.loading import load_theory

    layout = Layout(load_theory(theory, warn))
    feature = layout.theory.typed(formula, variables)
    counter, obstacle = prolog_counter(layout, feature), None
    try:
        counter = counter if engine == Engine.PROLOG else native_counter(layout, feature)
    except CompileError as error:
        obstacle = f"cannot compile the formula: {error}"
    if obstacle and engine == Engine.NATIVE:
        raise CompileError(f"{obstacle}; try --engine prolog")
    _print_values(layout, states, counter)
    if obstacle:
        warn(f"counted in Prolog: {obstacle}")


def score(
    run: RunArgument,
    states: StatesOption,
    role: Annotated[
        str | None,
        typer.Option(
            "--role", metavar="ROLE", help="Whose score. By default, the role that is not to move."
        ),
    ] = None,
) -> None:
    """Print a run's weighted sum for each state.

    Higher is better for the role, which is taken to have just moved.
    """
    _start_lightly()
    from zenith.runs.trained import TrainedModel

    model = TrainedModel(run)
    _print_values(model.game.layout, states, model.scorer(role))


def _start_lightly() -> None:
    """Spare a new process NumPy's spinning BLAS threads, and collections that find no garbage."""
    if "numpy" not in sys.modules:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.set_threshold(50_000)


def _print_values(
    layout: "Layout", states: Path, values: "Callable[[Bitboards], Integers | Floats]"
) -> None:
    for_each_chunk(layout, states, lambda chunk: print_text(_as_lines(values(chunk))))


def for_each_chunk(layout: "Layout", states: Path, act: "Callable[[Bitboards], None]") -> None:
    """Stream a states file, with a progress bar, and a warning if it is empty."""
    from zenith.engine.states.notation import Notation

    is_empty = True
    with progress_bar("states") as bar:
        for chunk in Notation(layout).read(states):
            act(chunk)
            bar.advance(len(chunk))
            is_empty = False
    if is_empty:
        warn(f"{states} holds no states")


def _as_lines(values: "Integers | Floats") -> str:
    """Each value to 15 digits. Whole numbers that have no more are quicker written as such."""
    is_short = values.dtype.kind == "i" and -(10**15) < values.min() <= values.max() < 10**15
    return ("%d\n" if is_short else "%.15g\n") * len(values) % tuple(values.tolist())
