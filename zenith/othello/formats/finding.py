"""Finding the files of games among the paths that a user gives."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from zenith.errors import InputError, Warn
from zenith.othello.formats.detection import records_in
from zenith.othello.formats.record import NoGamesError, RecordError

_GAME_SUFFIXES = (".wtb", ".pgn", ".ggf")
_TEXT_SUFFIXES = (".txt", ".csv", ".tsv")
_NAME_LISTS = (".jou", ".trn")
# These may quote a game, but are not records.
_DOCUMENT = re.compile(r"(?:read_?me|licen[cs]e|copying|changelog)\b.*|.*\.(?:md|rst)", re.I)
_SAMPLE_BYTES = 2**20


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
    """Unlike `rglob`, this follows links, and does not hide a folder that cannot be read."""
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
