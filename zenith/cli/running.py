"""The command that makes a run."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from zenith import limits
from zenith.cli.common import (
    TheoryArgument,
    print_lines,
    progress_bar,
    warn,
)
from zenith.cli.long_work import (
    ClusterOption,
    JobsOption,
    MoreGames,
    OutOption,
    game_paths,
    resumable,
)
from zenith.runs.settings import LearnerName, Preset, require_within

_Number = int | None


def run(
    theory: TheoryArgument,
    out: OutOption,
    more_games: MoreGames = None,
    seed: Annotated[
        _Number, typer.Option(metavar="N", help="The same seed gives the same run. [default: 0]")
    ] = None,
    cycles: Annotated[
        _Number,
        typer.Option(metavar="N", help="How many cycles to run. [default: 8; strong 6; paper 10]"),
    ] = None,
    budget: Annotated[
        _Number,
        typer.Option(
            metavar="N",
            help="The most that the active features may cost a state: compiled operations"
            " [default: 3000, or 5000 for strong], or for the paper preset Prolog inferences"
            " [default: 7500].",
        ),
    ] = None,
    instances: Annotated[
        _Number,
        typer.Option(
            metavar="N",
            help="How many instances to select features on. Fewer are quicker, and more are surer."
            " [default: 54000, or 108000 for strong and 3000 for paper]",
        ),
    ] = None,
    preset: Annotated[
        Preset | None,
        typer.Option(
            help="default learns from self-play or --games; strong learns for longer, and adds"
            " tables; paper is Fawcett's experiment."
        ),
    ] = None,
    learner: Annotated[
        LearnerName | None, typer.Option(help="The paper preset's model. [default: linear]")
    ] = None,
    games: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="PATH...",
            help="Learn from recorded games: WTHOR, PGN, GGF, CSV or transcripts, or folders.",
        ),
    ] = None,
    features: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="Extra candidates: a file of formulas, a specification, or a folder that"
            " `zenith mine` wrote. It may be repeated.",
        ),
    ] = None,
    jobs: JobsOption = 1,
    cluster: ClusterOption = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Continue RUN from its last cycle.")
    ] = False,
) -> None:
    """Discover features, and learn a model of them.

    Prints a line for each cycle, then the active features. The run is saved after every cycle.
    """
    from zenith.gdl.loading import load_source
    from zenith.methods.offering import offered
    from zenith.report.notes import keep_notes
    from zenith.report.text.overview import cycle_line, feature_table
    from zenith.runs.running import discover

    require_within("jobs", jobs, 1, limits.JOBS)
    given = {
        "seed": seed,
        "cycles": cycles,
        "budget": budget,
        "instances": instances,
        "preset": preset,
        "learner": learner,
        "games": game_paths(games, more_games),
    }
    asked = {name: value for name, value in given.items() if value is not None}
    with resumable(out, "its finished cycles are"), progress_bar("loading") as bar:
        finished = discover(
            load_source(theory),
            out,
            asked,
            resume=resume,
            jobs=jobs,
            cluster=cluster,
            on_step=bar.update,
            on_cycle=lambda cycle: print_lines([cycle_line(cycle)]),
            on_warning=warn,
            features=partial(offered, features, warn) if features else None,
            appraise=keep_notes,
        )
    print_lines(["", *feature_table(finished)])
