"""The decision-tree model, the stored form of every model, and a model as a value function."""

import base64
import zlib
from dataclasses import asdict, dataclass, replace
from typing import Any, ClassVar, Literal

import msgspec
import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Flags, Floats, Integers, Values
from zenith.engine.evaluator import Evaluation
from zenith.engine.states.perspective import Perspective
from zenith.errors import InputError
from zenith.learning.instances import Pairs
from zenith.learning.linear import LinearModel
from zenith.learning.tabled import TabledModel
from zenith.play.players import ValueFunction

_CHUNK = 4096


@dataclass(frozen=True)
class TreeModel:
    """A decision tree over the difference of two states' values. Node 0 is the root.

    A node tests whether column `tests[node]` is at most its threshold, and a leaf has the test -1.
    The column after the features holds the view.
    """

    tests: list[int]
    thresholds: list[float]
    below: list[int]
    above: list[int]
    preferred: list[bool]

    kind: ClassVar[str] = "tree"

    def as_linear(self) -> None:
        """A tree has no weighted sum."""

    def orders(self, values: Values, pairs: Pairs) -> Flags:
        return self.prefers(values[pairs.better], values[pairs.worse], pairs.views)

    def prefers(self, better: Values, worse: Values, views: Integers) -> Flags:
        """As in the paper, a preference holds only if the tree also rejects the reverse."""
        differences = better - worse
        return self._classified(differences, views) & ~self._classified(-differences, views)

    def rate(self, values: Values, views: Integers, parents: Integers) -> Floats:
        """A round robin: how many more of its siblings each state beats than loses to."""
        sizes = np.bincount(parents)[parents]
        first = np.repeat(np.arange(len(parents)), sizes)
        offsets = np.arange(len(first)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        second = np.searchsorted(parents, parents)[first] + offsets
        won = self.prefers(values[first], values[second], views[first])
        wins, losses = (np.bincount(side[won], minlength=len(parents)) for side in (first, second))
        return (wins - losses).astype(np.float64)

    def _classified(self, differences: Values, views: Integers) -> Flags:
        rows = np.column_stack([differences, views])
        tests, thresholds = np.array(self.tests), np.array(self.thresholds)
        children = np.array([self.below, self.above])
        nodes = np.zeros(len(rows), np.int64)
        while len(open_ := np.flatnonzero(tests[nodes] >= 0)):
            at = nodes[open_]
            nodes[open_] = children[(rows[open_, tests[at]] > thresholds[at]).astype(np.int64), at]
        preferred: Flags = np.array(self.preferred)[nodes]
        return preferred


Model = LinearModel | TreeModel


class _Tagged(msgspec.Struct):
    kind: Literal["linear", "tabled", "tree"]


def model_to_data(model: Model) -> dict[str, Any]:
    data = {"kind": model.kind, **asdict(model)}
    if "packed" in data:
        data["packed"] = [base64.b64encode(zlib.compress(t, 1)).decode() for t in data["packed"]]
    return data


def model_from_data(data: dict[str, Any]) -> Model:
    kind = msgspec.convert(data, _Tagged).kind
    if kind == "tabled":
        zipped = msgspec.convert(data, TabledModel)  # This decodes the Base64.
        return replace(zipped, packed=_unzipped(zipped.packed))
    if kind == "linear":
        return msgspec.convert(data, LinearModel)
    return msgspec.convert(data, TreeModel)


def _unzipped(zipped: list[bytes]) -> list[bytes]:
    tables, room = [], limits.RUN_BYTES
    for number, table in enumerate(zipped):
        try:
            tables.append(zlib.decompressobj().decompress(table, room))
        except zlib.error:
            raise InputError(f"packed[{number}] cannot be decompressed") from None
        if not (room := room - len(tables[-1])):
            raise InputError("its tables are too large")
    return tables


def value_function(model: Model, evaluate: Evaluation, perspective: Perspective) -> ValueFunction:
    """The model as a value function, given a function that evaluates the model's features."""

    def rate(states: Bitboards, roles: Integers, parents: Integers) -> Floats:
        seen, views = perspective.seen_by(states, roles)
        if len(states) <= _CHUNK:
            return model.rate(evaluate(seen), views, parents)
        # Whole families of siblings at a time, in pieces that stay in the processor's cache.
        cuts = np.unique(np.searchsorted(parents, parents[_CHUNK::_CHUNK]))
        pieces = zip(*(np.split(each, cuts) for each in (seen, views, parents)), strict=True)
        return np.concatenate([model.rate(evaluate(s), v, p) for s, v, p in pieces])

    return rate
