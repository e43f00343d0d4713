"""A game as its file gives it, and what its tags say about its board, start and goal."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from zenith.errors import InputError

LONGEST_RECORD = 128
"""The most moves and passes in a record. No game has so many, even with passes after its end."""
OTHER_BOARD = "on another board"
OTHER_START = "from another start position"
OTHER_GOAL = "of anti-Othello"
OTHER_VARIANT = "of another variant"

_ANTI = re.compile(r"anti|mis[eè]re|\b(?:revers(?:e|ed)|losing|losers?)\b|^s?\d[bwkrs\d]*+a")
_USUAL = re.compile(r"(?:othello|reversi|standard|normal|classic|xot|s?8(?: ?x ?8)?[bwks]*|\W)*+")
_OTHER_SIZE = re.compile(r"s?(?!8(?!\d))\d")
# In the manner of chess, digits count empty squares and P differs from p.
_CELLS = str.maketrans(
    {"*": "x", "P": "w", ".": "-", "/": "", **{str(n): "-" * n for n in range(1, 9)}}
)
_STANDARD = re.compile(r"-{27}(?:ox-{6}xo|wb-{6}bw)-{27}(?![ow])")
_CROSS = re.compile(r"-{27}(\w)(?!\1)(\w)-{6}\2\1-{27}")


class GameRecord(NamedTuple):
    squares: bytes = b""
    """The moves, with `PASS` where a pass is written."""
    lines: Sequence[int] = ()
    """The line of each move, in a text file."""
    colours: bytes = b""
    """Who made each move, if the format says."""
    unfit: str = ""
    """Why the game is to be passed over."""
    doubt: str = ""
    """Why the game is to be passed over, rather than refused, if it does not replay."""


class RecordError(InputError):
    """A fault in a file of games. `located` adds the file's name and the game's number."""

    def __init__(self, cause: str, line: int = 0, move: int = 0) -> None:
        super().__init__(cause)
        self.line, self.move = line, move

    def located(self, file: object, game: int) -> InputError:
        line = f":{self.line}" if self.line else ""
        move = f" game {game}, move {self.move}:" if self.move else ""
        return InputError(f"{file}{line}:{move} {self}")


class NoGamesError(RecordError):
    """A file is in none of the formats."""


def record_from_tags(tags: Mapping[str, str]) -> GameRecord:
    """A game with these tags, whose names are in lower case, and as yet no moves."""
    kinds = [
        tags[name].strip().lower() for name in ("variant", "size", "boardsize") if name in tags
    ]
    if any(map(_ANTI.search, kinds)):
        return GameRecord(unfit=OTHER_GOAL)
    if position := tags.get("fen", "").strip():
        return _started_from(position)
    # A label alone proves nothing: the moves decide.
    if any(map(_OTHER_SIZE.match, kinds)):
        return GameRecord(doubt=OTHER_BOARD)
    return GameRecord(doubt="" if all(map(_USUAL.fullmatch, kinds)) else OTHER_VARIANT)


def _started_from(position: str) -> GameRecord:
    cells = "".join(position.translate(_CELLS).lower().split())
    if _STANDARD.match(cells):
        return GameRecord()
    # Programs differ on the colours' letters and the rows' order; the first move tells.
    return GameRecord(doubt=OTHER_START) if _CROSS.match(cells) else GameRecord(unfit=OTHER_START)
