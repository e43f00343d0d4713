"""Evaluating constraints' operators, expressions and arguments under many bindings at once."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce

import numpy as np

from zenith.arrays import Flags, Integers
from zenith.methods.compilation.bindings import Bindings, Budget
from zenith.methods.compilation.language import Call, Expression, Variable, variables_of
from zenith.methods.compilation.source import LineError

LARGEST = 2**31 - 1
"""The largest magnitude of a number, such that a product of two fits a machine word."""

COMPARISONS: dict[str, Callable[[Integers, Integers], Flags]] = {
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


class Calculator:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget

    def value(self, expression: Expression, bindings: Bindings) -> Integers:
        if isinstance(expression, Variable):
            return bindings.columns[expression]
        self._budget.spend_on_pass(bindings.size)
        if isinstance(expression, int):
            return np.full(bindings.size, expression)
        operands = [self.value(operand, bindings) for operand in expression.operands]
        return calculate(expression.operator, operands, expression.line)

    def arguments(self, call: Call, bindings: Bindings) -> Bindings:
        """The callee's bound parameters. A Set's arguments are sorted, as order is immaterial."""
        columns = [self.value(argument, bindings) for argument in call.arguments]
        for positions in call.unsorted:
            ascending = np.sort([columns[position] for position in positions], axis=0)
            for position, column in zip(positions, ascending, strict=True):
                columns[position] = column
        return _checked(call, bindings, dict(zip(call.callee.parameters, columns, strict=True)))

    def known_arguments(self, call: Call, bindings: Bindings) -> Bindings:
        """The callee's parameters that the bindings already determine, unsorted."""
        pairs = zip(call.callee.parameters, call.arguments, strict=True)
        columns = {p: self.value(a, bindings) for p, a in pairs if bindings.binds(variables_of(a))}
        return _checked(call, bindings, columns)


def _checked(call: Call, bindings: Bindings, columns: Mapping[Variable, Integers]) -> Bindings:
    for parameter, column in columns.items():
        if len(strays := _outside(parameter, column)):
            where = f"the domain of {parameter.name} in {call.callee.name}"
            raise LineError(call.line, f"{strays[0]} is outside {where}")
    return Bindings(bindings.size, columns)


def _outside(variable: Variable, column: Integers) -> Integers:
    values = variable.values
    if isinstance(values, range):
        return column[(column < values[0]) | (column > values[-1])]
    return column[~np.isin(column, values)]
