"""The commands for writing a theory, and for mending a set-up."""

from pathlib import Path
from typing import Annotated

import typer

from zenith.cli.common import TheoryArgument, print_lines
from zenith.errors import TheoryError


def new(
    name: Annotated[
        Path, typer.Argument(metavar="NAME", help="The file to write; .pl is added if need be.")
    ],
) -> None:
    """Write a small theory that already runs, to edit into your own."""
    from zenith.theory.source import write_template

    path = write_template(name)
    print_lines([f"Wrote {path}. Try: zenith check {path}"])


def check(theory: TheoryArgument) -> None:
    """Look for faults in a theory.

    Prints each with its file and line, and the predicates that will run in Prolog rather than C.
    The status is 0 only if there is no fault.
    """
    from zenith.checking.check import checked_game, left_to_prolog
    from zenith.theory.source import find_source

    source = find_source(theory)
    try:
        game = checked_game(source)
    except TheoryError as error:
        print_lines([str(error)])
        raise typer.Exit(1) from None
    place = game.theory.prolog.place
    notes = [f"{place(line)}: note: {text}" for line, text in left_to_prolog(game)]
    print_lines(
        [*notes, f"{source.label}: no faults{'' if notes else ', and all of it runs in C'}"]
    )


def doctor() -> None:
    """Say which SWI-Prolog, janus and C paths are in use, and how to mend what is broken."""
    from zenith.report.diagnosis import diagnose

    findings = diagnose()
    print_lines(map(str, findings))
    if any(finding.remedy for finding in findings):
        raise typer.Exit(1)
