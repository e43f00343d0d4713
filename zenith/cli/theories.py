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
    origin: Annotated[
        str | None,
        typer.Option("--from", metavar="THEORY", help="Start from a GDL file or another theory."),
    ] = None,
) -> None:
    """Write a small theory that already runs, to edit into your own."""
    from zenith.theory.source import template, write_theory

    if origin is None:
        text = template()
    else:
        from zenith.gdl.loading import load_source

        text = load_source(origin).text
    path = write_theory(name, text)
    print_lines([f"Wrote {path}. Try: zenith check {path}"])


def check(theory: TheoryArgument) -> None:
    """Look for faults in a theory.

    Prints each fault and warning with its file and line. With no fault, it prints the game's
    symmetries and the predicates that will run in Prolog rather than C. The status is 0 only if
    there is no fault.
    """
    from zenith.checking.check import checked_game, left_to_prolog
    from zenith.gdl.loading import load_source
    from zenith.play.symmetry import find_symmetries

    try:
        game = checked_game(load_source(theory), _print_warning)
    except TheoryError as error:
        print_lines([str(error)])
        raise typer.Exit(1) from None
    place = game.theory.prolog.place
    notes = [f"{place(line)}: note: {text}" for line, text in left_to_prolog(game)]
    print_lines([f"{place(0)}: {find_symmetries(game)}"])
    print_lines([*notes, f"{place(0)}: no faults{'' if notes else ', and all of it runs in C'}"])


def _print_warning(place: str, cause: str) -> None:
    print_lines([f"{place}: warning: {cause}"])


def doctor() -> None:
    """Say which SWI-Prolog, janus and C paths are in use, and how to mend what is broken."""
    from zenith.report.diagnosis import diagnose

    findings = diagnose()
    print_lines(map(str, findings))
    if any(finding.remedy for finding in findings):
        raise typer.Exit(1)
