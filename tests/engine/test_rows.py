import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from zenith.engine.states import _rows
from zenith.engine.states.rows import extended, random_bits, set_bits

WORDS = st.integers(0, 2**64 - 1) | st.sampled_from([0, 1, 2**63, 2**64 - 1])
ROWS = st.lists(st.tuples(WORDS, WORDS), max_size=6).map(
    lambda rows: np.array(rows, np.uint64).reshape(-1, 2)
)


def unpacked(rows):
    return np.unpackbits(rows.view(np.uint8), axis=1, bitorder="little")


@given(ROWS)
def test_set_bits_lists_rows_and_positions(rows):
    assert np.array_equal(set_bits(rows), np.nonzero(unpacked(rows)))


@given(ROWS, st.integers(0, 99))
def test_a_drawn_bit_is_set(rows, seed):
    drawn = random_bits(rows, np.random.default_rng(seed))
    for bits, bit in zip(unpacked(rows), drawn, strict=True):
        assert bit in (np.flatnonzero(bits) if bits.any() else [-1])


def test_every_set_bit_is_drawn_equally_often():
    row = np.array([[2**63 + 0b1011, 0, 0xFF00]], np.uint64)
    drawn = random_bits(row.repeat(24_000, axis=0), np.random.default_rng(0))
    bits, counts = np.unique(drawn, return_counts=True)
    assert bits.tolist() == [0, 1, 3, 63, *range(136, 144)]
    assert np.abs(counts - 2000).max() < 170  # Four standard deviations.


def test_rows_are_extended_by_one_bit():
    rows = np.array([[5], [6]], np.uint64)
    longer = extended(rows, np.array([1, 1, 0]), np.array([0, 127, 65]), 2)
    assert longer.tolist() == [[6, 1, 0], [6, 0, 2**63], [5, 0, 2]]


@pytest.mark.parametrize(("row", "bit"), [(2, 0), (-1, 0), (0, 64), (0, -1)])
def test_a_row_or_bit_out_of_range_is_refused(row, bit):
    with pytest.raises(ValueError, match="do not fit"):
        extended(np.zeros((2, 1), np.uint64), np.array([row]), np.array([bit]), 1)


def test_a_list_with_too_little_room_is_not_overrun():
    lists = np.full((2, 4), -1)
    _rows.set_bits(np.array([255], np.uint64), 1, lists[0, :3], lists[1, :3])
    assert lists.tolist() == [[0, 0, 0, -1], [0, 1, 2, -1]]
