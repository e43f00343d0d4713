"""The operators of constraints, on whole columns of numbers at once."""

import operator
from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Integers
from zenith.methods.compilation.source import LineError

Mask = NDArray[np.bool_]

LARGEST = 2**31 - 1
"""The product of two such numbers still fits a machine word."""

COMPARISONS: dict[str, Callable[[Integers, Integers], Mask]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OPERATORS: dict[str, Callable[..., Integers]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
    "abs": abs,
    "min": lambda *operands: reduce(np.minimum, operands),
    "max": lambda *operands: reduce(np.maximum, operands),
}


def calculate(name: str, operands: Sequence[Integers], line: int) -> Integers:
    if name in ("/", "%") and not operands[1].all():
        raise LineError(line, "division by zero")
    result = _OPERATORS[name](*operands)
    if np.abs(result).max() > LARGEST:
        raise too_large(line)
    return result


def too_large(line: int) -> LineError:
    return LineError(line, f"a number is beyond the limit of {LARGEST:,} either side of zero")
