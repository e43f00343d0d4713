"""The sums of a checkpoint's columns by addend."""

from zenith.analysis.weights import addend_sums
from zenith.arrays import Floats, Values
from zenith.discovery.checkpoint import Checkpoint


def by_addend(checkpoint: Checkpoint, columns: Floats | Values) -> Floats:
    return addend_sums(checkpoint.function, columns)
