"""The tokeniser for written moves: squares, passes, numbers, results, comments and variations."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, cast

from zenith.othello.board import PASS, SQUARES
from zenith.othello.formats.record import RecordError

REMARK = r"\#(?!\d++(?!\.))|//"
"""What begins a remark. `#12` is an id."""

_SQUARE = r"[a-h][1-8](?!\d)"
_PASS = r"(?:pass(?:e[sd]?(?!\d))?|pa|ps|--)"
_MOVE = rf"(?:{_SQUARE}|{_PASS})"
_SCORE = r"(?:\d++(?:\.\d++|/2)?|½)"
_RESULT = rf"""
    {_SCORE}\ *[-\N{{EN DASH}}\N{{EM DASH}}:/x]\ *{_SCORE} | (?:[bw]?\+|[-±]){_SCORE}
    | \d++\.\d++ | \*
    | (?:[bw]\+(?:resign|time|[rtf])? | drawn? | tie | resign(?:s|ed)? | time\ ?out
      | (?:black|white)(?:\ (?:wins|won|resign(?:s|ed)))?(?=\W*+(?:\d|$)))(?!\w)
"""
# Repeats are possessive or bounded, so that time is linear in the line.
_WORD = re.compile(
    rf"""
    (?P<moves>{_SQUARE}(?:{_MOVE}){{0,200}}+ | {_PASS}(?:{_MOVE}){{0,200}}+)(?![^\W_])
    | (?P<result>{_RESULT})
    | (?P<number>\d{{1,9}}+)(?:\ ?[.…]++ | [):] | (?=[-\s,;|]++{_MOVE}))
    | (?P<score>\d++(?![^\W_]))
    | (?P<remark>(?<!\S)(?:{REMARK}).* | (?<!\S);(?!\s*+{_MOVE})[^;]*+$)
    | (?P<semicolon>;)
    | (?P<opening>[({{])
    | \s++ | \$\d++ | [-,|/:.…!?+=\#'"\[\]>→\N{{EN DASH}}]
    | (?P<junk>[^\s,;]{{1,200}})
    """,
    re.IGNORECASE | re.VERBOSE,
)
_IN_COMMENT = re.compile(r"(?P<opening>\{)|(?P<closing>\})")
_IN_VARIATION = re.compile(r"(?P<opening>[({])|(?P<closing>[)}])|(?P<semicolon>;)")
_ONE_MOVE = re.compile(_MOVE)
_GLUED = re.compile(rf"(?:{_MOVE})*+", re.IGNORECASE)
_CODES = {square: code for code, square in enumerate(SQUARES)}
# A move near enough to the board, a line of stray ones, or a position that moves would start from.
_GAME_START = re.compile(
    rf"[\W\d]*+(?:{_PASS}\W*+)?(?:[a-j]\d|(?:[a-z]\d++\W*+)++$)|(?=[-.*]*+[xo])[-.*xo]{{64}}",
    re.IGNORECASE,
)
_ANY_SQUARE = re.compile(rf"\b{_SQUARE}", re.IGNORECASE)
_TWO_MOVES = re.compile(rf"{_SQUARE}[\W\d]*+{_SQUARE}", re.IGNORECASE)

TokenKind = Literal["moves", "number", "result", "variation", "junk"]


class Token(NamedTuple):
    kind: TokenKind
    text: str


def codes(moves: str) -> bytes:
    """The squares and passes of a word of moves."""
    return bytes([_CODES.get(move, PASS) for move in _ONE_MOVE.findall(moves.lower())])


def is_move(text: str) -> bool:
    return _ONE_MOVE.fullmatch(text.lower()) is not None


def has_square(text: str) -> bool:
    return _ANY_SQUARE.search(text) is not None


def has_run_of_moves(text: str) -> bool:
    return _TWO_MOVES.search(text) is not None


def shows_moves(line: str) -> bool:
    """Whether a line may be a game, however damaged, and so must not be taken for a title."""
    return _GAME_START.match(line) is not None or has_run_of_moves(line)


def split_junk(junk: str) -> tuple[str, str]:
    """A faulty word's sound moves, and the rest, so that a message can number the fault."""
    sound = _GLUED.match(junk)
    end = sound.end() if sound and has_run_of_moves(junk) else 0
    return junk[:end], junk[end:]


class Scanner:
    """Splits lines into tokens. Comments and variations are left out, and may span lines."""

    def __init__(self) -> None:
        self.variations = 0
        self.in_comment = False
        self.opened_on = 0
        self._may_hide_game = False
        """Whether the open comment has a later line with moves, in a game without tags."""

    @property
    def is_open(self) -> bool:
        return self.in_comment or self.variations > 0

    def words(self, text: str, line: int, *, is_pgn: bool = False) -> Iterator[Token]:
        """A line's tokens. A semicolon begins a comment in PGN, and elsewhere may part moves."""
        if self.in_comment and not is_pgn and shows_moves(_IN_COMMENT.split(text, 1)[0]):
            self._may_hide_game = True
        at = 0
        while found := self._pattern.search(text, at):
            at, kind = found.end(), found.lastgroup
            if kind == "remark" or (kind == "semicolon" and is_pgn):
                return
            if kind in ("opening", "closing"):
                self.opened_on = self.opened_on if self.is_open else line
                yield from self._bracket(found[0])
            elif kind == "score":
                yield Token("result", found[0])
            elif kind and kind != "semicolon":
                yield Token(cast(TokenKind, kind), found[kind])

    @property
    def _pattern(self) -> re.Pattern[str]:
        return _IN_COMMENT if self.in_comment else _IN_VARIATION if self.variations else _WORD

    def _bracket(self, bracket: str) -> Iterator[Token]:
        if bracket == "{":
            # Comments do not nest, so a brace inside one is text. But where no tags part the games,
            # a comment left open would swallow them as far as the end of the next comment.
            if self._may_hide_game:
                raise RecordError("this comment's { is never closed", self.opened_on)
            self.in_comment = True
        elif bracket == "}":
            if not self.in_comment:
                yield Token("junk", bracket)
            self.in_comment = self._may_hide_game = False
        else:
            self.variations += 1 if bracket == "(" else -1
            if not self.variations:
                yield Token("variation", bracket)
