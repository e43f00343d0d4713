"""What the commands share: arguments, printing, progress bars and the handling of signals."""

import json
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from zenith.errors import InputError

if TYPE_CHECKING:
    from rich.progress import Progress

    from zenith.api.results import MiningResult, TrainedPlayer

TheoryArgument = Annotated[
    str,
    typer.Argument(
        metavar="THEORY", help="A bundled theory, such as othello, or a Prolog or GDL file."
    ),
]
RunArgument = Annotated[
    Path, typer.Argument(metavar="RUN", help="A folder that `zenith run` wrote.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")]
FormulaArgument = Annotated[
    str,
    typer.Argument(
        metavar="FORMULA",
        help="A Prolog goal over the theory's predicates. It may follow its variables, as printed:"
        " [X,Y] goal.",
    ),
]
VariablesOption = Annotated[
    str,
    typer.Option(
        "--vars", metavar="X,Y", help="The variables to count. With none, the value is 0 or 1."
    ),
]
OutOption = Annotated[
    Path, typer.Option(metavar="RUN", help="The folder to write. It must be new or empty.")
]
MoreGames = Annotated[list[Path] | None, typer.Argument(hidden=True, metavar="")]
"""An option takes one value, so the paths after the first of `--games` arrive as arguments."""
ResumeOption = Annotated[bool, typer.Option("--resume", help="Continue RUN.")]
JobsOption = Annotated[
    int, typer.Option(metavar="N", help="How many cores to use. The result is the same.")
]
ClusterOption = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS",
        help="Give the work to a Dask scheduler, such as tcp://host:8786. The result is the same.",
    ),
]


def note(message: str) -> None:
    print(f"zenith: {message}", file=sys.stderr)


def warn(message: str) -> None:
    note(f"warning: {message}")


def print_lines(lines: Iterable[str]) -> None:
    print_text("".join(f"{line}\n" for line in lines))


def print_json(data: object) -> None:
    print_lines([json.dumps(data, indent=2)])


def print_result(result: "MiningResult | TrainedPlayer", top: int | None, *, as_json: bool) -> None:
    if as_json:
        print_json(result.summary(top))
    else:
        print_lines([result.description(top)])


def print_text(text: str) -> None:
    sys.stdout.write(text)
    sys.stdout.flush()


class Bar:
    """A progress bar on standard error. It shows only on a terminal, and leaves nothing behind."""

    def __init__(self, description: str, total: int | None) -> None:
        self.display = _display() if sys.stderr.isatty() else None
        if self.display:
            self._task = self.display.add_task(description, total=total)

    def advance(self, steps: int) -> None:
        if self.display:
            self.display.advance(self._task, steps)

    def update(self, description: str, done: int, total: int) -> None:
        if self.display:
            self.display.update(
                self._task, description=description, completed=done, total=total or None
            )


def _display() -> "Progress":
    from rich import console, progress

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
    )


@contextmanager
def progress_bar(description: str, total: int | None = None) -> Iterator[Bar]:
    bar = Bar(description, total)
    with bar.display or nullcontext():
        yield bar


def option(metavar: str, help_: str) -> Any:
    return typer.Option(metavar=metavar, help=help_)


def game_paths(games: list[Path] | None, more: list[Path] | None) -> list[Path]:
    if more and not games:
        raise InputError(f"unexpected argument {more[0]}; recorded games follow --games")
    return [*(games or ()), *(more or ())]


@contextmanager
def resumable(out: Path, saved: str) -> Iterator[None]:
    """On Ctrl-C, tell the user how to go on. `saved` is a clause that says what was kept."""
    try:
        yield
    except KeyboardInterrupt:
        advice = f"; {saved}, and --resume goes on" if out.is_dir() else ""
        note(f"the run was interrupted{advice}")
        raise typer.Exit(130) from None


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
