"""GGF, the format of the Generic Game Server and of NBoard: `(;GM[Othello]...B[f5//0.01]...;)`."""

import re
from collections.abc import Iterator, Mapping

from zenith.othello.formats.draft import Draft
from zenith.othello.formats.notation import Token, is_move, shows_moves
from zenith.othello.formats.record import OTHER_BOARD, GameRecord, RecordError, record_from_tags

FIRST_GAME = re.compile(r"\(;\s*+[A-Za-z]{1,2}\[")
# A value may hold brackets in pairs, as some players' names do.
_PART = re.compile(
    r"""
    (?P<name>[A-Za-z]++)\[(?P<value>(?:[^][\\]++|\\.|\[[^][]*+\])*+)\]
    | (?P<start>\(;) | (?P<end>;\s*+\)) | (?P<remark>^[ \t]*+(?:\#|//|%)[^\n]*+)
    | (?P<other>\w++\[?|\S)
    """,
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_COLOURS = {"B": 0, "W": 1}
_BOARD = re.compile(r"\s*+(\d*+)(.*)", re.DOTALL)

_Parts = Iterator[tuple[int, re.Match[str]]]


def read_ggf(text: str) -> Iterator[GameRecord]:
    parts = _parts(text)
    for line, part in parts:
        if part["start"]:
            yield _game(parts, line)
        # Counts and titles may stand between games, but the remains of a game may not.
        elif part["name"] or part["end"] or shows_moves(part[0]) or part[0].endswith("["):
            raise RecordError(f"{part[0][:20]!r} is outside any game: is a '(;' missing?", line)


def _parts(text: str) -> _Parts:
    line, counted = 1, 0
    for part in _PART.finditer(text):
        line, counted = line + text.count("\n", counted, part.start()), part.start()
        if not part["remark"]:
            yield line, part


def _game(parts: _Parts, first_line: int) -> GameRecord:
    draft, colours, properties = Draft(), bytearray(), {}
    for line, part in parts:
        name = (part["name"] or "").upper()
        if name in _COLOURS:
            move = "".join(part["value"].partition("/")[0].split())
            if is_move(move):
                draft.add(Token("moves", move), line)
            else:
                draft.refuse(f"{move[:20]!r} is no move", line)
            colours.append(_COLOURS[name])
        elif name:
            properties[name] = part["value"]
        elif part["end"]:
            return draft.record(_record_from_properties(properties), bytes(colours))
        elif part["start"]:
            break
        elif part[0] != ";":
            raise draft.error(f"{part[0][:20]!r} is not a whole property such as B[f5]", line)
    raise draft.error("the game is cut short: it has no closing ';)'", first_line)


def _record_from_properties(properties: Mapping[str, str]) -> GameRecord:
    if properties.get("GM", "").strip().lower() not in ("", "othello", "reversi"):
        return GameRecord(unfit="of something other than Othello")
    size, cells = _BOARD.findall(properties.get("BO", ""))[0]
    if size not in ("", "8"):
        return GameRecord(unfit=OTHER_BOARD)
    return record_from_tags({"variant": properties.get("TY", ""), "fen": cells})
