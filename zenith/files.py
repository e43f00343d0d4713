"""Reading text in any common encoding, and writing files atomically."""

import codecs
import io
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from zenith import limits
from zenith.errors import InputError

COMMENTS = ("%", "#", ";")
_BLOCK_CHARACTERS = 2**19

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Read bytes that are not UTF-8 in the Western code page, a superset of Latin-1's letters."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("zenith-western", _as_windows_1252)


def _decoded(stream: io.BufferedReader) -> io.TextIOWrapper:
    head = stream.peek(256)[:256]
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), "utf-8")
    if encoding == "utf-8" and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    errors = "zenith-western" if encoding.startswith("utf-8") else "replace"
    return io.TextIOWrapper(stream, encoding, errors)


@contextmanager
def _opened(path: Path) -> Iterator[io.BufferedReader]:
    try:
        with path.open("rb") as stream:
            yield stream
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_bytes(path: Path, limit: int) -> bytes:
    """The whole of a file of at most `limit` bytes."""
    with _opened(path) as stream:
        data = stream.read(limit + 1)
    if len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit // 2**20} MB")
    return data


def read_text(path: Path, limit: int) -> str:
    """The whole of a text file, whatever its encoding and line ends."""
    return decode(read_bytes(path, limit))


def decode(data: bytes) -> str:
    return _decoded(io.BufferedReader(io.BytesIO(data))).read()


def read_blocks(path: Path) -> Iterator[tuple[int, str]]:
    """A text file in blocks of whole lines, each after the number of its first.

    It is streamed, whatever its encoding and line ends.
    """
    number, limit = 1, limits.LINE_CHARACTERS
    with _opened(path) as stream:
        text = _decoded(stream)
        while block := text.read(_BLOCK_CHARACTERS):
            block += text.readline(limit)
            if (start := _overlong(block, limit)) is not None:
                number += block.count("\n", 0, start)
                raise InputError(f"{path}:{number}: longer than the limit of {limit:,} characters")
            yield number, block
            number += block.count("\n")


def _overlong(text: str, limit: int) -> int | None:
    """Where the first line begins that has, with its newline, `limit` characters or more."""
    start = 0
    while start + limit <= len(text):
        if (end := text.rfind("\n", start, start + limit - 1)) < 0:
            return start
        start = end + 1
    return None


def read_lines(path: Path) -> Iterator[tuple[int, str]]:
    """A text file's lines with their numbers, streamed, whatever its encoding and line ends."""
    for number, block in read_blocks(path):
        yield from enumerate(io.StringIO(block), number)


def content_lines(path: Path) -> Iterator[tuple[int, str]]:
    """A text file's lines, trimmed and numbered, without blank lines and comments."""
    for number, line in read_lines(path):
        if (text := line.strip().lstrip("\ufeff")) and not text.startswith(COMMENTS):
            yield number, text


def write_atomically(path: Path, text: str) -> None:
    """Replace a file so that a crash leaves either the old text or the new."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("w", encoding="utf-8", newline="\n") as stream:
            stream.write(text)
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_output(path: Path, text: Callable[[], str], *, force: bool) -> None:
    """Write a file that a user named. One that is in the way is refused before the work is done."""
    if os.path.lexists(path):
        if path.is_symlink() or not path.is_file():
            raise InputError(f"{path} is not a regular file: name one")
        if not force:
            raise InputError(
                f"{path} already exists: choose another name, or replace it with --force"
            )
    made = text()
    try:
        write_atomically(path, made)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
