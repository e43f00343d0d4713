"""Anderson acceleration, for an iteration that creeps towards its fixed point."""

import numpy as np

from zenith.arrays import Floats


class Anderson:
    """Extrapolates from the steps so far to where the next would be shortest."""

    def __init__(self) -> None:
        self._ends: list[Floats] = []
        self._steps: list[Floats] = []

    def advance(self, point: Floats, step: Floats) -> Floats:
        self._ends.append((point + step).ravel())
        self._steps.append(step.ravel())
        ends, steps = np.diff(self._ends, axis=0).T, np.diff(self._steps, axis=0).T
        mixture = np.linalg.lstsq(steps, self._steps[-1], rcond=1e-3)[0]
        extrapolated: Floats = self._ends[-1] - ends @ mixture
        return extrapolated.reshape(point.shape)
