"""What a specification declares: constants, variables, `Set` orderings, and the heads of calls."""

import difflib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from zenith import limits
from zenith.logic.formulas import components
from zenith.logic.terms import Term, Var, struct
from zenith.methods.compilation.arithmetic import LARGEST, calculate, too_large
from zenith.methods.compilation.graph import NodeKind
from zenith.methods.compilation.language import (
    Comparison,
    Expression,
    FluentPattern,
    Formula,
    Operation,
    Primitive,
    Variable,
    junction,
)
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
            labels = {value: label for value, label in spellings if label}
            return Variable(name, sorted(set(values)), labels)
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


@dataclass(frozen=True, eq=False)
class Head:
    name: str
    parameters: tuple[Variable, ...]
    syntax: Syntax
    definition: Syntax | Primitive

    @property
    def constants(self) -> dict[int, int]:
        """The arguments that the head fixes, by position."""
        return {i: p.values[0] for i, p in enumerate(self.parameters) if len(p.values) == 1}

    def fits(self, constants: dict[int, int]) -> bool:
        return all(constants.get(i, value) == value for i, value in self.constants.items())

    def test(self, arguments: Sequence[Expression]) -> Formula:
        """The constraint that some arguments equal the head's constants."""
        fixed = self.constants.items()
        return junction(NodeKind.AND, [Comparison("=", arguments[i], value) for i, value in fixed])


class Heads:
    """All the heads by name. A name may have several, if their constants tell them apart."""

    def __init__(self, tree: Syntax, declarations: Declarations) -> None:
        self._declarations = declarations
        self._heads: dict[str, list[Head]] = {}
        self.sentences: list[Head] = []
        for statement in statements(tree, "sentence", "primitive"):
            head = self._head(statement)
            self._add(head)
            if statement.data == "sentence":
                self.sentences.append(head)
        square = self._square()
        self._heads.setdefault(square.name, [Head(square.name, square.parameters, tree, square)])

    def knows(self, name: str) -> bool:
        return name in self._heads

    def called(self, call: Syntax) -> list[Head]:
        """The sentences that have a call's name."""
        heads = self._heads.get(words(call)[0], ())
        return [head for head in heads if not isinstance(head.definition, Primitive)]

    def fitting(self, call: Syntax, arguments: Sequence[Expression]) -> list[Head]:
        """The heads that a call might mean. There is at least one."""
        name = words(call)[0]
        if name not in self._heads:
            raise fault(call, self._unknown(name))
        if (arity := len(self._heads[name][0].parameters)) != len(arguments):
            plural = "s" * (arity != 1)
            raise fault(call, f"{name} takes {arity} argument{plural}, not {len(arguments)}")
        constants = {i: value for i, value in enumerate(arguments) if isinstance(value, int)}
        if not (heads := [head for head in self._heads[name] if head.fits(constants)]):
            raise fault(call, f"no head of {name} has these constants")
        return heads

    def _unknown(self, name: str) -> str:
        if name.lower() in ("exists", "forall"):
            return f"{name} needs its formula in square brackets: {name}(variables)[formula]"
        if name in self._declarations.constants or name in self._declarations.variables:
            return f"a formula is needed here, but {name} is a number: compare it with something"
        advice = hint(name, self._heads) or "; define it with Sentence: or Primitive:"
        return f"no sentence or primitive is called {name}{advice}"

    def _add(self, head: Head) -> None:
        for other in self._heads.setdefault(head.name, []):
            if len(other.parameters) != len(head.parameters) or other.fits(head.constants):
                line = other.syntax.meta.line
                raise fault(head.syntax, f"{head.name} is already defined, on line {line}")
        self._heads[head.name].append(head)

    def _head(self, statement: Syntax) -> Head:
        syntax, *rest = branches(statement)
        name, parameters = words(syntax)[0], tuple(map(self._parameter, branches(syntax)))
        if len(set(parameters)) < len(parameters):
            raise fault(syntax, f"the head of {name} has the same variable twice")
        if statement.data == "sentence":
            return Head(name, parameters, syntax, rest[0])
        fluent = self._fluent(rest[0], parameters) if rest else None
        return Head(name, parameters, syntax, Primitive(name, parameters, syntax.meta.line, fluent))

    def _parameter(self, tree: Syntax) -> Variable:
        name = bare_name(tree)
        if name and name not in self._declarations.constants:
            return self._declarations.variable(name, tree)
        value = self._declarations.constant(tree)
        return Variable("that argument", [value], {value: name} if name else {})

    def _fluent(self, tree: Syntax, parameters: Sequence[Variable]) -> FluentPattern:
        own = {parameter.name: parameter for parameter in parameters}
        if not own.keys() <= set(map(bare_name, branches(tree))):
            raise fault(tree, "each argument of a primitive must be a variable of its fluent")
        return words(tree)[0], tuple(
            own.get(name, name) if (name := bare_name(each)) else self._declarations.constant(each)
            for each in branches(tree)
        )

    def _square(self) -> Primitive:
        """The paper's `S(cell, symbol)`, which needs no declaration. Only a theory bounds it."""
        labels = {value: name for name, value in reversed(self._declarations.constants.items())}
        symbol = Variable("the symbol", range(-LARGEST, LARGEST + 1), labels)
        return Primitive("S", (Variable("the cell", range(LARGEST + 1)), symbol), 0)
