"""What a game's tags say about its board, its start and its goal."""

import re
from collections.abc import Mapping

from zenith.othello.formats.record import Record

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


def judged(tags: Mapping[str, str]) -> Record:
    """A game with these tags, whose names are in lower case, and as yet no moves."""
    kinds = [
        tags[name].strip().lower() for name in ("variant", "size", "boardsize") if name in tags
    ]
    if any(map(_ANTI.search, kinds)):
        return Record(unfit=OTHER_GOAL)
    if position := tags.get("fen", "").strip():
        return _started_from(position)
    # A label alone proves nothing: the moves decide.
    if any(map(_OTHER_SIZE.match, kinds)):
        return Record(doubt=OTHER_BOARD)
    return Record(doubt="" if all(map(_USUAL.fullmatch, kinds)) else OTHER_VARIANT)


def _started_from(position: str) -> Record:
    cells = "".join(position.translate(_CELLS).lower().split())
    if _STANDARD.match(cells):
        return Record()
    # Programs differ on the colours' letters and the rows' order; the first move tells.
    return Record(doubt=OTHER_START) if _CROSS.match(cells) else Record(unfit=OTHER_START)
