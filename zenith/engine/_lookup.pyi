import numpy as np
from numpy.typing import NDArray

def entries(
    states: NDArray[np.uint64],
    bits: NDArray[np.int32],
    copies: NDArray[np.int32],
    cells: NDArray[np.int32],
    folds: NDArray[np.uint16],
    output: NDArray[np.float32],
    count: int,
    kinds: int,
    first_column: int,
    /,
) -> None: ...
