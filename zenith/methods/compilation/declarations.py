"""The constants, variables and `Set` orderings of a specification, and arithmetic over them."""

import difflib
from collections.abc import Collection, Iterable
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from zenith import limits
from zenith.logic.formulas import components
from zenith.logic.terms import Term, Var, struct
from zenith.methods.compilation.arithmetic import LARGEST, calculate, too_large
from zenith.methods.compilation.language import Comparison, Expression, Operation, Variable
from zenith.methods.compilation.parsing import (
    Syntax,
    bare_name,
    branches,
    fault,
    statements,
    words,
)
from zenith.methods.compilation.source import LineError

Scope = Collection[Variable]
"""The variables that a head and the enclosing quantifiers have bound."""
Arrows = dict[tuple[Variable, Variable], int]
"""The line on which one variable is put above another."""

_FUNCTIONS = ("abs", "min", "max")


class Declarations:
    def __init__(self, tree: Syntax) -> None:
        self.constants: dict[str, int] = {}
        self.variables: dict[str, Variable] = {}
        self._lines: dict[str, int] = {}
        for statement in statements(tree, "define"):
            self._define(*branches(statement))
        self._sets = self._read_sets(list(statements(tree, "set")))

    def sets_among(self, variables: Scope) -> list[list[Variable]]:
        """The variables grouped by `Set`, each group from the least to the greatest."""
        groups = ([member for member in chain if member in variables] for chain in self._sets)
        return [group for group in groups if len(group) > 1]

    def orderings(self, new: Scope, scope: Scope = ()) -> list[Comparison]:
        """The constraints that the `Set`s put on some variables as they come into scope."""
        pairs = (pair for group in self.sets_among({*scope, *new}) for pair in pairwise(group))
        return [Comparison("<", low, high) for low, high in pairs if low in new or high in new]

    def variable(self, name: str | None, at: Syntax) -> Variable:
        if name in self.variables:
            return self.variables[name]
        if name is None or name in self.constants:
            raise fault(at, f"a variable is needed here, not {name or 'an expression'}")
        raise fault(at, f"{name} has no domain: give it one, as in `Define: {name} = 0..8;`")

    def constant(self, tree: Syntax) -> int:
        value = self.expression(tree, self.variables.values())
        if not isinstance(value, int):
            raise fault(tree, "a constant is needed here, not a variable")
        return value

    def expression(self, tree: Syntax, scope: Scope, depth: int = 0) -> Expression:
        check_depth(tree, depth)
        if tree.data == "number":
            return _number(tree)
        if name := bare_name(tree):
            return self._named(name, tree, scope)
        operator = _operator(tree)
        operands = [self.expression(branch, scope, depth + 1) for branch in branches(tree)]
        if tree.data == "group":
            return operands[0]
        if tree.data == "minus":
            operands.insert(0, 0)
        return _operation(operator, operands, tree.meta.line)

    def _named(self, name: str, at: Syntax, scope: Scope) -> Expression:
        if name in self.constants:
            return self.constants[name]
        if name not in self.variables:
            raise fault(at, f"no constant or variable is called {name}{hint(name, self._lines)}")
        if self.variables[name] not in scope:
            raise fault(at, f"{name} is not bound: put it in the head, or under EXISTS or FORALL")
        return self.variables[name]

    def _define(self, names: Syntax, value: Syntax) -> None:
        for name in words(names):
            if name in self._lines:
                raise fault(names, f"{name} is already defined, on line {self._lines[name]}")
            if value.data in ("range", "choices"):
                self.variables[name] = self._domain(name, value)
            else:
                self.constants[name] = self.constant(value)
            self._lines[name] = names.meta.line

    def _domain(self, name: str, tree: Syntax) -> Variable:
        values = list(map(self.constant, branches(tree)))
        if tree.data == "choices":
            spellings = zip(values, map(bare_name, branches(tree)), strict=True)
            return Variable(
                name, sorted(set(values)), {v: label for v, label in spellings if label}
            )
        low, high = values
        if low > high:
            raise fault(tree, f"the domain of {name} is empty: {low} is above {high}")
        return Variable(name, range(low, high + 1))

    def _read_sets(self, sets: list[Syntax]) -> list[list[Variable]]:
        """Each `Set` as an ascending chain of variables. `Set: b->a` puts b above a."""
        arrows = {
            (self.variable(high, statement), self.variable(low, statement)): statement.meta.line
            for statement in sets
            for high, low in pairwise(words(statement))
        }
        return _chains(arrows)


def _operation(operator: str, operands: Iterable[Expression], line: int) -> Expression:
    """An operation, worked out at once if its operands are constants."""
    parts = tuple(operands)
    if not all(isinstance(part, int) for part in parts):
        return Operation(operator, parts, line)
    return int(calculate(operator, [np.array([part], np.int64) for part in parts], line)[0])


def check_depth(at: Syntax, depth: int) -> None:
    if depth > limits.SPECIFICATION_DEPTH:
        limit = f"the limit of {limits.SPECIFICATION_DEPTH} levels"
        raise fault(at, f"nested beyond {limit}, counting those of the sentences that are used")


def hint(name: str, known: Iterable[str]) -> str:
    spellings = {each.lower(): each for each in known}
    near = difflib.get_close_matches(name.lower(), spellings, 1, 0.7)
    return f"; did you mean {spellings[near[0]]}?" if near else ""


def _number(tree: Syntax) -> int:
    digits = words(tree)[0]
    if "." in digits:
        raise fault(tree, f"{digits[:30]} is not a whole number; a range is written 0..8")
    if float(digits) > LARGEST:
        raise too_large(tree.meta.line)
    return int(float(digits))


def _operator(tree: Syntax) -> str:
    """The name of an arithmetic term's operator."""
    count, name = len(branches(tree)), "".join(words(tree)).lower()
    if tree.data == "call" and name in _FUNCTIONS:
        if name == "abs" and count != 1:
            raise fault(tree, f"abs takes 1 argument, not {count}")
    elif tree.data not in ("operation", "minus") and (tree.data, count) != ("group", 1):
        raise fault(tree, "a number is needed here, not a formula")
    return name


def _chains(arrows: Arrows) -> list[list[Variable]]:
    """The variables of each Set, from the least to the greatest."""
    links: list[Term] = [struct("->", Var(high.name), Var(low.name)) for high, low in arrows]
    pairs = list(arrows)
    return [_chain({pairs[i]: arrows[pairs[i]] for i in group}) for group in components(links)]


def _chain(arrows: Arrows) -> list[Variable]:
    sorter, line = TopologicalSorter[Variable](), max(arrows.values())
    for high, low in arrows:
        sorter.add(high, low)
    try:
        chain = list(sorter.static_order())
    except CycleError as error:
        circle = "->".join(variable.name for variable in reversed(error.args[1]))
        raise LineError(line, f"the Set goes round in a circle: {circle}") from None
    for low, high in pairwise(chain):
        if (high, low) not in arrows:
            raise LineError(line, f"a Set must be one chain: order {high.name} and {low.name} too")
    return chain
