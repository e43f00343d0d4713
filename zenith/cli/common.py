"""What the commands share: arguments, warnings and progress bars."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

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


def note(message: str) -> None:
    print(f"zenith: {message}", file=sys.stderr)


def warn(message: str) -> None:
    note(f"warning: {message}")


def print_lines(lines: Iterable[str]) -> None:
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


class Bar:
    """A progress bar on standard error. It shows only on a terminal, and leaves nothing behind."""

    def __init__(self, description: str, total: int | None) -> None:
        from rich import console, progress

        self.display = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            console=console.Console(stderr=True, soft_wrap=True),
            transient=True,
            redirect_stdout=sys.stdout.isatty(),
            disable=not sys.stderr.isatty(),
        )
        self._task = self.display.add_task(description, total=total)

    def advance(self, steps: int) -> None:
        self.display.advance(self._task, steps)

    def update(self, description: str, done: int, total: int) -> None:
        self.display.update(self._task, description=description, completed=done, total=total)


@contextmanager
def progress_bar(description: str, total: int | None = None) -> Iterator[Bar]:
    bar = Bar(description, total)
    with bar.display:
        yield bar
