"""The command that discovers features."""

from pathlib import Path
from typing import Annotated

import typer

from zenith.api.options import LearnerName, Preset
from zenith.cli.common import (
    ClusterOption,
    JobsOption,
    MoreGames,
    OutOption,
    TheoryArgument,
    game_paths,
    option,
    print_lines,
    progress_bar,
    resumable,
    warn,
)


def run(
    theory: TheoryArgument,
    out: OutOption,
    more_games: MoreGames = None,
    seed: Annotated[
        int | None, option("N", "The same seed gives the same run. [default: 0]")
    ] = None,
    cycles: Annotated[
        int | None,
        option("N", "How many cycles to run. [default: 8; strong 6; paper 10]"),
    ] = None,
    budget: Annotated[
        int | None,
        option(
            "N",
            "The most that the active features may cost a state: compiled operations"
            " [default: 3000, or 5000 for strong], or for the paper preset Prolog inferences"
            " [default: 7500].",
        ),
    ] = None,
    instances: Annotated[
        int | None,
        option(
            "N",
            "How many instances to select features on. Fewer are quicker, and more are surer."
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
        option(
            "PATH...", "Learn from recorded games: WTHOR, PGN, GGF, CSV or transcripts, or folders."
        ),
    ] = None,
    features: Annotated[
        list[Path] | None,
        option(
            "FILE",
            "Extra candidates: a file of formulas, a specification, or a folder that"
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
    from zenith.api.discovering import discover
    from zenith.report.text.overview import cycle_line

    with resumable(out, "its finished cycles are saved"), progress_bar("loading") as bar:
        finished = discover(
            theory,
            out,
            preset=preset,
            seed=seed,
            cycles=cycles,
            budget=budget,
            instances=instances,
            learner=learner,
            games=game_paths(games, more_games),
            features=features,
            jobs=jobs,
            cluster=cluster,
            resume=resume,
            on_cycle=lambda cycle: print_lines([cycle_line(cycle)]),
            on_step=bar.update,
            on_warning=warn,
        )
    print_lines(["", str(finished)])
