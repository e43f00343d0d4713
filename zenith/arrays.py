"""The NumPy array types that the packages share."""

import numpy as np
from numpy.typing import NDArray

Bitboards = NDArray[np.uint64]
"""A row of words for each state."""
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Values = NDArray[np.float32]
"""Features' values, with a row for each state and a column for each feature."""
