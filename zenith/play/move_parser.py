"""Parsing moves as people write them, and files of games with a game's moves on each line.

A move is a name or a term, in any letter case, and moves may be spaced or run together.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, pairwise
from pathlib import Path

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Integers
from zenith.errors import InputError
from zenith.files import content_lines
from zenith.logic.printing import write
from zenith.logic.terms import arguments
from zenith.play.game import Game
from zenith.play.games import NO_MOVE

_SEPARATORS = re.compile(r"(?:[\s,;]|\d+\.(?!\d))*")
"""Move numbers, as in `1. f5 d6`, are passed over too."""
_MOST_OFFERED = 20

_CHUNK = 4096


class MoveParser:
    def __init__(self, game: Game) -> None:
        self._game = game
        self._moves: dict[str, list[int]] = defaultdict(list)
        for move, term in game.move_terms.items():
            for text in dict.fromkeys(map(_key, (game.move_names[move], write(term)))):
                self._moves[text].append(move)
        self._longest = max(map(len, self._moves), default=0)

    def follow(self, state: Bitboards, text: str) -> Bitboards:
        """The state after a list of moves. Forced passes may be left out."""
        for number, word in enumerate(self.words(text), 1):
            for _ in range(limits.GAME_PLIES):
                if not self.skips(word, legal := self._game.moves(state).ids.tolist()):
                    break
                state = self._after(state, legal[0])
            try:
                state = self._after(state, self.move(state, word))
            except InputError as error:
                raise InputError(f"move {number}: {error}") from None
        return state

    def move(self, state: Bitboards, word: str) -> int:
        """The legal move that a word names."""
        return self.among(word, self._game.moves(state).ids.tolist())

    def skips(self, word: str, legal: list[int]) -> bool:
        """Whether a forced pass was left out before a word."""
        return len(legal) == 1 and self._is_pass(legal[0]) and not self._fitting(word, legal)

    def among(self, word: str, legal: list[int]) -> int:
        if not legal:
            raise InputError(f"{word[:40]} cannot be played, since the game is over")
        fitting = self._fitting(word, legal)
        exact = [move for move in fitting if self._game.move_names[move] == word]
        if len(fitting := exact or fitting) > 1:
            terms = " or ".join(write(self._game.move_terms[move]) for move in fitting)
            raise InputError(f"{word} could be {terms}: write it in full")
        if not fitting:
            fault = "is not legal here" if _key(word) in self._moves else "is not a move"
            raise InputError(f"{word[:40]!r} {fault}; {self._choices(legal)}")
        return fitting[0]

    def _choices(self, legal: list[int]) -> str:
        names = sorted(self._game.move_names[move] for move in legal)
        more = f" and {len(names) - _MOST_OFFERED} more" * (len(names) > _MOST_OFFERED)
        return f"the legal moves are {' '.join(names[:_MOST_OFFERED])}{more}"

    def _after(self, state: Bitboards, move: int) -> Bitboards:
        return self._game.play(state, np.array([move]))

    def words(self, text: str) -> Iterator[str]:
        """Split a text into moves by longest match, so that `a10` is never `a1 0`."""
        start = 0
        while (start := _end_of_gap(text, start)) < len(text):
            ends = range(min(len(text), start + 2 * self._longest), start, -1)
            known = (end for end in ends if self._is_move(text[start:end]))
            end = next(known, None) or start + len(text[start:].split(maxsplit=1)[0])
            yield text[start:end]
            start = end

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
    words = {number: list(parser.words(line.replace('"', " "))) for number, line in lines.items()}
    read, played = dict.fromkeys(lines, 0), {number: list[int]() for number in lines}
    live = [number for number in lines if words[number]]
    states = game.initial.repeat(len(live), axis=0)
    while live:
        moves = game.moves(states)
        ids, ends = moves.ids.tolist(), np.searchsorted(moves.parents, np.arange(len(live) + 1))
        for number, (start, end) in zip(live, pairwise(ends.tolist()), strict=True):
            word, legal = words[number][read[number]], ids[start:end]
            is_left_out = len(played[number]) < limits.GAME_PLIES and parser.skips(word, legal)
            try:
                played[number].append(legal[0] if is_left_out else parser.among(word, legal))
            except InputError as error:
                raise InputError(f"{path}:{number}: move {read[number] + 1}: {error}") from None
            read[number] += not is_left_out
        states = game.play(states, np.array([played[number][-1] for number in live]))
        going = [read[number] < len(words[number]) for number in live]
        states, live = states[going], np.compress(going, live).tolist()
    return [moves for moves in played.values() if moves]
