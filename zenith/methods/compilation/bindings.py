"""Many bindings of some variables at once, as a column of values for each variable."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

import numpy as np

from zenith.arrays import Integers
from zenith.methods.compilation.arithmetic import Mask
from zenith.methods.compilation.language import Variable

Row = tuple[int, ...]


class Bindings(NamedTuple):
    size: int
    columns: Mapping[Variable, Integers]

    def binds(self, variables: Collection[Variable]) -> bool:
        return all(variable in self.columns for variable in variables)

    def select(self, rows: Integers, variables: Collection[Variable]) -> "Bindings":
        """Some rows, with such columns as it has for the variables."""
        kept = {v: column[rows] for v, column in self.columns.items() if v in variables}
        return Bindings(len(rows), kept)

    def restricted(self, variables: Collection[Variable]) -> "Bindings":
        return Bindings(self.size, {v: c for v, c in self.columns.items() if v in variables})

    def extended(self, variable: Variable) -> "Bindings":
        """Each row once for each value of another variable."""
        domain = variable.values
        values = np.arange(domain[0], domain[-1] + 1) if isinstance(domain, range) else domain
        columns = {v: column.repeat(len(values)) for v, column in self.columns.items()}
        return Bindings(self.size * len(values), columns | {variable: np.tile(values, self.size)})

    def rows(self) -> list[Row]:
        lists = [column.tolist() for column in self.columns.values()]
        return list(zip(*lists, strict=True)) if lists else [()] * self.size

    def recall(
        self, known: dict[Row, int], work: "Callable[[Bindings], Integers | Mask]"
    ) -> Integers:
        """An answer for each row. It is worked out, and kept, only for the rows that are new."""
        rows = self.rows()
        if new := [row for row in dict.fromkeys(rows) if row not in known]:
            columns = dict(zip(self.columns, np.array(new).T, strict=True))
            known.update(zip(new, work(Bindings(len(new), columns)).tolist(), strict=True))
        return np.array([known[row] for row in rows], np.int64)


UNIT = Bindings(1, {})
"""The one way to bind no variables."""
