"""The command that plays one game at a time: with a person, or with a program by GTP."""

import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, nullcontext, suppress
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from zenith import limits
from zenith.cli.common import TheoryArgument, note, print_text, warn
from zenith.cli.playing import PlayerArgument, TimeoutOption, ending_engines
from zenith.errors import InputError
from zenith.runs.settings import LARGEST_SEED, require_within

if TYPE_CHECKING:
    from zenith.report.text.interactive import InteractiveGame


def play(
    theory: TheoryArgument,
    player: PlayerArgument,
    role: Annotated[
        str | None, typer.Option("--role", metavar="ROLE", help="Yours. By default, the first.")
    ] = None,
    hints: Annotated[
        str | None,
        typer.Option(metavar="PLAYER", help="Who gives hints. By default, the opponent."),
    ] = None,
    seed: Annotated[
        int, typer.Option(metavar="N", help="For a player that draws lots, and a choice of starts.")
    ] = 0,
    timeout: TimeoutOption = limits.USUAL_GTP_SECONDS,
    gtp: Annotated[
        bool, typer.Option("--gtp", help="Serve PLAYER to a program, by GTP. For Othello.")
    ] = False,
) -> None:
    """Play against a player, with hints and undo.

    For example: zenith play othello runs/first
    """
    import numpy as np

    from zenith.gdl.loading import load_theory
    from zenith.methods.players import open_player
    from zenith.othello.gtp_server import Server
    from zenith.play.game import make_game
    from zenith.play.line import Line
    from zenith.report.text.hints import open_adviser
    from zenith.report.text.interactive import InteractiveGame

    require_within("seed", seed, 0, LARGEST_SEED)
    if gtp and (role or hints):
        raise InputError("--gtp takes neither --role nor --hints: the program says who moves")
    game, rng = make_game(load_theory(theory, warn)), np.random.default_rng(seed)
    own = 0 if role is None else game.theory.role_number(role)
    opener = partial(open_player, game, warn=note, timeout=timeout)
    with ending_engines(), ExitStack() as stack:
        opponent = stack.enter_context(opener(player))
        if gtp:
            _say(Server(game, opponent, rng).answers(_typed()), end="")
            return
        helper = hints or ("mcts:" if player.lower().rstrip(":") == "random" else player)
        # Opening the opponent again would start a second engine, or solve the game twice.
        source = (lambda _: nullcontext(opponent)) if helper == player else opener
        advise = stack.enter_context(open_adviser(game, helper, source))
        _converse(InteractiveGame(Line(game, game.starts(1, rng)), own, opponent, advise, rng))


def _converse(sitting: "InteractiveGame") -> None:
    _say(sitting.begin())
    for line in _typed(sitting.prompt):
        _say(sitting.answer(line))
        if sitting.is_over:
            return
    _say([""])


def _typed(prompt: str = "") -> Iterator[str]:
    """The lines of standard input, whatever bytes they hold. An overlong one is cut short."""
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")
    if prompt and sys.stdin and sys.stdin.isatty():
        with suppress(ImportError):
            import readline  # noqa: F401 - it gives `input` a history, and the arrow keys
        with suppress(EOFError):
            while True:
                yield input(prompt)
        return
    print_text(prompt)
    while sys.stdin and (line := sys.stdin.readline(limits.LINE_CHARACTERS)):
        rest = line
        while rest and not rest.endswith("\n"):
            rest = sys.stdin.readline(limits.LINE_CHARACTERS)
        print_text("\n" * bool(prompt))
        yield line.lstrip("\ufeff")
        print_text(prompt)


def _say(lines: Iterable[str], end: str = "\n") -> None:
    for line in lines:
        print_text(line + end)
