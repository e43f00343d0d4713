"""The commands that give a number for each state of a file."""

import gc
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from zenith.api.options import Engine
from zenith.cli.common import (
    FormulaArgument,
    RunArgument,
    TheoryArgument,
    VariablesOption,
    option,
    print_text,
    progress_bar,
    warn,
)

if TYPE_CHECKING:
    from zenith.arrays import Floats, Integers

StatesOption = Annotated[
    Path,
    option("FILE", "One state a line, in the theory's notation (OBF for Othello)."),
]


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
    from zenith.api.states import count_states, load_layout

    _print_values(count_states(load_layout(theory, warn), formula, variables, states, engine, warn))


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
    from zenith.api.states import score_states

    _print_values(score_states(run, states, role, warn))


def _start_lightly() -> None:
    """Spare a new process NumPy's spinning BLAS threads, and collections that find no garbage."""
    if "numpy" not in sys.modules:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.set_threshold(50_000)


def _print_values(chunks: "Iterable[Integers | Floats]") -> None:
    with progress_bar("states") as bar:
        for values in chunks:
            print_text(_as_lines(values))
            bar.advance(len(values))


def _as_lines(values: "Integers | Floats") -> str:
    """Each value to 15 digits. Whole numbers that have no more are quicker written as such."""
    is_short = values.dtype.kind == "i" and -(10**15) < values.min() <= values.max() < 10**15
    return ("%d\n" if is_short else "%.15g\n") * len(values) % tuple(values.tolist())
