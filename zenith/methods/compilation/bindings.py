"""Many bindings of variables as a column for each, and the budget that limits their enumeration."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.arrays import Flags, Integers
from zenith.methods.compilation.language import Variable
from zenith.methods.compilation.source import LimitError

Row = tuple[int, ...]


class Bindings(NamedTuple):
    size: int
    columns: Mapping[Variable, Integers]

    def binds(self, variables: Collection[Variable]) -> bool:
        return all(variable in self.columns for variable in variables)

    def select(self, rows: Integers, variables: Collection[Variable]) -> "Bindings":
        """The given rows, with only the columns of the given variables."""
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
        self, known: dict[Row, int], work: "Callable[[Bindings], Integers | Flags]"
    ) -> Integers:
        """The result of `work` for each row, memoised in `known`."""
        rows = self.rows()
        if new := [row for row in dict.fromkeys(rows) if row not in known]:
            columns = dict(zip(self.columns, np.array(new).T, strict=True))
            known.update(zip(new, work(Bindings(len(new), columns)).tolist(), strict=True))
        return np.array([known[row] for row in rows], np.int64)


UNIT = Bindings(1, {})
"""The one way to bind no variables."""


_LEAST = 100
"""The least cost of a pass over a column, in steps."""
_ROWS_A_STEP = 8
"""A step stores one value of a variable. A pass that only tests n rows costs n / 8 steps."""
_ONE_AT_A_TIME = 6
"""The cost in steps of an item that Python handles singly, rather than NumPy in a column."""


class Budget:
    """Counts an enumeration's work before it is done, so that a hopeless one ends early."""

    def __init__(self) -> None:
        self._left = limits.ENUMERATION_STEPS
        self._sentences: list[tuple[str, int]] = []

    @contextmanager
    def charging(self, name: str, line: int) -> Iterator[None]:
        """Name a sentence in the error, if a limit is passed within the block."""
        self._sentences.append((name, line))
        try:
            yield
        finally:
            self._sentences.pop()

    def spend(self, steps: int) -> None:
        if (left := self._left - max(steps, _LEAST)) < 0:
            raise self._refusal(f"{limits.ENUMERATION_STEPS:,} steps")
        self._left = left

    def spend_on_pass(self, rows: int) -> None:
        self.spend(rows // _ROWS_A_STEP)

    def spend_on_items(self, count: int) -> None:
        self.spend(count * _ONE_AT_A_TIME)

    def check_nodes(self, count: int) -> None:
        if count > limits.GRAPH_NODES:
            raise self._refusal(f"{limits.GRAPH_NODES:,} nodes")

    def _refusal(self, limit: str) -> LimitError:
        name, line = self._sentences[-1]
        advice = "constrain its variables, or split it into sentences with fewer"
        return LimitError(line, f"enumerating {name} passes the limit of {limit}: {advice}")
