"""A linear model with tables: each copy of a table adds the weight of the entry it selects."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np

from zenith.arrays import Floats, Integers, Values
from zenith.learning.linear import LinearModel
from zenith.learning.rows import ROW, Rows, Weights, blank_rows


@dataclass(frozen=True)
class TabledModel(LinearModel):
    """A linear model whose values have a column for each table's copy, before any progress."""

    phased: bool = False
    """Whether the values end with a measure of progress."""
    packed: list[bytes] = field(default_factory=list, repr=False)
    """Each table's rows, as little-endian floats."""

    kind: ClassVar[str] = "tabled"
    is_single_precision: ClassVar[bool] = True

    @classmethod
    def of(cls, linear: LinearModel, tables: Sequence[Rows], *, phased: bool) -> "TabledModel":
        packed = [table.astype("<f4").tobytes() for table in tables]
        return cls(linear.weights, linear.biases, linear.knots, phased, packed)

    @property
    def tables(self) -> list[Rows]:
        shape = len(self.weights), -1, ROW
        return [np.frombuffer(each, "<f4").reshape(shape) for each in self.packed]

    def sums(self, values: Values, views: Integers) -> Floats:
        return self.in_rows.sums(values, views)

    @cached_property
    def in_rows(self) -> Weights:
        weights, biases = self._rows[..., :-1], self._rows[..., -1]
        views, knots, counts = weights.shape
        linear = blank_rows(views, 1 + counts)
        linear[:, 0, :knots], linear[:, 1:, :knots] = biases, weights.transpose(0, 2, 1)
        rows = np.concatenate([linear, *self.tables], axis=1, dtype=np.float32)
        return Weights(rows, counts, self.knots, self.phased)
