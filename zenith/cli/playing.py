"""The commands that play moves: matches, searches, perft and the replay of recorded games."""

import json
from pathlib import Path
from typing import Annotated

import typer

from zenith import limits
from zenith.api.options import USUAL_SOLVE_STATES, Engine
from zenith.cli.common import (
    JsonOption,
    TheoryArgument,
    ending_engines,
    note,
    option,
    print_lines,
    progress_bar,
    warn,
)

PlayerArgument = Annotated[
    str,
    typer.Argument(
        metavar="PLAYER",
        help="A run folder, RUN@DEPTH, random, mcts[:PLAYOUTS], alphabeta:DEPTH or"
        " perfect[:PERCENT]. For Othello also expert, orfeo, weighted-squares, a League file, or"
        " gtp:COMMAND.",
    ),
]
TimeoutOption = Annotated[float, option("SECONDS", "How long a GTP engine may take to answer.")]


def match(
    theory: TheoryArgument,
    first: PlayerArgument,
    second: PlayerArgument,
    games: Annotated[int, option("N", "How many games. Sides alternate.")] = 100,
    opening: Annotated[
        int,
        option("N", "Begin with N random plies, playing each opening from both sides."),
    ] = 0,
    seed: Annotated[int, option("N", "The same seed gives the same games.")] = 0,
    timeout: TimeoutOption = limits.USUAL_GTP_SECONDS,
    as_json: JsonOption = False,
) -> None:
    """Play a match, and give the first player's score.

    A run plays at one ply, and RUN@DEPTH searches by alpha-beta. A draw is half a point, and the
    interval is at 95%.
    """
    from zenith.api import playing

    with ending_engines(), progress_bar("games", games) as bar:
        result = playing.match(
            theory,
            first,
            second,
            games=games,
            opening=opening,
            seed=seed,
            timeout=timeout,
            on_step=bar.update,
            on_warning=warn,
            on_note=note,
        )
    if as_json:
        names = ("games", "wins", "draws", "losses", "score", "interval")
        print_lines([json.dumps({name: getattr(result, name) for name in names})])
    else:
        print_lines([f"{first} against {second}: {result}"])


def solve(
    theory: TheoryArgument,
    limit: Annotated[
        int, option("N", "Give up after reaching so many states.")
    ] = USUAL_SOLVE_STATES,
) -> None:
    """Search for the goal of a problem of one role.

    Prints the moves, one a line. The search is best first, guided by the parts of the goal.
    """
    from zenith.api import playing

    with progress_bar("states", limit) as bar:
        found = playing.solve(theory, limit=limit, on_step=bar.update, on_warning=warn)
    print_lines(found.moves)
    search = f"{found.states:,} states by {found.goal_parts} parts of the goal"
    note(f"{len(found.moves)} moves, found among {search}")


def perft(
    theory: TheoryArgument,
    depth: Annotated[int, typer.Argument(metavar="DEPTH", help="How many plies.")],
    engine: Annotated[
        Engine, typer.Option(help="The compiled game, or the theory's own clauses.")
    ] = Engine.NATIVE,
) -> None:
    """Count the positions at each depth, to test the rules.

    A pass is a ply, and a finished game is one leaf.
    """
    from zenith.api import playing

    def tell(plies: int, leaves: int) -> None:
        if plies or not depth:
            print_lines([f"depth {plies}: {leaves}"])

    with progress_bar("loading") as bar:
        playing.perft(
            theory, depth, engine=engine, on_depth=tell, on_step=bar.update, on_warning=warn
        )


def games(
    theory: TheoryArgument,
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="PATH...", help="WTHOR, PGN, GGF, CSV or transcript files, or folders."
        ),
    ],
) -> None:
    """Print recorded games, one a line.

    Each is replayed under the rules, and printed without its passes: f5d6c3...
    Games of other boards, starts or goals are counted on standard error.
    """
    from zenith.api.interactive import replay

    with progress_bar("files") as bar:
        for lines in replay(theory, paths, bar.update, warn):
            print_lines(lines)
