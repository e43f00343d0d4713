"""The command that compiles a specification of features."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from zenith.cli.common import JsonOption, print_lines, warn
from zenith.cli.states import for_each_chunk
from zenith.errors import InputError

if TYPE_CHECKING:
    from zenith.arrays import Bitboards
    from zenith.engine.states.layout import Layout
    from zenith.methods.compilation.compiler import Compiled


def compile_(
    spec: Annotated[
        str,
        typer.Argument(metavar="SPEC", help="A specification file, or tic_tac_toe or qubic."),
    ],
    theory: Annotated[
        str | None,
        typer.Option(
            "--theory",
            metavar="THEORY",
            help="Whose states the primitives read. By default, the bundled one of SPEC's name.",
        ),
    ] = None,
    states: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="For each state, print 1 or 0 for each feature, then the decision list's value.",
        ),
    ] = None,
    dot: Annotated[
        str | None,
        typer.Option(metavar="FEATURE", help="Print a sentence's graph as Graphviz DOT."),
    ] = None,
    formulas: Annotated[
        bool, typer.Option("--formulas", help="Print the features as Prolog formulas.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Compile quantified sentences into an AND/OR/NOT graph, and count its nodes and layers.

    For example: zenith compile tic_tac_toe
    """
    from zenith.methods.compilation import views
    from zenith.methods.compilation.compiler import compile_specification
    from zenith.methods.compilation.reading import read
    from zenith.methods.compilation.source import find_specification
    from zenith.methods.compilation.ties import Tie

    if (states is not None) + (dot is not None) + formulas > 1:
        raise InputError("choose one of --states, --dot and --formulas")
    if as_json and dot is not None:
        raise InputError("--dot prints DOT, so it cannot go with --json")
    compiled = compile_specification(read(find_specification(spec), only=dot))
    for name in compiled.unsatisfiable():
        warn(f"{name} can never hold: no values meet its constraints and the Sets' orders")
    if states is not None:
        _print_values(compiled, _layout(spec, theory), states, as_json=as_json)
    elif formulas:
        _print_formulas(compiled, _layout(spec, theory), as_json=as_json)
    else:
        if theory is not None:
            Tie(compiled, _layout(spec, theory).theory)  # It refuses what the theory lacks.
        view = views.dot if dot is not None else views.as_json if as_json else views.tables
        print_lines(view(compiled))


def _layout(spec: str, theory: str | None) -> "Layout":
    from zenith.engine.states.layout import Layout
    from zenith.gdl.loading import load_theory
    from zenith.methods.compilation.source import namesake

    if (name := theory or namesake(Path(spec).stem)) is None:
        raise InputError(f"say which game {spec} is about, as with --theory tic_tac_toe")
    return Layout(load_theory(name, warn))


def _print_values(compiled: "Compiled", layout: "Layout", states: Path, *, as_json: bool) -> None:
    from zenith.methods.compilation.evaluation import GraphEvaluator

    evaluator = GraphEvaluator(compiled, layout)

    def print_chunk(chunk: "Bitboards") -> None:
        for lines in evaluator.lines(chunk, as_json=as_json):
            print_lines(lines)

    for_each_chunk(layout, states, print_chunk)


def _print_formulas(compiled: "Compiled", layout: "Layout", *, as_json: bool) -> None:
    from zenith.logic.printing import write
    from zenith.methods.compilation.lifting import lifted

    features = lifted(compiled, layout, warn)
    data = [{"formula": write(f), "variables": list(map(write, listed))} for f, listed in features]
    print_lines([json.dumps(data, indent=2)] if as_json else map(str, features))
