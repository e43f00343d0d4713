from pathlib import Path

import numpy as np
from numpy.typing import NDArray

BLOCK: int
GROUP: int

def run(
    code: NDArray[np.int32],
    constants: NDArray[np.uint64],
    inputs: NDArray[np.uint64],
    outputs: NDArray[np.uint64] | NDArray[np.float32],
    registers: int,
    width: int,
    states: int,
    path: int,
    as_floats: bool = False,
    kernel: object = None,
    /,
) -> None: ...
def load(library: Path, /) -> object: ...
def paths() -> list[str]: ...
