"""Telling a file's format from its content, since names mislead and a pipe has none."""

import io
import re
from collections.abc import Iterator

from zenith.files import _decoded
from zenith.othello.formats import ggf, pgn
from zenith.othello.formats.layout import layout_of
from zenith.othello.formats.record import Record, RecordError
from zenith.othello.formats.table import read_table
from zenith.othello.formats.wthor import is_wthor, read_wthor

_ARCHIVES = {
    "a zip archive or a spreadsheet: unpack it, or save it as CSV": rb"PK\x03\x04|PK\x05\x06",
    "a spreadsheet or another Office file: save it as CSV": rb"\xd0\xcf\x11\xe0",
    "a gzip archive: unpack it first": rb"\x1f\x8b",
    "a bzip2 archive: unpack it first": rb"BZh\d1AY",
    "an xz archive: unpack it first": rb"\xfd7zXZ",
    "a zstd archive: unpack it first": rb"\x28\xb5\x2f\xfd",
    "a 7z archive: unpack it first": rb"7z\xbc\xaf",
    "a RAR archive: unpack it first": rb"Rar!\x1a",
    "a tar archive: unpack it first": rb"(?s).{257}ustar[ \0]",
}
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")
# Joining files leaves their byte-order marks, and DOS's end marks, in the middle.
_INVISIBLE = re.compile(r"[\ufeff\u200b\x1a]")


class NoGamesError(RecordError):
    """A file is in none of the formats."""


def records_in(data: bytes, suffix: str) -> Iterator[Record]:
    """The games of a file. Its format is decided at once, and the games are read on demand."""
    for cause, mark in _ARCHIVES.items():
        if re.match(mark, data):
            raise NoGamesError(f"it is {cause}")
    if is_wthor(data):
        return read_wthor(data)
    text = _INVISIBLE.sub("", _decoded(io.BufferedReader(io.BytesIO(data))).read())
    is_binary = _CONTROL.search(text) is not None
    if suffix.lower() == ".wtb" and (is_binary or not text):
        return read_wthor(data)
    if is_binary:
        raise NoGamesError("it is neither WTHOR nor text in one encoding")
    return _text_records(text)


def _text_records(text: str) -> Iterator[Record]:
    tag, game = pgn.FIRST_TAG.search(text), ggf.FIRST_GAME.search(text)
    if game and not (tag and tag.start() < game.start()):
        return ggf.read_ggf(text)
    if not tag and (layout := layout_of(text)):
        return read_table(text, layout)
    if tag or pgn.has_games(text):
        return pgn.read_pgn(text)
    raise NoGamesError("it holds no games in WTHOR, PGN, GGF, CSV or as transcripts such as f5d6c3")
