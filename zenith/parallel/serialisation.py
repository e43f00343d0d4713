"""Pickling a function once for all its tasks, since it may refer to megabytes of states."""

import pickle
import uuid
from collections.abc import Callable
from typing import Any, NamedTuple

import cloudpickle

_unpickled: dict[str, Callable[[Any], Any]] = {}
KEPT = 2
"""How many functions each side keeps. Generation alternates between transforming and pricing."""


class PickledFunction(NamedTuple):
    function: Callable[[Any], Any]
    key: str
    payload: bytes


class Pickler:
    """Pickles functions, and reuses the result when the same object is mapped again."""

    def __init__(self) -> None:
        self._recent: list[PickledFunction] = []

    def pickled(self, function: Callable[[Any], Any]) -> PickledFunction:
        known = next((each for each in self._recent if each.function is function), None)
        if known is None:
            known = PickledFunction(function, uuid.uuid4().hex, cloudpickle.dumps(function))
            self._recent = [*self._recent, known][-KEPT:]
        return known


def call_pickled(key: str, payload: bytes, item: object) -> Any:
    """Do one task in a worker. The payload is unpickled only if its key is not a recent one.

    A sender may leave out a payload that it sent lately, so the oldest key must be the one to go.
    """
    if key not in _unpickled:
        _unpickled[key] = pickle.loads(payload)
        for old in list(_unpickled)[:-KEPT]:
            del _unpickled[old]
    return _unpickled[key](item)
