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
    from zenith.discovery.bench import Bench
    from zenith.engine.game import Game
    from zenith.gdl.loading import load_theory
    from zenith.report.broods import brood_data, brood_lines
    from zenith.runs.folder import load

    rules = load_theory(theory, warn)
    feature, partners = rules.typed(formula, variables), list(map(rules.typed, partner or ()))
    for entry in load(run).state.active_features() if run else ():
        partners.append(rules.feature(entry.formula, entry.variables))
    bench = Bench(Game(rules), partners)
    parent, broods = (
        (feature, bench.cost(feature)),
        list(bench.broods(feature, transformation or ())),
    )
    if as_json:
        print_lines([json.dumps(brood_data(parent, broods), indent=2)])
    else:
        print_lines(brood_lines(parent, broods))
