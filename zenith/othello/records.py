"""Recorded Othello games: read from files, and replayed in lockstep to put back their passes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from zenith import limits
from zenith.arrays import Flags, Integers
from zenith.engine.game import Moves
from zenith.errors import InputError, Warn
from zenith.files import read_bytes
from zenith.othello.board import COLOURS, PASS, SQUARES, OthelloBoard
from zenith.othello.formats.detection import record_files, records_in
from zenith.othello.formats.record import LONGEST_RECORD, GameRecord, RecordError
from zenith.play.game import Game
from zenith.play.games import NO_MOVE, known_moves

__all__ = ["read_games", "record_files", "transcript_lines"]

_BATCH = 8192

LONGEST_GAME = 120


def read_games(
    game: Game, files: Sequence[Path], warn: Warn = lambda message: None
) -> Iterator[Integers]:
    """For each file, a row of the theory's moves for each game, with the passes put back."""
    board = OthelloBoard(game, "reading game records")
    for path in files:
        yield _file_games(game, board, path, warn)


def transcript_lines(game: Game, transcripts: Integers) -> Iterator[str]:
    """Each game as one word, such as `f5d6c3`."""
    names = {move: name for move in known_moves(game) if (name := game.move_names[move]) != "pass"}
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


def _records(path: Path) -> Iterator[GameRecord]:
    count = 0
    try:
        for record in records_in(read_bytes(path, limits.RECORD_BYTES), path.suffix):
            if (count := count + 1) > limits.RECORD_GAMES:
                raise InputError(f"{path}: more than the limit of {limits.RECORD_GAMES:,} games")
            yield record
    except RecordError as error:
        raise error.located(path, count + 1) from None


def _reason(record: GameRecord, has_fault: bool) -> str:
    """Why a game is passed over, if it is."""
    if has_fault:
        return record.doubt
    return record.unfit or ("" if record.squares else "with no moves")


def replayed(
    game: Game, board: OthelloBoard, records: Sequence[GameRecord]
) -> tuple[Integers, dict[int, RecordError]]:
    """A row of the theory's moves for each record, and the faults of those that do not replay."""
    squares = _padded([record.squares for record in records])
    colours = _padded([record.colours for record in records])
    transcripts = np.full((len(records), LONGEST_GAME), NO_MOVE)
    states = game.initial.repeat(len(records), axis=0)
    ids, read = np.arange(len(records)), np.zeros(len(records), np.int64)
    faults = {}
    for ply in range(LONGEST_GAME + 1):
        ids = ids[squares[ids, read[ids]] != NO_MOVE]
        if not len(ids):
            break
        mover, written = ply % 2, squares[ids, read[ids]]
        options, legal = board.moves[mover], game.moves(states[ids])
        passes = _is_legal(legal, options[PASS].repeat(len(ids)))
        is_inferred = passes & (written != PASS)
        moves = np.where(passes, options[PASS], options[written])
        in_turn = is_inferred | (colours[ids, read[ids]] != 1 - mover)
        is_sound = _is_legal(legal, moves) & in_turn
        for row in np.flatnonzero(~is_sound):
            index, is_live = ids[row], row in legal.parents
            if fault := _fault(records[index], read[index], mover if is_live else None):
                faults[int(index)] = fault
        read[ids] += ~is_inferred
        if len(ids := ids[is_sound]):
            transcripts[ids, ply] = moves[is_sound]
            states[ids] = game.play(states[ids], moves[is_sound])
    return transcripts, faults


def _padded(rows: Sequence[bytes]) -> NDArray[np.int8]:
    width, padding = LONGEST_RECORD + 1, NO_MOVE.to_bytes(signed=True)
    data = b"".join([row[:LONGEST_RECORD].ljust(width, padding) for row in rows])
    return np.frombuffer(data, np.int8).reshape(-1, width)


def _is_legal(legal: Moves, moves: Integers) -> Flags:
    flags = np.zeros(len(moves), np.bool_)
    flags[legal.parents[legal.ids == moves[legal.parents]]] = True
    return flags


def _fault(record: GameRecord, at: int, mover: int | None) -> RecordError | None:
    """Why a record stops replaying. There is no mover once the game is over."""
    if mover is None:
        # Some programs end a game with a pass by each side.
        rest = record.squares[at:].lstrip(bytes([PASS]))
        if not rest:
            return None
        at = len(record.squares) - len(rest)
        cause = f"{SQUARES[rest[0]]} is not legal: the game is over"
    elif record.colours and record.colours[at] != mover:
        cause = f"a move by {COLOURS[1 - mover]} is not legal: it is {COLOURS[mover]}'s turn"
    elif record.squares[at] == PASS:
        cause = f"a pass is not legal: {COLOURS[mover]} has a move"
    else:
        cause = f"{SQUARES[record.squares[at]]} is not legal"
    move = at - record.squares.count(PASS, 0, at) + 1
    return RecordError(cause, record.lines[at] if record.lines else 0, move)
