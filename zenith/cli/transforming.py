"""The command that applies transformations by hand."""

import json
from pathlib import Path
from typing import Annotated

import typer

from zenith.cli.common import (
    FormulaArgument,
    JsonOption,
    TheoryArgument,
    VariablesOption,
    print_lines,
    warn,
)


def transform(
    theory: TheoryArgument,
    formula: FormulaArgument,
    variables: VariablesOption = "",
    transformation: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="The one to apply; may be repeated. By default, all."),
    ] = None,
    partner: Annotated[
        list[str] | None,
        typer.Option(metavar="'[X] FORMULA'", help="A feature to conjoin with; may be repeated."),
    ] = None,
    run: Annotated[
        Path | None,
        typer.Option("--run", metavar="RUN", help="Take a run's active features as partners."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Print what each transformation makes of a formula, or why it does not apply.

    For example: zenith transform othello '[Disc] owns(black, Disc)'
    """
    from zenith.discovery.generate.preview import Preview
    from zenith.gdl.loading import load_theory
    from zenith.play.game import make_game
    from zenith.report.text.preview import preview_data, preview_lines
    from zenith.runs.stored_run import load

    rules = load_theory(theory, warn)
    feature, partners = rules.typed(formula, variables), list(map(rules.typed, partner or ()))
    for entry in load(run).checkpoint.function.features if run else ():
        partners.append(rules.feature(entry.formula, entry.variables))
    bench = Preview(make_game(rules), partners)
    parent, broods = (
        (feature, bench.cost(feature)),
        list(bench.children(feature, transformation or ())),
    )
    if as_json:
        print_lines([json.dumps(preview_data(parent, broods), indent=2)])
    else:
        print_lines(preview_lines(parent, broods))
