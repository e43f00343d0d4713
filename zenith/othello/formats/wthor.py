"""WTHOR, the format of the Fédération Française d'Othello's tournament database."""

import struct
from collections.abc import Iterator
from itertools import repeat

from zenith.othello.formats.record import OTHER_BOARD, GameRecord, RecordError

_HEADER = struct.Struct("<4xI4xB3x")
_GAME = struct.Struct("8x60s")
_GAME_BYTES = {0: _GAME.size, 8: _GAME.size, 10: 104}
_CENTURIES = (b"\x13", b"\x14")
_NO_SQUARE = 255
_SQUARES = bytes(
    8 * (row - 1) + column - 1 if 1 <= row <= 8 and 1 <= column <= 8 else _NO_SQUARE
    for row, column in (divmod(code, 10) for code in range(256))
)


def is_wthor(data: bytes) -> bool:
    """Whether the data begins with WTHOR's century byte, 19 or 20, as no text does."""
    return data.startswith(_CENTURIES) and 0 in data[: _HEADER.size]


def read_wthor(data: bytes) -> Iterator[GameRecord]:
    count, board_size = _header(data)
    if board_size == 10:
        yield from repeat(GameRecord(unfit=OTHER_BOARD), count)
        return
    for (codes,) in _GAME.iter_unpack(memoryview(data)[_HEADER.size :]):
        squares = codes.rstrip(b"\0").translate(_SQUARES)
        if (move := squares.find(_NO_SQUARE)) >= 0:
            raise RecordError(f"{codes[move]} is no square", move=move + 1)
        yield GameRecord(squares)


def _header(data: bytes) -> tuple[int, int]:
    if len(data) < _HEADER.size:
        raise RecordError("not a WTHOR file: it is shorter than the header")
    count, board_size = _HEADER.unpack_from(data)
    if board_size not in _GAME_BYTES:
        raise RecordError("not a WTHOR file: its header names no board")
    if len(data) != (size := _HEADER.size + count * _GAME_BYTES[board_size]):
        raise RecordError(
            f"cut short, or not a WTHOR file: its header promises {count:,} games"
            f" in {size:,} bytes, but it has {len(data):,}"
        )
    return count, board_size
