"""The command that plays one game at a time: with a person, or with a program by GTP."""

import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from zenith import limits
from zenith.cli.common import TheoryArgument, ending_engines, note, option, print_text, warn
from zenith.cli.playing import PlayerArgument, TimeoutOption
from zenith.errors import InputError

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
        option("PLAYER", "Who gives hints. By default, the opponent."),
    ] = None,
    seed: Annotated[int, option("N", "For a player that draws lots, and a choice of starts.")] = 0,
    timeout: TimeoutOption = limits.USUAL_GTP_SECONDS,
    gtp: Annotated[
        bool, typer.Option("--gtp", help="Serve PLAYER to a program, by GTP. For Othello.")
    ] = False,
) -> None:
    """Play against a player, with hints and undo.

    For example: zenith play othello runs/first
    """
    from zenith.api.interactive import Host

    if gtp and (role or hints):
        raise InputError("--gtp takes neither --role nor --hints: the program says who moves")
    host = Host(theory, seed, timeout, warn, note)
    if gtp:
        with ending_engines(), host.server(player) as server:
            _say(server.answers(_typed()), end="")
    else:
        with ending_engines(), host.game(player, role, hints) as game:
            _converse(game)


def _converse(game: "InteractiveGame") -> None:
    _say(game.begin())
    for line in _typed(game.prompt):
        _say(game.answer(line))
        if game.is_over:
            return
    _say([""])


def _typed(prompt: str = "") -> Iterator[str]:
    """The lines of standard input, whatever bytes they hold. An overlong line is cut short."""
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
