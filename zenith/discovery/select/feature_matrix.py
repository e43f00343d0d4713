"""The feature matrix: the values and the footprints of many features in the training states."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Bitboards, Flags, Values
from zenith.engine.evaluator import Counted, Evaluator, Footprint, feature_of
from zenith.parallel.executor import SERIAL, Executor, map_by_key
from zenith.parallel.threads import in_threads

_CHUNK = 2048

_Counts = NDArray[np.unsignedinteger]
"""Values in as few bytes as will hold them, since they are sent between processes."""


class _Summary(NamedTuple):
    footprint: Footprint
    hash: int
    varies: bool


class _Share(NamedTuple):
    summaries: list[_Summary]
    chunks: list[_Counts]
    """Each has some of the states, and a column for each summary."""


class FeatureMatrix:
    """It has a column for each feature, or part of one, that has been added."""

    def __init__(
        self,
        evaluator: Evaluator,
        footprint: Callable[[Counted], Footprint],
        states: Bitboards,
        executor: Executor = SERIAL,
    ) -> None:
        self._evaluate = partial(_evaluate, evaluator, footprint, states)
        self._states, self._jobs, self._executor = len(states), evaluator.jobs, executor
        self._columns: dict[Counted, int] = {}
        self._summaries: list[_Summary] = []
        self._chunks: list[list[_Counts]] = []

    def add(self, counted: Sequence[Counted]) -> None:
        """Each feature goes to the worker that priced it, and so has compiled it already."""
        new = [each for each in dict.fromkeys(counted) if each not in self._columns]
        for own, share in map_by_key(self._executor, self._evaluate, new, feature_of):
            self._columns.update((each, i) for i, each in enumerate(own, len(self._summaries)))
            self._summaries += share.summaries
            self._chunks += [share.chunks] if own else []

    def footprint(self, counted: Counted) -> Footprint:
        return self._summary(counted).footprint

    def hashes(self, counted: Sequence[Counted]) -> list[int]:
        """Equal for two that have the same value in every state."""
        return [self._summary(each).hash for each in counted]

    def varies(self, counted: Sequence[Counted]) -> Flags:
        return np.array([self._summary(each).varies for each in counted], np.bool_)

    def values(self, counted: Sequence[Counted], further: Sequence[Values] = ()) -> Values:
        """The columns of some features, followed by further columns."""
        chosen = np.array([self._columns[each] for each in counted], np.int64)
        width = len(chosen) + sum(each.shape[1] for each in further)
        values = np.empty((self._states, width), np.float32)

        def fill(chunk: int) -> None:
            rows = slice(chunk * _CHUNK, (chunk + 1) * _CHUNK)
            own = np.hstack([share[chunk] for share in self._chunks]).take(chosen, axis=1)
            np.concatenate([own, *(each[rows] for each in further)], axis=1, out=values[rows])

        in_threads(fill, range(len(self._chunks[0])), self._jobs)
        return values

    def _summary(self, counted: Counted) -> _Summary:
        return self._summaries[self._columns[counted]]


def _evaluate(
    evaluator: Evaluator,
    footprint: Callable[[Counted], Footprint],
    states: Bitboards,
    counted: Sequence[Counted],
) -> _Share:
    if not counted:
        return _Share([], [])
    evaluate = evaluator.batch(counted, optimise=False)
    chunks = [_narrowed(evaluate(states[i : i + _CHUNK])) for i in range(0, len(states), _CHUNK)]
    varies = np.any([(chunk != chunks[0][0]).any(axis=0) for chunk in chunks], axis=0).tolist()
    return _Share(list(map(_Summary, map(footprint, counted), _hashes(chunks), varies)), chunks)


def _narrowed(values: Values) -> _Counts:
    return values.astype(np.min_scalar_type(int(values.max())))


def _hashes(chunks: list[_Counts]) -> list[int]:
    rng, hashes = np.random.default_rng(0), np.zeros(chunks[0].shape[1], np.int64)
    for chunk in chunks:
        hashes += np.einsum("s,sf->f", rng.integers(1, 2**62, len(chunk)), chunk.astype(np.int64))
    return list(map(int, hashes))
