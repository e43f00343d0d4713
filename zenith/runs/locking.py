"""Having a run's folder to oneself, whether to begin a run in it or to go on with one."""

import fcntl
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile, zip_longest
from operator import eq
from pathlib import Path

from zenith.errors import RunError, Warn, ZenithError
from zenith.gdl.versions import is_earlier_translation
from zenith.runs.kinds import KINDS, THEORY_FILE
from zenith.theory.inclusion import with_included_files
from zenith.theory.source import Source, is_bundled

_QUOTED_CHARACTERS = 60


def has_begun(folder: Path, warn: Warn) -> bool:
    """Whether there is anything to resume. A process may be killed before its first write."""
    if not os.path.lexists(folder):
        raise RunError(
            f"{folder}: not a run: there is no such folder; leave out --resume to begin one"
        )
    if folder.is_dir() and not _has_files(folder):
        warn(f"{folder} is empty, so the run begins now, with the settings given here")
        return False
    return True


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make the folder if need be, and keep other processes from writing a run to it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder, os.O_RDONLY)
    except OSError as error:
        raise RunError(f"{folder}: cannot be a run folder: {error.strerror}") from None
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise RunError(f"{folder}: another process is working on this run") from None
        yield
    finally:
        os.close(descriptor)


@contextmanager
def begun(folder: Path, run_file: str, has_progress: Callable[[], bool]) -> Iterator[None]:
    """Claim a folder for a new run. One that fails before it makes progress leaves nothing."""
    made = list(takewhile(lambda each: not os.path.lexists(each), [folder, *folder.parents]))
    with locked(folder):
        require_unused(folder)
        try:
            yield
        except ZenithError:
            if not ((folder / run_file).exists() and has_progress()):
                _remove([folder / THEORY_FILE, folder / run_file], made)
            raise


def require_unused(folder: Path) -> None:
    if any(os.path.lexists(folder / run_file) for run_file in KINDS):
        raise RunError(
            f"{folder} already holds a run: continue it with --resume, or choose another --out"
        )
    if _has_files(folder):
        raise RunError(f"{folder} already has files in it: choose another --out")


def resumed_theory(given: Source, own: Source, folder: Path, warn: Warn) -> Source:
    """The theory to go on with, if the one given is the run's own.

    A run keeps to its own copy, even of a bundled theory that a later release has changed.
    """
    if given.text == own.text:
        return own
    if given.label == own.label and is_bundled(given):
        warn(f"the bundled {given.label} differs from the run's, so the run goes on with its own")
        return own
    if is_earlier_translation(own, given):
        warn(f"{given.label} is now translated differently, so the run goes on with its own theory")
        return own
    # Release 1 stored only the main file of a theory that has several.
    with suppress(ZenithError):
        if given.text == with_included_files(own, Path(given.label)).text:
            return given
    pairs = enumerate(zip_longest(given.text.split("\n"), own.text.split("\n")), 1)
    number, (new, old) = next(pair for pair in pairs if len(set(pair[1])) > 1)
    where = given.place(number).replace(f"{given.label}:", "line ", 1)
    raise RunError(
        f"cannot resume with {given.label}: it differs from the run's theory at {where},"
        f" with {_quoted(new, old)} in place of {_quoted(old, new)};"
        f" the run's is kept as {folder / THEORY_FILE}"
    )


def _quoted(line: str | None, other: str | None) -> str:
    """As much of a line as shows how it differs."""
    if line is None:
        return "the end of the file"
    alike = sum(takewhile(bool, map(eq, line, other or "")))
    start = max(0, alike - _QUOTED_CHARACTERS // 2)
    end = start + _QUOTED_CHARACTERS
    return f"`{'...' * (start > 0)}{line[start:end]}{'...' * (end < len(line))}`"


def _has_files(folder: Path) -> bool:
    return any(file.suffix != ".partial" for file in folder.glob("*"))


def _remove(files: list[Path], folders: list[Path]) -> None:
    with suppress(OSError):
        for file in files:
            file.unlink(missing_ok=True)
        for folder in folders:
            folder.rmdir()
