"""The driver that `run`, `mine` and `train` share: it locks, resumes and saves a run folder."""

import fcntl
import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import takewhile, zip_longest
from operator import eq
from pathlib import Path
from typing import Generic, NamedTuple, Protocol, TypeVar

from zenith.errors import RunError, Warn, ZenithError
from zenith.gdl.versions import is_earlier_translation
from zenith.runs.kinds import KINDS, THEORY_FILE
from zenith.theory.inclusion import with_included_files
from zenith.theory.source import Source, is_bundled

_QUOTED_CHARACTERS = 60
_WORK_TO_SAVING = 10
"""The least ratio of the time between two periodic saves to the time that a save takes."""


class _HasTheory(Protocol):
    @property
    def theory(self) -> Source: ...


Stored = TypeVar("Stored", bound=_HasTheory)


class Store(NamedTuple, Generic[Stored]):
    """How one kind of run is kept in its folder."""

    file: str
    load: Callable[[Path], Stored]
    save: Callable[[Path, Stored], None]
    has_progress: Callable[[Stored], bool]


class RunFolder(ExitStack, Generic[Stored]):
    """A context that locks a run folder, from when the run is resumed or is first saved.

    A new run that fails before it has saved any progress leaves no files behind.
    """

    def __init__(self, path: Path, store: Store[Stored], warn: Warn) -> None:
        super().__init__()
        self.path, self._store, self._warn = path, store, warn
        self._is_locked, self._next_save = False, -float("inf")

    def resume(self, source: Source) -> tuple[Stored, Source] | None:
        """The stored run and its theory, or None if a process was killed before its first save."""
        if not os.path.lexists(self.path):
            raise RunError(
                f"{self.path}: not a run: there is no such folder; leave out --resume to begin one"
            )
        if self.path.is_dir() and not _has_files(self.path):
            self._warn(f"{self.path} is empty, so the run begins now, with the settings given here")
            return None
        self.enter_context(locked(self.path))
        self._is_locked, stored = True, self._store.load(self.path)
        return stored, resumed_theory(source, stored.theory, self.path, self._warn)

    def save(self, stored: Stored) -> None:
        if not self._is_locked:
            self.enter_context(self._locked_new())
            self._is_locked = True
        self._store.save(self.path, stored)

    def save_periodically(self, stored: Stored, seconds: float) -> None:
        """Save at the first call, and then at intervals of `seconds` or more."""
        if (start := time.monotonic()) >= self._next_save:
            self.save(stored)
            self._next_save = start + max(seconds, _WORK_TO_SAVING * (time.monotonic() - start))

    @contextmanager
    def _locked_new(self) -> Iterator[None]:
        path, store = self.path, self._store
        made = list(takewhile(lambda each: not os.path.lexists(each), [path, *path.parents]))
        with locked(path):
            require_unused(path)
            try:
                yield
            except ZenithError:
                if not ((path / store.file).exists() and store.has_progress(store.load(path))):
                    _remove([path / THEORY_FILE, path / store.file], made)
                raise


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


def require_unused(folder: Path) -> None:
    if any(os.path.lexists(folder / run_file) for run_file in KINDS):
        raise RunError(
            f"{folder} already holds a run: continue it with --resume, or choose another --out"
        )
    if _has_files(folder):
        raise RunError(f"{folder} already has files in it: choose another --out")


def resumed_theory(given: Source, own: Source, folder: Path, warn: Warn) -> Source:
    """The theory that a resumed run uses. The given theory must match the run's own.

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
    """An excerpt of a line, around its first difference from another line."""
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
