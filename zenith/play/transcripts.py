"""Files of any theory's games: one a line, as its moves from the initial state."""

from itertools import islice, pairwise
from pathlib import Path

import numpy as np

from zenith import limits
from zenith.arrays import Integers
from zenith.errors import InputError
from zenith.files import content_lines
from zenith.play.game import Game
from zenith.play.games import NO_MOVE
from zenith.play.spelling import Spelling

_CHUNK = 4096


def read_transcripts(game: Game, path: Path) -> Integers:
    """A row of moves for each game, padded with `NO_MOVE`. Forced passes are put back."""
    spelling, lines = Spelling(game), content_lines(path)
    games: list[list[int]] = []
    while chunk := dict(islice(lines, _CHUNK)):
        games += _followed(game, spelling, path, chunk)
        if len(games) > limits.RECORD_GAMES:
            raise InputError(f"{path}: more than the limit of {limits.RECORD_GAMES:,} games")
    if not games:
        raise InputError(f"{path} holds no games")
    rows = np.full((len(games), max(map(len, games))), NO_MOVE)
    for row, moves in zip(rows, games, strict=True):
        row[: len(moves)] = moves
    return rows


def _followed(game: Game, spelling: Spelling, path: Path, lines: dict[int, str]) -> list[list[int]]:
    """Each line's moves, found by playing all the lines' games in lockstep."""
    words = {number: list(spelling.words(line.replace('"', " "))) for number, line in lines.items()}
    read, played = dict.fromkeys(lines, 0), {number: list[int]() for number in lines}
    live = [number for number in lines if words[number]]
    states = game.initial.repeat(len(live), axis=0)
    while live:
        moves = game.moves(states)
        ids, ends = moves.ids.tolist(), np.searchsorted(moves.parents, np.arange(len(live) + 1))
        for number, (start, end) in zip(live, pairwise(ends.tolist()), strict=True):
            word, legal = words[number][read[number]], ids[start:end]
            is_left_out = len(played[number]) < limits.GAME_PLIES and spelling.skips(word, legal)
            try:
                played[number].append(legal[0] if is_left_out else spelling.among(word, legal))
            except InputError as error:
                raise InputError(f"{path}:{number}: move {read[number] + 1}: {error}") from None
            read[number] += not is_left_out
        states = game.play(states, np.array([played[number][-1] for number in live]))
        going = [read[number] < len(words[number]) for number in live]
        states, live = states[going], np.compress(going, live).tolist()
    return [moves for moves in played.values() if moves]
