"""The values of expressions, and of a call's arguments, under many bindings at once."""

from collections.abc import Mapping

import numpy as np

from zenith.arrays import Integers
from zenith.methods.compilation.arithmetic import calculate
from zenith.methods.compilation.bindings import Bindings
from zenith.methods.compilation.budget import Budget
from zenith.methods.compilation.language import Call, Expression, Variable, variables_of
from zenith.methods.compilation.source import LineError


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
        """The callee's parameters. Every permutation of a Set's arguments is the same instance."""
        columns = [self.value(argument, bindings) for argument in call.arguments]
        for positions in call.unsorted:
            ascending = np.sort([columns[position] for position in positions], axis=0)
            for position, column in zip(positions, ascending, strict=True):
                columns[position] = column
        return _checked(call, bindings, dict(zip(call.callee.parameters, columns, strict=True)))

    def known_arguments(self, call: Call, bindings: Bindings) -> Bindings:
        """The callee's parameters, unsorted, as far as the bindings tell them."""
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
