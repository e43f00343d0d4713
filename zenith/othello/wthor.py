"""WTHOR, the format of the Fédération Française d'Othello's tournament database."""

import struct
from pathlib import Path

import numpy as np

from zenith import limits
from zenith.engine.packing import Integers
from zenith.errors import InputError
from zenith.files import read_bytes
from zenith.play.games import NO_MOVE

_HEADER = struct.Struct("<4xI4xB3x")
_GAME = np.dtype([("people", "<u2", 3), ("discs", "u1", 2), ("moves", "u1", 60)])


def read_wthor(path: Path) -> Integers:
    """A row of squares for each game, padded with `NO_MOVE`. Passes are not recorded."""
    data = read_bytes(path, limits.RECORD_BYTES)
    if len(data) < _HEADER.size:
        raise InputError(f"{path}: not a WTHOR file: it is shorter than the header")
    count, board_size = _HEADER.unpack_from(data)
    if board_size == 10:
        raise InputError(f"{path}: its games are on a 10x10 board")
    if board_size not in (0, 8):
        raise InputError(f"{path}: not a WTHOR file: its header names no board")
    if len(data) != (size := _HEADER.size + count * _GAME.itemsize):
        raise InputError(
            f"{path}: cut short, or not a WTHOR file: its header promises {count:,} games"
            f" in {size:,} bytes, but it has {len(data):,}"
        )
    codes = np.frombuffer(data, _GAME, offset=_HEADER.size)["moves"].astype(np.int64)
    rows, columns = np.divmod(codes, 10)
    on_board = (rows >= 1) & (rows <= 8) & (columns >= 1) & (columns <= 8)
    is_played = np.cumsum(codes[:, ::-1], axis=1)[:, ::-1] > 0
    for game, move in np.argwhere(is_played & ~on_board)[:1]:
        raise InputError(
            f"{path}: game {game + 1}, move {move + 1}: {codes[game, move]} is no square"
        )
    return np.where(on_board, 8 * (rows - 1) + columns - 1, NO_MOVE)
