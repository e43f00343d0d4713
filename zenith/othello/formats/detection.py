"""Finding files of games, and telling each format by content, as a pipe has no name to go by."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

from zenith.errors import InputError, Warn
from zenith.files import decode
from zenith.othello.formats import ggf, pgn
from zenith.othello.formats.record import GameRecord, NoGamesError, RecordError
from zenith.othello.formats.table import infer_schema, read_table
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
_GAME_SUFFIXES = (".wtb", ".pgn", ".ggf")
_TEXT_SUFFIXES = (".txt", ".csv", ".tsv")
_NAME_LISTS = (".jou", ".trn")
# These may quote a game, but are not records.
_DOCUMENT = re.compile(r"(?:read_?me|licen[cs]e|copying|changelog)\b.*|.*\.(?:md|rst)", re.I)
_SAMPLE_BYTES = 2**20


def records_in(data: bytes, suffix: str) -> Iterator[GameRecord]:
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


def _text_records(text: str) -> Iterator[GameRecord]:
    tag, game = pgn.FIRST_TAG.search(text), ggf.FIRST_GAME.search(text)
    if game and not (tag and tag.start() < game.start()):
        return ggf.read_ggf(text)
    if not tag and (schema := infer_schema(text)):
        return read_table(text, schema)
    return pgn.read_pgn(text)


def record_files(paths: Sequence[Path], warn: Warn = lambda message: None) -> list[Path]:
    """The given files, and the game files anywhere within the given folders."""
    files = []
    for path in paths:
        try:
            if path.is_dir():
                files += _game_files(path, warn)
            elif path.suffix.lower() not in _NAME_LISTS:
                files.append(path)
        except OSError as error:
            raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None
    if paths and not files:
        raise InputError(f"{paths[0]}: it lists players or tournaments; games are in *.wtb files")
    return files


def _game_files(folder: Path, warn: Warn) -> list[Path]:
    files = []
    for file in sorted(_visible_files(folder)):
        if file.suffix.lower() in _NAME_LISTS or _DOCUMENT.fullmatch(file.name):
            continue
        if objection := _objection(file):
            warn(f"{file}: passed over, as {objection}")
        else:
            files.append(file)
    if not files:
        raise InputError(f"{folder}: this folder holds no files of games")
    return files


def _visible_files(top: Path) -> Iterator[Path]:
    """The files under a folder. Unlike `rglob`, it follows links and reports unreadable folders."""
    folders, seen = [top], set()
    while folders:
        folder = folders.pop()
        if folder.resolve() in seen:
            continue
        seen.add(folder.resolve())
        visible = [path for path in sorted(folder.iterdir()) if not path.name.startswith(".")]
        folders += filter(Path.is_dir, visible)
        yield from (path for path in visible if not path.is_dir())


def _objection(file: Path) -> str:
    """Why a file that was not asked for by name is not to be read."""
    if not file.is_file():
        return "it is not an ordinary file"
    with file.open("rb") as stream:
        sample = stream.read(_SAMPLE_BYTES)
    if sample and file.suffix.lower() in _GAME_SUFFIXES:
        return ""
    try:
        records_in(sample, "")
    except RecordError as error:
        # A fault in what may well be a file of games is reported when that is read.
        is_likely = file.suffix.lower() in _TEXT_SUFFIXES and not isinstance(error, NoGamesError)
        return "" if is_likely else str(error)
    return ""
