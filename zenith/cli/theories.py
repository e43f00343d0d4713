"""The commands for writing a theory, for trying its transformations, and for mending a set-up."""

from pathlib import Path
from typing import Annotated

import typer

from zenith.cli.common import (
    FormulaArgument,
    JsonOption,
    TheoryArgument,
    VariablesOption,
    option,
    print_json,
    print_lines,
    progress_bar,
    warn,
)
from zenith.errors import TheoryError


def new(
    name: Annotated[
        Path, typer.Argument(metavar="NAME", help="The file to write; .pl is added if need be.")
    ],
    origin: Annotated[
        str | None,
        typer.Option("--from", metavar="THEORY", help="Start from a GDL file or another theory."),
    ] = None,
) -> None:
    """Write a small theory that already runs, to edit into your own."""
    from zenith.api.checking import new_theory

    path = new_theory(name, origin)
    print_lines([f"Wrote {path}. Try: zenith check {path}"])


def check(theory: TheoryArgument) -> None:
    """Look for faults in a theory.

    Prints each fault and warning with its file and line. With no fault, it prints the game's
    symmetries, and each goal that keeps a rule in Prolog rather than C, with a rewrite that would
    compile. The status is 0 only if there is no fault.
    """
    from zenith.api import checking

    try:
        with progress_bar("loading") as bar:
            result = checking.check(
                theory, on_step=bar.update, on_warning=lambda line: print_lines([line])
            )
    except TheoryError as error:
        print_lines([str(error)])
        raise typer.Exit(1) from None
    print_lines([str(result)])


def doctor() -> None:
    """Say which SWI-Prolog, janus and C paths are in use, and how to mend what is broken."""
    from zenith.api.checking import diagnose

    findings = diagnose()
    print_lines(map(str, findings))
    if any(finding.remedy for finding in findings):
        raise typer.Exit(1)


def transform(
    theory: TheoryArgument,
    formula: FormulaArgument,
    variables: VariablesOption = "",
    transformation: Annotated[
        list[str] | None,
        option("NAME", "The one to apply; may be repeated. By default, all."),
    ] = None,
    partner: Annotated[
        list[str] | None,
        option("'[X] FORMULA'", "A feature to conjoin with; may be repeated."),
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
    from zenith.api import transforming

    result = transforming.transform(
        theory,
        formula,
        variables,
        transformations=transformation or (),
        partners=partner or (),
        run=run,
        on_warning=warn,
    )
    if as_json:
        print_json(result.summary())
    else:
        print_lines([str(result)])
