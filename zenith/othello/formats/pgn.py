"""PGN, and plain transcripts, which are read as PGN without tags.

A game with tags runs to its result or the next tags. One without them ends with its line, unless
its move numbers go on.
"""

import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, takewhile

from zenith.othello.formats.draft import Draft
from zenith.othello.formats.notation import (
    REMARK,
    Scanner,
    Token,
    codes,
    has_run_of_moves,
    has_square,
    shows_moves,
)
from zenith.othello.formats.record import GameRecord, RecordError

_TAG = re.compile(r"""\[ *+([A-Za-z]{2}\w*+)[ \t]*+["“'](.{0,999}?)["”'] *+\][ \t]*+""")
FIRST_TAG = re.compile(rf"^[ \t]*+{_TAG.pattern}", re.MULTILINE)
_REMARK = re.compile(f"{REMARK}|%|;")
_LABEL = re.compile(r"(?!\d+:)[^:{(]{1,80}+:(?=\s*+(?:1\W++)?[a-h][1-8])", re.IGNORECASE)
_HEADING = re.compile(r"(?!pass|draw|black|white|resign)[^\W\d]{3}|[-=*_]{3,}+$", re.IGNORECASE)
_JOIN = re.compile(r'(?=\[Event ")')
"""Where one file was appended to another that lacked its last line end."""
_NUMERIC = re.compile(r"(?:[1-8]{2}[ \t,;]*+){8,}+$")
_TURN = 2
"""The most moves under one number."""
_LOOKAHEAD = 8


def read_pgn(text: str) -> Iterator[GameRecord]:
    reader = _Reader()
    for line, content in enumerate(io.StringIO(text), 1):
        if not _REMARK.match(content.lstrip()) or reader.is_inside_brackets:
            for part in _JOIN.split(content):
                yield from reader.read(part.strip(), line)
    yield from reader.finish()


class _Reader:
    def __init__(self) -> None:
        self._draft, self._scanner = Draft(), Scanner()

    @property
    def is_inside_brackets(self) -> bool:
        return self._scanner.is_open

    def read(self, text: str, line: int) -> Iterator[GameRecord]:
        """The games that end on or before a line."""
        if _NUMERIC.match(text) and not self.is_inside_brackets:
            raise RecordError("moves written as numbers are not read: write 56 as f5", line)
        at = 0
        while tag := _TAG.match(text, at):
            yield from self._add_tag(tag[1].lower(), tag[2])
            at = tag.end()
        if self.is_inside_brackets:
            yield from self._add(self._words(text, line), line)
        elif moves := self._movetext(text[at:]):
            yield from self._add_line(moves, line)
        if self._scanner.variations and not self._may_go_on:
            self._draft.close(self._scanner)

    def finish(self) -> Iterator[GameRecord]:
        self._draft.close(self._scanner)
        yield from self._next_game()

    @property
    def _may_go_on(self) -> bool:
        draft = self._draft
        is_numbered = draft.number > 0 and draft.since_number <= _TURN
        return not draft.has_ended and (bool(draft.tags) or is_numbered)

    def _next_game(self) -> Iterator[GameRecord]:
        if self._draft.is_begun:
            yield self._draft.record()
        self._draft = Draft()

    def _add_tag(self, name: str, value: str) -> Iterator[GameRecord]:
        draft = self._draft
        # A game without moves ends where its tags begin again.
        is_again = name in draft.tags and name in (next(iter(draft.tags)), "event", "black")
        if draft.squares or draft.has_ended or is_again or not draft.tags:
            yield from self.finish()
        self._draft.tags[name] = value

    def _movetext(self, text: str) -> str:
        """A line without its label, or nothing if it is a remark or a title."""
        if _REMARK.match(text):
            return ""
        # In the middle of a game, even one square may be a move.
        has_moves = has_square if self._may_go_on else has_run_of_moves
        if (label := _LABEL.match(text)) and not has_moves(label[0]):
            return text[label.end() :]
        is_heading = _HEADING.match(text) and not has_moves(text)
        is_wanted = text.startswith("{") or (self._may_go_on and not is_heading)
        return text if is_wanted or shows_moves(text) else ""

    def _words(self, text: str, line: int) -> Iterator[Token]:
        return self._scanner.words(text, line, is_pgn=bool(self._draft.tags))

    def _add_line(self, text: str, line: int) -> Iterator[GameRecord]:
        words = self._words(text, line)
        first = list(islice(words, _LOOKAHEAD))
        if first and not self._is_continued_by(first):
            yield from self._next_game()
        yield from self._add(chain(first, words), line)

    def _is_continued_by(self, words: Sequence[Token]) -> bool:
        if not self._may_go_on or self._draft.tags:
            return self._may_go_on
        # A list of games is numbered too, but has more than a turn under each number.
        numbers = [at for at, word in enumerate(words) if word.kind == "number"]
        turns = [_turn(words[at + 1 :]) for at in numbers]
        return max([self._draft.since_number + _turn(words), *turns]) <= _TURN

    def _add(self, words: Iterator[Token], line: int) -> Iterator[GameRecord]:
        for word in words:
            draft = self._draft
            is_past_first_turn = draft.has_ended or len(draft.squares) > 1
            if word == ("number", "1") and is_past_first_turn:
                yield from self._next_game()
            self._draft.add(word, line)


def _turn(words: Sequence[Token]) -> int:
    """How many moves come before the next number."""
    turn = takewhile(lambda word: word.kind != "number", words)
    return sum(len(codes(word.text)) for word in turn if word.kind == "moves")
