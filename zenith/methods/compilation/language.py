"""A specification with its names resolved. `Set` orderings have become ordinary constraints."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from zenith.methods.compilation.graph import NodeKind


@dataclass(frozen=True, eq=False)
class Variable:
    name: str
    values: Sequence[int]
    """The variable's domain, which is ascending and never empty."""
    labels: Mapping[int, str] = field(default_factory=dict)
    """The names of the constants that the values were written as."""

    def spell(self, value: int) -> str:
        return self.labels.get(value, str(value))


@dataclass(frozen=True)
class Operation:
    operator: str
    operands: "tuple[Expression, ...]"
    line: int = field(compare=False)


Expression: TypeAlias = int | Variable | Operation
Positions: TypeAlias = tuple[int, ...]
FluentPattern: TypeAlias = tuple[str, tuple[Variable | str | int, ...]]
"""A fluent's name and arguments: parameters, or else the theory's own atoms and numbers."""


@dataclass(frozen=True, eq=False)
class Primitive:
    name: str
    parameters: tuple[Variable, ...]
    line: int
    fluent: FluentPattern | None = None
    """The fluent that the primitive stands for. With none, it is a cell and its symbol."""


class Input(NamedTuple):
    """An instance of a primitive, and the line that first needed it."""

    primitive: Primitive
    arguments: tuple[int, ...]
    line: int


@dataclass(frozen=True, eq=False)
class SpecSentence:
    name: str
    parameters: tuple[Variable, ...]
    """A constant in the head is a variable with one value."""
    line: int
    body: "Formula"


class _Formula:
    """The base of the formulas, which caches their free variables."""

    @property
    def children(self) -> "tuple[Formula, ...]":
        return ()

    @cached_property
    def free(self) -> frozenset[Variable]:
        return frozenset[Variable]().union(*(child.free for child in self.children))

    @cached_property
    def is_static(self) -> bool:
        """Whether the formula only constrains variables, and reads no primitive."""
        return all(child.is_static for child in self.children)


@dataclass(frozen=True)
class Comparison(_Formula):
    operator: str
    left: Expression
    right: Expression

    @property
    def arguments(self) -> tuple[Expression, ...]:
        return self.left, self.right

    @cached_property
    def free(self) -> frozenset[Variable]:
        return variables_of(*self.arguments)


@dataclass(frozen=True)
class Call(_Formula):
    callee: SpecSentence | Primitive
    arguments: tuple[Expression, ...]
    line: int = field(compare=False)
    unsorted: tuple[Positions, ...] = ()
    """The arguments for each Set of the callee's, unless they are known to be in order."""

    @cached_property
    def free(self) -> frozenset[Variable]:
        return variables_of(*self.arguments)

    @cached_property
    def is_static(self) -> bool:
        return isinstance(self.callee, SpecSentence) and self.callee.body.is_static


@dataclass(frozen=True)
class Not(_Formula):
    body: "Formula"

    @property
    def children(self) -> "tuple[Formula, ...]":
        return (self.body,)


@dataclass(frozen=True)
class Junction(_Formula):
    kind: NodeKind
    parts: "tuple[Formula, ...]"

    @property
    def children(self) -> "tuple[Formula, ...]":
        return self.parts


@dataclass(frozen=True)
class Quantified(_Formula):
    kind: NodeKind
    """What joins the instances: OR for EXISTS, and AND for FORALL."""
    variables: tuple[Variable, ...]
    body: "Formula"

    @property
    def children(self) -> "tuple[Formula, ...]":
        return (self.body,)

    @cached_property
    def free(self) -> frozenset[Variable]:
        return self.body.free.difference(self.variables)


Formula: TypeAlias = Comparison | Call | Not | Junction | Quantified


class Family(NamedTuple):
    """A sentence with some arguments left as variables. Each of its instances is a feature."""

    name: str
    arguments: tuple[Variable | str, ...]
    """Variables, and constants as they were written."""
    formula: Formula
    line: int

    @property
    def variables(self) -> tuple[Variable, ...]:
        return tuple(dict.fromkeys(a for a in self.arguments if isinstance(a, Variable)))

    def title(self, values: Sequence[int] = ()) -> str:
        """The name of the instance with some values, or with none the name of the family."""
        spelt = {v: v.spell(value) for v, value in zip(self.variables, values, strict=False)}
        arguments = (a if isinstance(a, str) else spelt.get(a, a.name) for a in self.arguments)
        return _applied(self.name, arguments)


class DecisionRule(NamedTuple):
    """An entry of the decision list. An entry without a feature always applies."""

    value: int
    feature: str | None


class Specification(NamedTuple):
    label: str
    constants: Mapping[str, int]
    families: Sequence[Family]
    decisions: Sequence[DecisionRule]


def junction(kind: NodeKind, parts: Iterable[Formula]) -> Formula:
    """The parts joined, with the constraints first: they guard the others' arguments."""
    ordered = tuple(sorted(parts, key=lambda part: not part.is_static))
    if not ordered:
        return Comparison("=" if kind is NodeKind.AND else "!=", 0, 0)
    return ordered[0] if len(ordered) == 1 else Junction(kind, ordered)


def variables_of(*expressions: Expression) -> frozenset[Variable]:
    inner = (variables_of(*each.operands) for each in expressions if isinstance(each, Operation))
    return frozenset(each for each in expressions if isinstance(each, Variable)).union(*inner)


def title(callee: SpecSentence | Primitive, values: Sequence[int]) -> str:
    """An instance's name, such as `S(4, X)`."""
    return _applied(callee.name, map(Variable.spell, callee.parameters, values))


def _applied(name: str, arguments: Iterable[str]) -> str:
    listed = ", ".join(arguments)
    return f"{name}({listed})" if listed else name
