import numpy as np
from numpy.typing import NDArray

_Words = NDArray[np.uint64]
_Integers = NDArray[np.int64]

def set_bits(rows: _Words, words: int, holders: _Integers, positions: _Integers, /) -> None: ...
def draw(rows: _Words, words: int, lots: _Words, drawn: _Integers, /) -> None: ...
def extend(
    rows: _Words, words: int, chosen: _Integers, positions: _Integers, extended: _Words, /
) -> None: ...
