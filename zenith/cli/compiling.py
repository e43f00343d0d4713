"""The command that compiles a specification of features."""

from pathlib import Path
from typing import Annotated

import typer

from zenith.cli.common import JsonOption, option, print_json, print_lines, progress_bar, warn
from zenith.errors import InputError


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
        option(
            "FILE", "For each state, print 1 or 0 for each feature, then the decision list's value."
        ),
    ] = None,
    dot: Annotated[
        str | None,
        option("FEATURE", "Print a sentence's graph as Graphviz DOT."),
    ] = None,
    formulas: Annotated[
        bool, typer.Option("--formulas", help="Print the features as Prolog formulas.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Compile quantified sentences into an AND/OR/NOT graph, and count its nodes and layers.

    For example: zenith compile tic_tac_toe
    """
    from zenith.api import compiling

    if (states is not None) + (dot is not None) + formulas > 1:
        raise InputError("choose one of --states, --dot and --formulas")
    if as_json and dot is not None:
        raise InputError("--dot prints DOT, so it cannot go with --json")
    graph = compiling.compile(spec, theory, sentence=dot, on_warning=warn)
    if states is not None:
        with progress_bar("states") as bar:
            for lines in compiling.value_lines(graph, states, as_json=as_json):
                print_lines(lines)
                bar.advance(len(lines))
    elif as_json:
        print_json(compiling.formula_data(graph) if formulas else graph.summary())
    elif formulas:
        print_lines(graph.formulas())
    else:
        print_lines([str(graph) if dot is None else graph.dot()])
