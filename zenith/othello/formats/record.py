"""A game as its file gives it, before the rules have been consulted."""

from collections.abc import Sequence
from typing import NamedTuple

from zenith.errors import InputError

LONGEST_RECORD = 128
"""Moves and passes. No game has so many, even with passes written after its end."""


class Record(NamedTuple):
    squares: bytes = b""
    """The moves, with `PASS` where a pass is written."""
    lines: Sequence[int] = ()
    """The line of each move, in a text file."""
    colours: bytes = b""
    """Who made each move, if the format says."""
    unfit: str = ""
    """Why the game is to be passed over."""
    doubt: str = ""
    """Why it is to be passed over, rather than refused, should it not replay."""


class RecordError(InputError):
    """A fault in a file of games. Whoever catches it adds the file's name and the game's number."""

    def __init__(self, cause: str, line: int = 0, move: int = 0) -> None:
        super().__init__(cause)
        self.line, self.move = line, move

    def located(self, file: object, game: int) -> InputError:
        line = f":{self.line}" if self.line else ""
        move = f" game {game}, move {self.move}:" if self.move else ""
        return InputError(f"{file}{line}:{move} {self}")


class NoGamesError(RecordError):
    """A file is in none of the formats."""
