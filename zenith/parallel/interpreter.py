"""Tuning Python's recursion limit and garbage collector for work on terms and circuits."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from zenith import limits

_OBJECTS_A_COLLECTION = 500_000
"""The compiler makes millions of tuples and next to no cycles, so collecting them finds nothing."""


def tune_interpreter() -> None:
    sys.setrecursionlimit(max(sys.getrecursionlimit(), limits.PYTHON_FRAMES))
    gc.set_threshold(_OBJECTS_A_COLLECTION)


@contextmanager
def tuned_interpreter() -> Iterator[None]:
    """Tune the interpreter for a while, in a process that belongs to the caller."""
    frames, thresholds = sys.getrecursionlimit(), gc.get_threshold()
    tune_interpreter()
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        sys.setrecursionlimit(frames)
