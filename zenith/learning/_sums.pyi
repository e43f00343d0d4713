import numpy as np
from numpy.typing import NDArray

def sums(
    weights: NDArray[np.float32],
    values: NDArray[np.float32],
    phases: NDArray[np.float32],
    views: NDArray[np.int64],
    sums: NDArray[np.float32],
    view_count: int,
    counts: int,
    lookups: int,
    /,
) -> None: ...
def descend(
    weights: NDArray[np.float32],
    values: NDArray[np.float32],
    phases: NDArray[np.float32],
    views: NDArray[np.int64],
    sums: NDArray[np.float32],
    view_count: int,
    counts: int,
    lookups: int,
    bounds: NDArray[np.int64],
    targets: NDArray[np.float32],
    count_rate: float,
    entry_rate: float,
    /,
) -> None: ...
