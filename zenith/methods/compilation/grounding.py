"""Grounding primitives in a theory: what each input says about the theory's fluents."""

from collections.abc import Mapping, Sequence

from zenith.engine.relations.board import families
from zenith.logic.formulas import FALSE, conjoin, negate
from zenith.logic.printing import write
from zenith.logic.terms import Struct, Term, Var, arguments, struct
from zenith.methods.compilation.compiler import Compiled
from zenith.methods.compilation.language import FluentPattern, Input, Primitive, Variable, title
from zenith.methods.compilation.source import LineError, located
from zenith.theory.legend import read_legend
from zenith.theory.theory import Theory

Coding = Mapping[int, Term]
"""The term of the theory that each number stands for."""

_EMPTY = ("e", "empty", "blank")
"""What a constant may call the symbol that has no fluents."""


class Grounding:
    """A specification's numbers and primitives in a theory's terms."""

    def __init__(self, compiled: Compiled, theory: Theory) -> None:
        self._label = theory.source.label
        self._constants = compiled.specification.constants
        self._families = families(theory.fluents)
        legend = read_legend(theory)
        self.cells: Coding = dict(enumerate(legend.cells))
        self._symbols = dict(zip(legend.cells, legend.of_cells, strict=True))
        self._codings: dict[Primitive, list[Coding]] = {}
        self._numbers: dict[tuple[Primitive, int, Term], int] = {}
        with located(compiled.specification.label):
            self.inputs = {node: self._ground(each) for node, each in compiled.inputs.items()}
            """Each input as a conjunction of fluents and their negations."""

    def codings(self, primitive: Primitive, line: int) -> list[Coding]:
        """A coding for each of a primitive's parameters. `line` is where the primitive is used."""
        if primitive not in self._codings:
            if primitive.fluent:
                self._codings[primitive] = self._of_fluent(primitive, primitive.fluent)
            else:
                self._codings[primitive] = self._of_notation(primitive, primitive.line or line)
        return self._codings[primitive]

    def meaning(self, primitive: Primitive, terms: Sequence[Term]) -> Term:
        """A primitive applied to terms, as a formula. Any term but a symbol may be a variable."""
        if primitive.fluent:
            name, pattern = primitive.fluent
            given = dict(zip(primitive.parameters, terms, strict=True))
            return struct(name, *(given[a] if isinstance(a, Variable) else a for a in pattern))
        cell, symbol = terms
        if not isinstance(cell, Var):
            return self._shows(cell, symbol)
        first, *others = {_replaced(self._shows(c, symbol), c, cell) for c in self.cells.values()}
        if others:
            raise LineError(primitive.line, f"the symbol {write(symbol)} differs from cell to cell")
        return first

    def _ground(self, given: Input) -> Term:
        primitive, row, line = given
        codings, where = self.codings(primitive, line), f"in {title(primitive, row)}"
        for position, (value, coding) in enumerate(zip(row, codings, strict=True)):
            if value not in coding:
                cause = f"{value} stands for nothing in {self._label}, where {_listed(coding)}"
                raise LineError(line, f"{where}, {cause}")
            other = self._numbers.setdefault((primitive, position, coding[value]), value)
            if other != value:
                cause = f"{other} and {value} both stand for {write(coding[value])}"
                raise LineError(line, f"{where}, {cause}: name each constant as {self._label} does")
        return self.meaning(primitive, [c[value] for c, value in zip(codings, row, strict=True)])

    def _of_notation(self, primitive: Primitive, line: int) -> list[Coding]:
        if len(primitive.parameters) != 2 or not any(self._symbols.values()):
            cause = "it is not a cell and a symbol of the theory's notation"
            raise LineError(
                line, f"{primitive.name} needs a Primitive with `is FLUENT`, for {cause}"
            )
        names: dict[Term, list[Term]] = {}
        for symbols in self._symbols.values():
            for symbol, fluents in symbols.items():
                roles = [a for fluent in fluents for a in arguments(fluent)] if fluents else _EMPTY
                names.setdefault(symbol, [symbol, *(r for r in roles if r not in self._symbols)])
        return [self.cells, self._numbered(names)]

    def _of_fluent(self, primitive: Primitive, fluent: FluentPattern) -> list[Coding]:
        name, pattern = fluent
        if not (tuples := self._families.get((name, len(pattern)))):
            raise LineError(primitive.line, f"{self._label} has no fluent {name}/{len(pattern)}")
        codings: dict[Variable, Coding] = {}
        for argument, column in zip(pattern, zip(*tuples, strict=True), strict=True):
            if isinstance(argument, Variable):
                codings[argument] = self._coding(list(dict.fromkeys(column)))
            elif argument not in column:
                cause = f"{write(argument)} is neither a parameter nor an argument of {name}"
                raise LineError(primitive.line, cause)
        return [codings[parameter] for parameter in primitive.parameters]

    def _coding(self, terms: list[Term]) -> Coding:
        """Integers stand for themselves, and cells for their places on the board."""
        numbers: dict[int, Term] = {term: term for term in terms if isinstance(term, int)}
        if len(numbers) == len(terms):
            return numbers
        if self._symbols.keys() >= set(terms):
            return self.cells
        return self._numbered({term: [term] for term in terms})

    def _numbered(self, names: Mapping[Term, Sequence[Term]]) -> Coding:
        """A coding of terms by their positions, except where a constant has a term's name."""
        terms = {n.lower(): t for t, own in names.items() for n in own if isinstance(n, str)}
        named = {v: terms[c.lower()] for c, v in self._constants.items() if c.lower() in terms}
        return dict(enumerate(names)) | named

    def _shows(self, cell: Term, symbol: Term) -> Term:
        """The formula that a cell shows a symbol: its fluents hold, and no fuller symbol's do."""
        symbols = self._symbols[cell]
        if (own := symbols.get(symbol)) is None:
            return FALSE
        fuller = (f for fluents in symbols.values() if set(own) <= set(fluents) for f in fluents)
        return conjoin([*own, *(negate(f) for f in dict.fromkeys(fuller) if f not in own)])


def _replaced(term: Term, old: Term, new: Term) -> Term:
    if term != old and isinstance(term, Struct):
        return Struct(term.name, tuple(_replaced(each, old, new) for each in term.args))
    return new if term == old else term


def _listed(coding: Coding) -> str:
    pairs = [f"{number} is {write(coding[number])}" for number in sorted(coding)]
    return ", ".join(pairs if len(pairs) <= 5 else [*pairs[:2], "...", pairs[-1]])
