"""The heads of a specification's sentences and primitives, and which of them a call can mean."""

from collections.abc import Sequence
from dataclasses import dataclass

from zenith.methods.compilation.arithmetic import LARGEST
from zenith.methods.compilation.declarations import Declarations, hint
from zenith.methods.compilation.graph import NodeKind
from zenith.methods.compilation.language import (
    Comparison,
    Expression,
    FluentPattern,
    Formula,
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
