"""Finding a specification's text, and saying where in it a fault lies."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from zenith import limits
from zenith.errors import InputError
from zenith.files import read_text
from zenith.theory.source import Source, bundled, find_source

SUFFIX = ".spec"
_STATEMENT = re.compile(r"(?:^|;|\*/)[^\S\n]*(?:define|sentence|primitive)\s*:", re.I | re.M)


class LineError(InputError):
    """A fault at a line of a specification. Line 0 stands for the whole file."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


class LimitError(LineError):
    """A specification asks for more work than the limits allow."""


@contextmanager
def located(label: str) -> Iterator[None]:
    """Put the name of the file and the line before the cause of a fault."""
    try:
        yield
    except LineError as error:
        place = f"{label}:{error.line}" if error.line else label
        raise InputError(f"{place}: {error}") from None


def is_specification(text: str) -> bool:
    """Whether a text is meant as a specification, faulty or not."""
    return _STATEMENT.search(text) is not None


def find_specification(name: str | Path) -> Source:
    """A file, or the specification that comes with a bundled theory."""
    path = Path(name)
    if not path.is_file() and (theory := namesake(name)) and theory in _bundled():
        file = _bundled()[theory]
        return Source(file.name, read_text(file, limits.SPECIFICATION_BYTES))
    if not path.exists():
        names = ", ".join(_bundled())
        raise InputError(f"{name}: no such file, nor a bundled specification (those are: {names})")
    return Source(str(path), read_text(path, limits.SPECIFICATION_BYTES))


def namesake(name: str | Path) -> str | None:
    """The bundled theory that has this name, which may end in `.spec`."""
    try:
        label = find_source(str(name).removesuffix(SUFFIX)).label
    except InputError:
        return None
    return next((theory for theory, file in bundled().items() if file.name == label), None)


def _bundled() -> dict[str, Path]:
    beside = {name: file.with_suffix(SUFFIX) for name, file in bundled().items()}
    return {name: file for name, file in beside.items() if file.is_file()}
