"""Building a game's record from tokens, with faults deferred until its tags are known."""

from collections.abc import Mapping

from zenith.othello.board import PASS
from zenith.othello.formats.notation import Scanner, Token, codes, split_junk
from zenith.othello.formats.record import LONGEST_RECORD, GameRecord, RecordError, record_from_tags

_QUOTED_CHARACTERS = 20


class Draft:
    def __init__(self, tags: Mapping[str, str] | None = None) -> None:
        self.tags = dict(tags or {})
        self.squares = bytearray()
        self.number = 0
        """The last move number, or 0."""
        self.since_number = 0
        """How many moves have followed the last move number."""
        self.has_ended = False
        self._has_variation = False
        self._lines: list[int] = []
        self._fault: RecordError | None = None

    @property
    def is_begun(self) -> bool:
        return bool(self.tags or self.squares or self._has_variation or self._fault)

    def add(self, word: Token, line: int) -> None:
        if word.kind == "moves":
            self._add_moves(word.text, line)
        elif word.kind == "number":
            self._add_number(int(word.text), line)
        elif word.kind == "result":
            # Before the moves of a game without tags, a number is the game's own.
            self.has_ended = bool(self.squares or self.tags)
        elif word.kind == "variation":
            self._has_variation = True
        else:
            sound, rest = split_junk(word.text)
            self._add_moves(sound, line)
            self.refuse(f"{rest[:_QUOTED_CHARACTERS]!r} is no move", line)

    def close(self, scanner: Scanner) -> None:
        """Insist that no comment or variation is open. This fault is never excused."""
        if scanner.is_open:
            what = "comment's {" if scanner.in_comment else "variation's ("
            raise self.error(f"this {what} is never closed", scanner.opened_on)

    def refuse(self, cause: str, line: int) -> None:
        """Note a fault, which `record` raises unless the tags excuse it."""
        self._fault = self._fault or self.error(cause, line)

    def record(self, blank: GameRecord | None = None, colours: bytes = b"") -> GameRecord:
        """The finished game. `blank` is a record without moves that overrides the tags'."""
        blank = blank or record_from_tags(self.tags)
        if blank.unfit or (self._fault and blank.doubt):
            return GameRecord(unfit=blank.unfit or blank.doubt)
        if self._fault:
            raise self._fault
        return GameRecord(bytes(self.squares), self._lines, colours, doubt=blank.doubt)

    def error(self, cause: str, line: int) -> RecordError:
        return RecordError(cause, line, len(self.squares) - self.squares.count(PASS) + 1)

    def _add_moves(self, text: str, line: int) -> None:
        moves = codes(text)
        if moves and self.has_ended:
            self.refuse("a move follows the result", line)
        elif len(self.squares) + len(moves) > LONGEST_RECORD:
            self.refuse("more moves follow than a game can have: give each game a line", line)
        else:
            self.squares += moves
            self._lines += [line] * len(moves)
            self.since_number += len(moves)

    def _add_number(self, number: int, line: int) -> None:
        # People number moves singly or in pairs, counting passes or not.
        plies = len(self.squares)
        discs = plies - self.squares.count(PASS)
        expected = (self.number, self.number + 1, plies + 1, plies // 2 + 1, discs + 1)
        if plies and number not in expected:
            self.refuse(f"the move number {number} is out of order", line)
        self.number, self.since_number = number, 0


def draft_of(text: str, line: int, tags: Mapping[str, str] | None = None) -> Draft:
    """The game that is the whole of a text."""
    draft, scanner = Draft(), Scanner()
    for part in text.splitlines():
        for word in scanner.words(part, line):
            draft.add(word, line)
    if scanner.is_open:
        draft.refuse("a bracket is never closed", line)
    draft.tags.update(tags or {})
    return draft
