"""The commands under `zenith train`: Greene's Othello player, and Hoyle."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from zenith.api.options import GreeneTeacher, Start
from zenith.cli.common import (
    MoreGames,
    OutOption,
    ResumeOption,
    TheoryArgument,
    ending_engines,
    game_paths,
    option,
    print_lines,
    progress_bar,
    resumable,
    warn,
)
from zenith.errors import InputError


def greene(
    out: OutOption,
    more_records: MoreGames = None,
    games: Annotated[
        int | None,
        option("N", "How many to play in all. --resume may raise it. [default: 10000]"),
    ] = None,
    burst: Annotated[
        int | None, option("N", "Test and report after every N games. [default: 2000]")
    ] = None,
    teacher: Annotated[
        GreeneTeacher | None, typer.Option(help="Whom to play: itself, or by rote. [default: copy]")
    ] = None,
    start: Annotated[
        Start | None,
        typer.Option(help="The first WinMeasures. [default: zero, or recorded with --records]"),
    ] = None,
    records: Annotated[
        list[Path] | None, option("PATH...", "Files or folders of recorded games to start from.")
    ] = None,
    lookahead: Annotated[
        int | None, option("8|10", "How many last moves to search exactly. [default: 8]")
    ] = None,
    corner_front_end: Annotated[
        bool | None,
        typer.Option(help="Take corners and give none away, before any heuristic. [default: off]"),
    ] = None,
    seed: Annotated[
        int | None, option("N", "The same seed gives the same player. [default: 0]")
    ] = None,
    resume: ResumeOption = False,
) -> None:
    """Learn which of 46,875 Othello heuristics win, by playing.

    Prints a line after each learning burst, and then the best and worst heuristics as rules.
    """
    if more_records and not records:
        raise InputError(
            f"unexpected argument {more_records[0]}: the game is always Othello,"
            " and recorded games follow --records"
        )
    given = {
        "games": games,
        "burst": burst,
        "teacher": teacher,
        "start": start,
        "records": game_paths(records, more_records),
        "lookahead": lookahead,
        "corner_front_end": corner_front_end,
        "seed": seed,
    }
    _train("greene", "othello", out, "games", resume=resume, **given)


def hoyle(
    theory: TheoryArgument,
    out: OutOption,
    contests: Annotated[
        int | None, option("N", "How many in all, 200 by default. It may be raised on --resume.")
    ] = None,
    expert: Annotated[
        list[str] | None,
        option(
            "PLAYER",
            "The opponent, as for `zenith match`. If it is repeated, they take turns. By default"
            " perfect, or alphabeta:DEPTH where the game is too large.",
        ),
    ] = None,
    patterns: Annotated[
        bool | None,
        typer.Option(
            "--patterns/--no-patterns",
            help="Learn patterns and spatial Advisors, as it does by default.",
            show_default=False,
        ),
    ] = None,
    min_weight: Annotated[
        float | None,
        option("W", "In play, only Advisors of this weight vote. It may be changed on --resume."),
    ] = None,
    seed: Annotated[int | None, option("N", "The same seed gives the same player.")] = None,
    resume: ResumeOption = False,
) -> None:
    """Train Epstein's Hoyle against an expert, at a board game of two roles.

    For example: zenith train hoyle lose_tic_tac_toe --out runs/hoyle
    """
    given = {
        "contests": contests,
        "expert": expert,
        "patterns": patterns,
        "min_weight": min_weight,
        "seed": seed,
    }
    with ending_engines():
        _train("hoyle", theory, out, "contests", resume=resume, **given)


def _train(
    method: Literal["greene", "hoyle"], theory: str, out: Path, unit: str, **options: Any
) -> None:
    from zenith.api.training import train

    with resumable(out, "all but its last seconds are saved"), progress_bar(unit) as bar:
        options.update(on_step=bar.update, on_report=lambda line: print_lines([line]))
        player = train(method, theory, out, on_warning=warn, **options)
    print_lines(["", str(player)])
