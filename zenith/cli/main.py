"""The `zenith` command."""

import atexit
import gc
import io
import sys
from typing import Annotated, NoReturn

import typer

from zenith import limits
from zenith.cli import (
    compiling,
    inspecting,
    interactive,
    mining,
    playing,
    running,
    states,
    theories,
    training,
)
from zenith.cli.common import note
from zenith.errors import ZenithError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    running.run,
    inspecting.show,
    inspecting.explain,
    inspecting.report,
    theories.transform,
    states.count,
    states.score,
    inspecting.export,
    interactive.play,
    playing.match,
    playing.solve,
    playing.perft,
    mining.mine,
    playing.games,
    theories.new,
    theories.check,
    theories.doctor,
):
    app.command()(command)
app.command("compile")(compiling.compile_)
train = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
train.command()(training.greene)
train.command()(training.hoyle)
app.add_typer(train, name="train", help="Train a player by Greene's method, or by Hoyle's.")


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"zenith {version('zenith-features')}")
        raise typer.Exit


@app.callback()
def _zenith(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Discover readable evaluation features from the rules of a game.

    Start with: zenith run othello --out runs/first
    """


def main() -> None:
    """Run a command. A user's mistake ends in one message and no traceback."""
    sys.setrecursionlimit(limits.PYTHON_FRAMES)
    atexit.register(gc.freeze)  # Collecting garbage on the way out only takes time.
    _prepare_output()
    try:
        app(prog_name="zenith")
    except ZenithError as error:
        _fail(str(error))
    except MemoryError:
        _fail("there is not enough memory")
    except OSError as error:
        # What the output still holds would fail again on the way out.
        sys.stdout = io.StringIO()
        cause = error.strerror or str(error)
        _fail(f"{error.filename}: {cause}" if error.filename else cause)


def _prepare_output() -> None:
    """Make standard output escape any character that the locale cannot write."""
    if sys.stdout is None:
        _fail("standard output is closed")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _fail(message: str) -> NoReturn:
    note(message)
    sys.exit(1)
