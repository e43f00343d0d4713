"""Rows of bits, such as the rows of legal moves."""

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Bitboards, Integers
from zenith.engine.states import _rows


def packed(flags: NDArray[np.bool_]) -> Bitboards:
    """Each row of flags, packed into 64-bit words."""
    octets = np.packbits(flags, axis=1, bitorder="little")
    if spare := -octets.shape[1] % 8:
        octets = np.pad(octets, ((0, 0), (0, spare)))
    return np.ascontiguousarray(octets).view("<u8").astype(np.uint64, copy=False)


def unpacked(rows: Bitboards, count: int | None = None) -> NDArray[np.bool_]:
    """Each row's bits, or its first `count` bits, as flags."""
    octets = np.ascontiguousarray(rows, "<u8").view(np.uint8)
    return np.unpackbits(octets, axis=-1, count=count, bitorder="little").view(np.bool_)


def set_bits(rows: Bitboards) -> tuple[Integers, Integers]:
    """The row and the position of every set bit, in order."""
    holders, positions = np.empty((2, int(np.bitwise_count(rows).sum())), np.int64)
    _rows.set_bits(np.ascontiguousarray(rows), rows.shape[1], holders, positions)
    return holders, positions


def random_bits(rows: Bitboards, rng: np.random.Generator) -> Integers:
    """The position of a random set bit of each row, or -1 where there is none."""
    drawn, randoms = np.empty(len(rows), np.int64), rng.bit_generator.random_raw(len(rows))
    _rows.draw(np.ascontiguousarray(rows), rows.shape[1], randoms, drawn)
    return drawn


def extended(rows: Bitboards, chosen: Integers, bits: Integers, words: int) -> Bitboards:
    """The chosen rows, each followed by `words` more words, with one bit or a row of bits set."""
    longer = np.empty((len(chosen), rows.shape[1] + words), np.uint64)
    first, *others = (np.ascontiguousarray(each, np.int64) for each in np.atleast_2d(bits.T))
    chosen = np.ascontiguousarray(chosen, np.int64)
    _rows.extend(np.ascontiguousarray(rows), rows.shape[1], chosen, first, longer)
    for more in others:
        places = np.arange(len(chosen)), rows.shape[1] + (more >> 6)
        longer[places] |= np.uint64(1) << (more & 63).astype(np.uint64)
    return longer
