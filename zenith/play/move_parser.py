"""Parsing moves as people write them, and files of games with a game's moves on each line.

A move is a name or a term, in any letter case, and moves may be spaced or run together.
"""

import re
from collections import defaultdict
from functools import lru_cache
from itertools import compress, islice, pairwise
from pathlib import Path

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Integers
from zenith.engine.game import Rule
from zenith.errors import InputError
from zenith.files import content_lines
from zenith.logic.printing import write
from zenith.logic.terms import arguments
from zenith.play.game import Game
from zenith.play.games import NO_MOVE, known_moves

_SEPARATORS = re.compile(r"(?:[\s,;]|\d+\.(?!\d))*")
"""Move numbers, as in `1. f5 d6`, are passed over too."""
_MOST_OFFERED = 20
_KNOWN_AT_ONCE = 5000
_CHUNK = 4096


class _Line:
    """A text of moves, read as far as `start`."""

    def __init__(self, text: str) -> None:
        self.text, self.start, self.words = text, _end_of_gap(text, 0), 0
        self.moves: list[int] = []

    @property
    def is_read(self) -> bool:
        return self.start == len(self.text)


class MoveParser:
    """Knows the spellings of a small game's moves at once, and learns others as they are legal."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self._moves: dict[str, list[int]] = defaultdict(list)
        self._known: set[int] = set()
        self._longest = 0
        self._learn(list(islice(known_moves(game), _KNOWN_AT_ONCE)))

    def follow(self, state: Bitboards, text: str) -> Bitboards:
        """The state after a list of moves. Forced passes may be left out."""
        line = _Line(text)
        while not line.is_read:
            move = self.step(line, self._game.moves(state).ids.tolist())
            state = self._game.play(state, np.array([move]))
        return state

    def step(self, line: _Line, legal: list[int]) -> int:
        """Read a line's next move, unless the legal move is a forced pass that it left out."""
        self._learn(legal)
        word = self._word(line.text, line.start)
        if len(line.moves) < limits.GAME_PLIES and self._skips(word, legal):
            line.moves.append(legal[0])
            return legal[0]
        try:
            line.moves.append(self._among(word, legal))
        except InputError as error:
            raise InputError(f"move {line.words + 1}: {error}") from None
        line.start, line.words = _end_of_gap(line.text, line.start + len(word)), line.words + 1
        return line.moves[-1]

    def move(self, state: Bitboards, word: str) -> int:
        """The legal move that a word names."""
        self._learn(legal := self._game.moves(state).ids.tolist())
        return self._among(word, legal)

    def _learn(self, moves: list[int]) -> None:
        for move in moves if not self._known.issuperset(moves) else ():
            if move not in self._known:
                self._known.add(move)
                texts = self._game.move_names[move], write(self._game.move_terms[move])
                for text in dict.fromkeys(map(_key, texts)):
                    self._moves[text].append(move)
                    self._longest = max(self._longest, len(text))

    def _skips(self, word: str, legal: list[int]) -> bool:
        """Whether a forced pass was left out before a word."""
        return len(legal) == 1 and self._is_pass(legal[0]) and not self._fitting(word, legal)

    def _among(self, word: str, legal: list[int]) -> int:
        if not legal:
            raise InputError(f"{word[:40]} cannot be played, since the game is over")
        fitting = self._fitting(word, legal)
        exact = [move for move in fitting if self._game.move_names[move] == word]
        if len(fitting := exact or fitting) > 1:
            terms = " or ".join(write(self._game.move_terms[move]) for move in fitting)
            raise InputError(f"{word} could be {terms}: write it in full")
        if not fitting:
            knows_all = Rule.MOVES not in self._game.in_prolog and len(self._known) < _KNOWN_AT_ONCE
            is_unheard_of = knows_all and _key(word) not in self._moves
            fault = "is not a move" if is_unheard_of else "is not legal here"
            raise InputError(f"{word[:40]!r} {fault}; {self._choices(legal)}")
        return fitting[0]

    def _choices(self, legal: list[int]) -> str:
        names = sorted(self._game.move_names[move] for move in legal)
        more = f" and {len(names) - _MOST_OFFERED} more" * (len(names) > _MOST_OFFERED)
        return f"the legal moves are {' '.join(names[:_MOST_OFFERED])}{more}"

    def _word(self, text: str, start: int) -> str:
        """The next move of a text by longest match, so that `a10` is never `a1 0`."""
        ends = range(min(len(text), start + 2 * self._longest), start, -1)
        end = next((end for end in ends if self._is_move(text[start:end])), None)
        return text[start:end] if end else text[start:].split(maxsplit=1)[0]

    def _is_move(self, word: str) -> bool:
        return not word[-1].isspace() and _key(word) in self._moves

    def _fitting(self, word: str, legal: list[int]) -> list[int]:
        return [move for move in self._moves.get(_key(word), ()) if move in legal]

    def _is_pass(self, move: int) -> bool:
        """Whether a move is a pass: its term names nothing but the role that makes it."""
        return set(arguments(self._game.move_terms[move])) <= set(self._game.theory.roles)


@lru_cache(2**14)
def _key(word: str) -> str:
    """A move's text in normal form. A space matters only between two letters or digits."""
    return re.sub(r"\s*([^\w\s])\s*", r"\1", " ".join(word.split())).casefold()


def _end_of_gap(text: str, start: int) -> int:
    gap = _SEPARATORS.match(text, start)
    return gap.end() if gap else start


def read_transcripts(game: Game, path: Path) -> Integers:
    """A row of moves for each game, padded with `NO_MOVE`. Forced passes are put back."""
    parser, lines = MoveParser(game), content_lines(path)
    games: list[list[int]] = []
    while chunk := dict(islice(lines, _CHUNK)):
        games += _followed(game, parser, path, chunk)
        if len(games) > limits.RECORD_GAMES:
            raise InputError(f"{path}: more than the limit of {limits.RECORD_GAMES:,} games")
    if not games:
        raise InputError(f"{path} holds no games")
    rows = np.full((len(games), max(map(len, games))), NO_MOVE)
    for row, moves in zip(rows, games, strict=True):
        row[: len(moves)] = moves
    return rows


def _followed(game: Game, parser: MoveParser, path: Path, lines: dict[int, str]) -> list[list[int]]:
    """Each line's moves, found by playing all the lines' games in lockstep."""
    read = {number: _Line(text.replace('"', " ")) for number, text in lines.items()}
    live = [number for number, line in read.items() if not line.is_read]
    states = game.initial.repeat(len(live), axis=0)
    while live:
        moves, played = game.moves(states), []
        ids, ends = moves.ids.tolist(), np.searchsorted(moves.parents, np.arange(len(live) + 1))
        for number, (start, end) in zip(live, pairwise(ends.tolist()), strict=True):
            try:
                played.append(parser.step(read[number], ids[start:end]))
            except InputError as error:
                raise InputError(f"{path}:{number}: {error}") from None
        going = [not read[number].is_read for number in live]
        states, live = game.play(states, np.array(played))[going], list(compress(live, going))
    return [line.moves for line in read.values() if line.moves]
