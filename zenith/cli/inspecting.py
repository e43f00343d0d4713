"""The commands that read a run: they show it, explain its moves, and write it as other files."""

import sys
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from zenith.cli.common import (
    ForceOption,
    JsonOption,
    RunArgument,
    note,
    option,
    print_json,
    print_lines,
    print_result,
    print_text,
)
from zenith.errors import InputError
from zenith.report.text.orders import Order

REPORT_FILE = "report.html"


def show(
    run: RunArgument,
    feature: Annotated[
        str | None,
        typer.Argument(metavar="[FEATURE]", help="A feature's name, such as f12, or a table's."),
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="List inactive features too.")] = False,
    text: Annotated[
        str, typer.Option("--filter", metavar="TEXT", help="Only formulas that contain TEXT.")
    ] = "",
    transformation: Annotated[str | None, option("NAME", "Only features that it made.")] = None,
    max_cost: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Only features that cost no more.")
    ] = None,
    sort: Annotated[
        Order | None, typer.Option(case_sensitive=False, help="The order. [default: importance]")
    ] = None,
    reverse: Annotated[bool, typer.Option("--reverse", help="Reverse the order.")] = False,
    limit: Annotated[int | None, typer.Option(metavar="N", min=0, help="Only the first N.")] = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV, with readings.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Show a run, list its features, or tell all about one.

    With FEATURE: its formula, reading, weights, cost and worth, an example, and its derivation.
    """
    from zenith.api.showing import KINDS, RunListing, result_file
    from zenith.report.text import listing
    from zenith.report.text.feature_page import feature_page
    from zenith.report.text.overview import overview

    order = sort or Order.IMPORTANCE
    query = listing.Query(everything, text, transformation, max_cost, order, reverse, limit)
    is_query = sort is not None or query != listing.Query()
    if (as_csv and as_json) or (feature is not None and is_query):
        raise InputError(
            "give either FEATURE or the options of a list, and one of --csv and --json"
        )
    if file := result_file(run):
        if feature is not None or as_csv or query != listing.Query(limit=limit):
            raise InputError(f"{run} holds {KINDS[file]}, so show takes only --limit and --json")
        _show_result(run, file, limit, as_json=as_json)
        return
    shown = RunListing(run, feature, query)
    checkpoint, name, records = shown.run.checkpoint, shown.name, shown.records
    if as_json:
        print_json(shown.summary(is_query=is_query))
    elif as_csv and name is not None and not records:
        raise InputError(f"{name} is a table, which has no row of CSV: use --json")
    elif as_csv:
        print_text(listing.as_csv(checkpoint, records, shown.notes(with_examples=False)))
    elif name is not None:
        print_lines(feature_page(shown.run, name, shown.notes(with_examples=True)))
    else:
        print_lines(listing.listing(checkpoint, records) if is_query else overview(shown.run))


def _show_result(folder: Path, file: str, top: int | None, *, as_json: bool) -> None:
    from zenith.api.results import load_result

    if result := load_result(folder, file):
        print_result(result, top, as_json=as_json)
    else:
        note(f"{folder}: its mining is unfinished; end it with --resume")
        print_lines(["null"] * as_json)


def explain(
    run: RunArgument,
    state: Annotated[
        str | None,
        option("LINE", "A state, as in a states file. By default, the start."),
    ] = None,
    moves: Annotated[str | None, option("LIST", "Moves to play first, such as 'f5 d6'.")] = None,
    limit: Annotated[int | None, typer.Option(metavar="N", min=1, help="Only the best N.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Rank a position's moves, and split each one's score among the features.

    A move's score is what `zenith score` gives the state after it, for the role that made it.
    """
    from zenith.api.run import explain_position, load_run
    from zenith.report.text.moves import ranking

    analysis, reached, ranked = explain_position(load_run(run), moves, state)
    if as_json:
        line = analysis.notation.write(reached[0])
        print_json({"state": line, "moves": list(map(asdict, ranked[:limit]))})
    else:
        print_lines(ranking(analysis, reached, ranked[:limit]))


def report(
    run: RunArgument,
    out: Annotated[Path | None, option("FILE", f"By default, {REPORT_FILE} in RUN.")] = None,
    force: ForceOption = False,
) -> None:
    """Write a run as one HTML page, which needs no network.

    It has the charts, the derivation tree, a table of features, and a game to step through.
    """
    from zenith.api.run import load_run

    print_lines([f"Wrote {load_run(run).report(out or run / REPORT_FILE, force=force)}"])


class Language(StrEnum):
    C = "c"
    PROLOG = "prolog"


def export(
    run: RunArgument,
    to: Annotated[Language, typer.Option(case_sensitive=False, help="The file's language.")],
    out: Annotated[Path | None, option("FILE", "By default, standard output.")] = None,
    force: ForceOption = False,
) -> None:
    """Write a run's model as one C or Prolog file.

    The file needs nothing of Zenith, gives the numbers of `zenith score`, and begins with a comment
    on how to use it. For example: zenith export runs/first --to c --out evaluation.c
    """
    from zenith.api.run import load_run

    if out is None or out == Path("-"):
        # A source file is UTF-8, whatever the locale.
        sys.stdout.buffer.write(load_run(run).source(to).encode())
        sys.stdout.buffer.flush()
    else:
        load_run(run).export(out, to, force=force)
