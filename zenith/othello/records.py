"""Recorded Othello games: from files to replayed moves, with an account of those passed over."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from zenith import limits
from zenith.arrays import Integers
from zenith.errors import InputError, Warn
from zenith.files import read_bytes
from zenith.othello.board import OthelloBoard
from zenith.othello.formats.detection import record_files, records_in
from zenith.othello.formats.record import Record, RecordError
from zenith.othello.replaying import LONGEST_GAME, replayed
from zenith.play.game import Game

__all__ = ["read_games", "record_files", "transcript_lines"]

_BATCH = 8192


def read_games(
    game: Game, files: Sequence[Path], warn: Warn = lambda message: None
) -> Iterator[Integers]:
    """For each file, a row of the theory's moves for each game, with the passes put back."""
    board = OthelloBoard(game, "reading game records")
    for path in files:
        yield _file_games(game, board, path, warn)


def transcript_lines(game: Game, transcripts: Integers) -> Iterator[str]:
    """Each game as one word, such as `f5d6c3`."""
    names = {move: name for move, name in game.move_names.items() if name != "pass"}
    for moves in transcripts:
        yield "".join([names[move] for move in moves.tolist() if move in names])


def _file_games(game: Game, board: OthelloBoard, path: Path, warn: Warn) -> Integers:
    records, count = _records(path), 0
    kept = [np.empty((0, LONGEST_GAME), np.int64)]
    passed_over: Counter[str] = Counter()
    while batch := list(islice(records, _BATCH)):
        transcripts, faults = replayed(game, board, batch)
        for index in sorted(faults):
            if not batch[index].doubt:
                raise faults[index].located(path, count + index + 1)
        reasons = [_reason(record, index in faults) for index, record in enumerate(batch)]
        kept.append(transcripts[[not reason for reason in reasons]])
        passed_over.update(filter(None, reasons))
        count += len(batch)
    if passed_over:
        causes = ", ".join(f"{games:,} {reason}" for reason, games in passed_over.items())
        total = f"{count:,} game{'s' * (count > 1)}"
        warn(f"{path}: passed over {passed_over.total():,} of {total}: {causes}")
    return np.vstack(kept)


def _records(path: Path) -> Iterator[Record]:
    count = 0
    try:
        for record in records_in(read_bytes(path, limits.RECORD_BYTES), path.suffix):
            if (count := count + 1) > limits.RECORD_GAMES:
                raise InputError(f"{path}: more than the limit of {limits.RECORD_GAMES:,} games")
            yield record
    except RecordError as error:
        raise error.located(path, count + 1) from None


def _reason(record: Record, has_fault: bool) -> str:
    """Why a game is passed over, if it is."""
    if has_fault:
        return record.doubt
    return record.unfit or ("" if record.squares else "with no moves")
