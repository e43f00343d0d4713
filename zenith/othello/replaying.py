"""Replaying recorded games under the rules, in lockstep, and putting back their passes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Bitboards, Flags, Integers
from zenith.othello.board import COLOURS, PASS, SQUARES, OthelloBoard
from zenith.othello.formats.record import LONGEST_RECORD, Record, RecordError
from zenith.play.game import Game
from zenith.play.games import NO_MOVE

LONGEST_GAME = 120


def replayed(
    game: Game, board: OthelloBoard, records: Sequence[Record]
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
        options, legal = board.moves[mover], game.legal(states[ids])
        passes = _is_legal(legal, options[PASS].repeat(len(ids)))
        is_inferred = passes & (written != PASS)
        moves = np.where(passes, options[PASS], options[written])
        in_turn = is_inferred | (colours[ids, read[ids]] != 1 - mover)
        is_sound = _is_legal(legal, moves) & in_turn
        for index, is_live in zip(ids[~is_sound], legal[~is_sound].any(axis=1), strict=True):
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


def _is_legal(legal: Bitboards, moves: Integers) -> Flags:
    bits = legal[np.arange(len(moves)), moves >> 6] >> (moves & 63).astype(np.uint64)
    flags: Flags = (moves >= 0) & (bits & np.uint64(1) == 1)
    return flags


def _fault(record: Record, at: int, mover: int | None) -> RecordError | None:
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
