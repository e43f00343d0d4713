"""The start from recorded games."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from zenith.errors import InputError, Warn
from zenith.methods.greene import _greene
from zenith.methods.greene.player import othello_board, squares_of
from zenith.othello.board import PASS
from zenith.othello.records import read_games, record_files
from zenith.play.game import Game


def study(policy: _greene.Policy, game: Game, paths: Sequence[Path], warn: Warn) -> int:
    """Reward both sides of each finished game, and give the number of those."""
    finished = list(map(policy.study, _recorded_games(game, paths, warn)))
    if not any(finished):
        raise InputError("--records holds no finished game, and only a final score can reward")
    if unfinished := finished.count(False):
        warn(f"passed over {unfinished:,} of {len(finished):,} recorded games as unfinished")
    return sum(finished)


def _recorded_games(game: Game, paths: Sequence[Path], warn: Warn) -> Iterator[bytes]:
    """The squares of each, without its passes."""
    square_of = squares_of(othello_board(game)).astype(np.uint8)
    for transcripts in read_games(game, record_files(paths, warn), warn):
        yield from (row[row != PASS].tobytes() for row in square_of[transcripts])
