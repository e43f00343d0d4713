"""The commands that show what a run found, and why."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from zenith.cli.common import ForceOption, JsonOption, RunArgument, print_lines, print_text
from zenith.cli.mining import show_mined
from zenith.cli.training import show_trained
from zenith.errors import InputError
from zenith.report.text.orders import Order
from zenith.runs.kinds import KINDS, MINING_FILE, PLAYER_FILE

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
    transformation: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only features that it made.")
    ] = None,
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
    from zenith.analysis.summary import find, summary
    from zenith.report.notes import notes_on
    from zenith.report.text import listing
    from zenith.report.text.feature_page import feature_page
    from zenith.report.text.overview import overview
    from zenith.runs.stored_run import load

    order = sort or Order.IMPORTANCE
    query = listing.Query(everything, text, transformation, max_cost, order, reverse, limit)
    is_query = sort is not None or query != listing.Query()
    if (as_csv and as_json) or (feature is not None and is_query):
        raise InputError(
            "give either FEATURE or the options of a list, and one of --csv and --json"
        )
    for file, show_other in {MINING_FILE: show_mined, PLAYER_FILE: show_trained}.items():
        if (run / file).exists():
            if feature is not None or as_csv or query != listing.Query(limit=limit):
                raise InputError(
                    f"{run} holds {KINDS[file]}, so show takes only --limit and --json"
                )
            show_other(run, limit, as_json=as_json)
            return
    loaded = load(run)
    state, name = loaded.checkpoint, None if feature is None else find(loaded.checkpoint, feature)
    entries = listing.chosen(state, query, lambda: notes_on(run, loaded))
    if name is not None:
        entries = [entry for entry in state.features if entry.name == name]
    names = [entry.name for entry in entries]
    if as_json:
        print_lines([json.dumps(summary(loaded, name, entries if is_query else None), indent=2)])
    elif as_csv and name is not None and not entries:
        raise InputError(f"{name} is a table, which has no row of CSV: use --json")
    elif as_csv:
        print_text(listing.as_csv(state, entries, notes_on(run, loaded, names)))
    elif name is not None:
        print_lines(feature_page(loaded, name, notes_on(run, loaded, names, names)))
    else:
        print_lines(listing.listing(state, entries) if is_query else overview(loaded))


def explain(
    run: RunArgument,
    state: Annotated[
        str | None,
        typer.Option(metavar="LINE", help="A state, as in a states file. By default, the start."),
    ] = None,
    moves: Annotated[
        str | None, typer.Option(metavar="LIST", help="Moves to play first, such as 'f5 d6'.")
    ] = None,
    limit: Annotated[int | None, typer.Option(metavar="N", min=1, help="Only the best N.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Rank a position's moves, and split each one's score among the features.

    A move's score is what `zenith score` gives the state after it, for the role that made it.
    """
    from zenith.analysis.explanation import position, ranked_moves
    from zenith.analysis.inspector import Inspector
    from zenith.report.text.ranking import ranking
    from zenith.runs.trained import TrainedModel

    inspector = Inspector(TrainedModel(run))
    reached = position(inspector.game, state, moves)
    ranked = ranked_moves(inspector.trained, reached)[:limit]
    if as_json:
        data = {"state": inspector.notation.write(reached[0]), "moves": list(map(asdict, ranked))}
        print_lines([json.dumps(data, indent=2)])
    else:
        print_lines(ranking(inspector, reached, ranked))


def report(
    run: RunArgument,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help=f"By default, {REPORT_FILE} in RUN.")
    ] = None,
    force: ForceOption = False,
) -> None:
    """Write a run as one HTML page, which needs no network.

    It has the charts, the derivation tree, a table of features, and a game to step through.
    """
    from zenith.report.html import write_report
    from zenith.runs.trained import TrainedModel

    path = out or run / REPORT_FILE
    write_report(TrainedModel(run), path, force=force)
    print_lines([f"Wrote {path}"])
