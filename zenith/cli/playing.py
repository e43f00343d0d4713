"""The commands that play moves: matches, searches and perft."""

import json
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from zenith import limits
from zenith.cli.common import JsonOption, TheoryArgument, note, print_lines, progress_bar, warn
from zenith.cli.states import Engine
from zenith.errors import InputError
from zenith.runs.settings import LARGEST_SEED, require_within

PlayerArgument = Annotated[
    str,
    typer.Argument(
        metavar="PLAYER",
        help="A run folder, RUN@DEPTH, random, mcts[:PLAYOUTS], alphabeta:DEPTH or"
        " perfect[:PERCENT]. For Othello also expert, orfeo, weighted-squares, a League file, or"
        " gtp:COMMAND.",
    ),
]
TimeoutOption = Annotated[
    float, typer.Option(metavar="SECONDS", help="How long a GTP engine may take to answer.")
]


def match(
    theory: TheoryArgument,
    first: PlayerArgument,
    second: PlayerArgument,
    games: Annotated[int, typer.Option(metavar="N", help="How many games. Sides alternate.")] = 100,
    opening: Annotated[
        int,
        typer.Option(
            metavar="N", help="Begin with N random plies, playing each opening from both sides."
        ),
    ] = 0,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same games.")] = 0,
    timeout: TimeoutOption = limits.USUAL_GTP_SECONDS,
    as_json: JsonOption = False,
) -> None:
    """Play a match, and give the first player's score.

    A run plays at one ply, and RUN@DEPTH searches by alpha-beta. A draw is half a point, and the
    interval is at 95%.
    """
    import numpy as np

    from zenith.gdl.loading import load_theory
    from zenith.methods.players import open_player
    from zenith.play.game import make_game
    from zenith.play.match import play_match

    require_within("games", games, 1, limits.GAMES)
    require_within("opening", opening, 0, limits.GAME_PLIES)
    require_within("seed", seed, 0, LARGEST_SEED)
    game = make_game(load_theory(theory, warn))
    with (
        ending_engines(),
        open_player(game, first, note, timeout) as one,
        open_player(game, second, note, timeout) as other,
        progress_bar("games", games) as bar,
    ):

        def report(finished: int, ply: int) -> None:
            bar.update(f"ply {ply + 1}, games", finished, games)

        result = play_match(game, (one, other), games, opening, np.random.default_rng(seed), report)
    if result.distinct <= games / 2:
        warn(f"the same games repeat: {result.distinct} of {games} differ; try --opening")
    if as_json:
        names = ("games", "wins", "draws", "losses", "score", "interval")
        print_lines([json.dumps({name: getattr(result, name) for name in names})])
    else:
        print_lines([f"{first} against {second}: {result}"])


@contextmanager
def ending_engines() -> Iterator[None]:
    """Let a fatal signal unwind the stack as Ctrl-C does, so that engines are ended too."""
    with _unwinding_on(signal.SIGTERM), _unwinding_on(signal.SIGHUP):
        yield


@contextmanager
def _unwinding_on(number: signal.Signals) -> Iterator[None]:
    if signal.getsignal(number) is not signal.SIG_DFL:  # As under nohup.
        yield
        return
    signal.signal(number, lambda *_: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(number, signal.SIG_DFL)


def solve(
    theory: TheoryArgument,
    limit: Annotated[
        int, typer.Option(metavar="N", help="Give up after reaching so many states.")
    ] = 2_000_000,
) -> None:
    """Search for the goal of a problem of one role.

    Prints the moves, one a line. The search is best first, guided by the parts of the goal.
    """
    from zenith.checking.check import checked_game
    from zenith.discovery.generate.goal import goal_parts
    from zenith.engine.evaluator import Evaluator
    from zenith.gdl.loading import load_source
    from zenith.play.search import best_first

    require_within("limit", limit, 1, limits.SEARCHED_STATES)
    game = checked_game(load_source(theory))
    role, *others = game.theory.roles
    if others:
        raise game.theory.fault("solve needs a problem of one role")
    parts = goal_parts(game.theory, game.theory.goal(role))
    with progress_bar("states", limit) as bar:
        moves, seen = best_first(game, Evaluator(game.layout).batch(parts), limit, bar.advance)
    if moves is None:
        reason = "try a higher --limit" if seen >= limit else "there are no others"
        raise game.theory.fault(f"the goal holds in none of {seen:,} states; {reason}")
    print_lines(game.move_names[move] for move in moves)
    note(f"{len(moves)} moves, found among {seen:,} states by {len(parts)} parts of the goal")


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
    from zenith.gdl.loading import load_theory
    from zenith.play import perft as counting
    from zenith.play.game import make_game

    if not 0 <= depth <= limits.PERFT_DEPTH:
        raise InputError(f"DEPTH must be from 0 to {limits.PERFT_DEPTH}, not {depth}")
    game = make_game(load_theory(theory, warn))
    count = counting.perft if engine == Engine.NATIVE else counting.prolog_perft
    for plies in range(min(1, depth), depth + 1):
        with progress_bar(f"depth {plies}") as bar:
            leaves = count(game, plies, bar.advance)
        print_lines([f"depth {plies}: {leaves}"])
