"""Telling a file's format from its content, since names mislead and a pipe has none."""

import re
from collections.abc import Iterator
from itertools import chain

from zenith.files import decode
from zenith.othello.formats import ggf, pgn
from zenith.othello.formats.layout import layout_of
from zenith.othello.formats.record import NoGamesError, Record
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
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))
# Japanese records are often typed in full-width letters.
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}


def records_in(data: bytes, suffix: str) -> Iterator[Record]:
    """The games of a file. Only WTHOR can say that it has none."""
    for cause, mark in _ARCHIVES.items():
        if re.match(mark, data):
            raise NoGamesError(f"it is {cause}")
    text = None if is_wthor(data) else _text(data)
    if not text and (is_wthor(data) or suffix.lower() == ".wtb"):
        return read_wthor(data)
    if text is None:
        raise NoGamesError("it is not WTHOR, and has control characters that text should not")
    records = _text_records(text)
    if (first := next(records, None)) is None:
        raise NoGamesError("it holds no games in WTHOR, PGN, GGF, CSV or lines such as f5d6c3")
    return chain([first], records)


def _text(data: bytes) -> str | None:
    text = decode(data)
    return None if _CONTROL.search(text) else text.translate(_INVISIBLE | _FULL_WIDTH)


def _text_records(text: str) -> Iterator[Record]:
    tag, game = pgn.FIRST_TAG.search(text), ggf.FIRST_GAME.search(text)
    if game and not (tag and tag.start() < game.start()):
        return ggf.read_ggf(text)
    if not tag and (layout := layout_of(text)):
        return read_table(text, layout)
    return pgn.read_pgn(text)
