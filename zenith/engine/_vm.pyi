import numpy as np
from numpy.typing import NDArray

def run(
    code: NDArray[np.int32],
    constants: NDArray[np.uint64],
    inputs: NDArray[np.uint64],
    outputs: NDArray[np.uint64],
    registers: int,
    width: int,
    states: int,
    path: int,
    /,
) -> None: ...
def set_bits(words: NDArray[np.uint64], positions: NDArray[np.int64], /) -> int: ...
def paths() -> list[str]: ...
