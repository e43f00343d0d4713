"""The command that mines patterns."""

from pathlib import Path
from typing import Annotated

import typer

from zenith.cli.common import (
    ClusterOption,
    JobsOption,
    JsonOption,
    MoreGames,
    OutOption,
    ResumeOption,
    TheoryArgument,
    ending_engines,
    game_paths,
    note,
    option,
    print_result,
    progress_bar,
    resumable,
    warn,
)


def mine(
    theory: TheoryArgument,
    out: OutOption,
    more_games: MoreGames = None,
    games: Annotated[
        list[Path] | None,
        option("PATH...", "Recorded games: a line of moves each, or Othello's own formats."),
    ] = None,
    states: Annotated[
        list[Path] | None,
        option("FILE", "States, each followed by win, loss or draw for the first role."),
    ] = None,
    test: Annotated[
        Path | None, option("FILE", "Labelled states to test on. By default a fifth is held out.")
    ] = None,
    self_play: Annotated[
        int | None, option("N", "Play so many games. [default: 20000, if no file is given]")
    ] = None,
    player: Annotated[
        str | None, option("NAME", "Who plays them, as in a match. [default: random]")
    ] = None,
    where: Annotated[
        str | None, option("FORMULA", "Take from games only positions in which it holds.")
    ] = None,
    exact: Annotated[
        bool | None, typer.Option(help="Label those by search to the end, not by the result.")
    ] = None,
    positions: Annotated[
        int | None, option("N", "The most positions to train on. [default: 200000]")
    ] = None,
    support: Annotated[
        str | None,
        option(
            "N|N%",
            "The fewest positions that a pattern must appear in."
            " [default: 3%, or more if that would take long]",
        ),
    ] = None,
    gain: Annotated[
        float | None, option("BITS", "The least information gain of a pattern. [default: 0]")
    ] = None,
    purity: Annotated[
        float | None,
        option("SHARE", "The least share of a pattern's positions with one label. [default: 0]"),
    ] = None,
    cut_off: Annotated[
        float | None,
        option("BITS", "CMIM stops when no pattern adds more than this. [default: 0.001]"),
    ] = None,
    screen: Annotated[
        bool | None,
        typer.Option(help="Drop patterns in which an item adds no more than that. [default: on]"),
    ] = None,
    plain: Annotated[
        bool | None, typer.Option(help="Keep all patterns for one CMIM, rather than divide them.")
    ] = None,
    set_size: Annotated[
        int | None, option("N", "How many patterns each divided set has. [default: 2000]")
    ] = None,
    patterns: Annotated[int | None, option("N", "The most to select. [default: 10000]")] = None,
    seed: Annotated[
        int | None, option("N", "The same seed gives the same run. [default: 0]")
    ] = None,
    top: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Print only the first N patterns.")
    ] = None,
    jobs: JobsOption = 1,
    cluster: ClusterOption = None,
    resume: ResumeOption = False,
    as_json: JsonOption = False,
) -> None:
    """Mine patterns that tell won positions from lost ones.

    Finds the frequent closed patterns by LCM, selects among them by CMIM, and tests Naive Bayes on
    them. Prints each as a formula and a diagram.
    """
    from zenith.api import mining

    with ending_engines(), resumable(out, "its progress is saved"), progress_bar("loading") as bar:
        result = mining.mine(
            theory,
            out,
            games=game_paths(games, more_games),
            states=states,
            test=test,
            self_play=self_play,
            player=player,
            where=where,
            exact=exact,
            positions=positions,
            support=support,
            gain=gain,
            purity=purity,
            cut_off=cut_off,
            screen=screen,
            plain=plain,
            set_size=set_size,
            patterns=patterns,
            seed=seed,
            jobs=jobs,
            cluster=cluster,
            resume=resume,
            on_step=bar.update,
            on_warning=warn,
        )
    print_result(result, top, as_json=as_json)
    if result.accuracy is None:
        note("no accuracy is given, since no position is left to test on")
