"""Unfolding a family's sentences into blocks, the shape that a Prolog formula has."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, permutations

from zenith.errors import TooLargeError
from zenith.methods.compilation.graph import NodeKind
from zenith.methods.compilation.grounding import Coding, Grounding
from zenith.methods.compilation.language import (
    Call,
    Comparison,
    Expression,
    Family,
    Formula,
    Junction,
    Not,
    Operation,
    Primitive,
    Quantified,
    SpecSentence,
    Variable,
    junction,
)

Value = Variable | int
Names = Mapping[Variable, Value]
"""What the variables of one use of a sentence stand for."""

_MOST_PARTS = 2000
"""The most parts that fit within the limit on a formula's length."""


@dataclass
class Block:
    """A conjunction whose own variables are existentially quantified."""

    variables: list[Variable] = field(default_factory=list)
    constraints: dict[int, list[Formula]] = field(default_factory=dict)
    """The static constraints, by the use of a sentence that they come from."""
    atoms: list[tuple[Primitive, Sequence[Value]]] = field(default_factory=list)
    denials: "list[Block]" = field(default_factory=list)
    choices: "list[list[Block]]" = field(default_factory=list)

    def read(self) -> set[Variable]:
        """The variables that the block's atoms and inner blocks use."""
        found = {value for _, values in self.atoms for value in values}
        for inner in chain(self.denials, *self.choices):
            found.update(inner.read(), *(c.free for c in chain(*inner.constraints.values())))
        return {value for value in found if isinstance(value, Variable)}


class Unfolding:
    """A family as a block, with each use of a sentence inlined under fresh variables."""

    def __init__(self, family: Family, grounding: Grounding) -> None:
        self.family, self._grounding, self._parts = family, grounding, 0
        self.codings: dict[Value, Coding] = {}
        """The coding of each variable that is an argument of a primitive."""
        self.used: list[Family] = []
        """The sentences that were unfolded, each with the constants that it was given."""
        self._use = 0
        """A number for the use of a sentence that is being unfolded."""
        self._unequal: list[tuple[Value, Value]] = []
        self.block = Block()
        self.listed = list(self._opened(family.variables, family.formula, {}, self.block))
        # A variable that is only compared with a cell reads best as a cell too.
        for pair in self._unequal:
            for one, other in permutations(pair):
                if isinstance(one, Variable) and other in self.codings:
                    self._encode(one, self.codings[other])

    def _opened(
        self, variables: Iterable[Variable], body: Formula, names: Names, block: Block
    ) -> Iterable[Variable]:
        copies = {variable: replace(variable) for variable in variables}
        block.variables += copies.values()
        self._add(body, {**names, **copies}, block)
        return copies.values()

    def _block(self, formula: Formula, names: Names) -> Block:
        self._add(formula, names, block := Block())
        return block

    def _add(self, formula: Formula, names: Names, block: Block) -> None:
        self._parts += 1
        if self._parts > _MOST_PARTS:
            raise TooLargeError(f"it unfolds into more than {_MOST_PARTS:,} parts")
        match formula := _existential(formula):
            case Junction(NodeKind.AND, parts):
                for part in parts:
                    self._add(part, names, block)
            case _ if formula.is_static and not _only_filters(formula):
                self._constrain(block, [self._constraint(formula, names)])
            case Not(body):
                block.denials.append(self._block(body, names))
            case Junction(_, parts):
                block.choices.append([self._block(part, names) for part in parts])
            case Quantified(_, variables, body):
                self._opened(variables, body, names, block)
            case Call(SpecSentence() as sentence):
                self._sentence(sentence, formula, names, block)
            case Call(Primitive() as primitive):
                self._primitive(primitive, formula, names, block)

    def _constrain(self, block: Block, constraints: list[Formula]) -> None:
        block.constraints.setdefault(self._use, []).extend(constraints)

    def _constraint(self, formula: Formula, names: Names) -> Formula:
        """A static formula in the block's variables. Most become calls of a new sentence."""
        match formula:
            case Not(body):
                return Not(self._constraint(body, names))
            case Comparison(operator, Variable() as left, Variable() as right):
                if operator == "!=":
                    self._unequal.append((names[left], names[right]))
                return Comparison(operator, names[left], names[right])
        own = tuple(variable for variable in names if variable in formula.free)
        sentence = SpecSentence("a constraint", own, self.family.line, formula)
        return Call(sentence, tuple(names[variable] for variable in own), self.family.line)

    def _sentence(self, sentence: SpecSentence, call: Call, names: Names, block: Block) -> None:
        given = dict(zip(sentence.parameters, call.arguments, strict=True))
        values = {p: self._value(a, p, names, block) for p, a in given.items()}
        links: list[Formula] = []
        for positions in call.unsorted:
            members = {sentence.parameters[i]: replace(sentence.parameters[i]) for i in positions}
            links += _same_members(list(members.values()), [values[p] for p in members])
            block.variables += members.values()
            values.update(members)
        if not call.is_static:
            self.used.append(_family(sentence, values))
        caller, self._use = self._use, self._parts
        self._add(sentence.body, values, block)
        self._constrain(block, links)
        self._use = caller

    def _primitive(self, primitive: Primitive, call: Call, names: Names, block: Block) -> None:
        values = []
        codings = self._grounding.codings(primitive, call.line)
        for argument, coding in zip(call.arguments, codings, strict=True):
            coded = Variable(primitive.name, sorted(coding))
            value = self._value(argument, coded, names, block)
            if isinstance(value, Variable) and not self._encode(value, coding):
                value = self._equal_to(argument, coded, names, block)
                self._encode(value, coding)
            values.append(value)
        if primitive.fluent or isinstance(symbol := values[-1], int):
            block.atoms.append((primitive, values))
            return
        # Symbols differ in the shape of what they say, so each is a case of its own.
        cases = ((Comparison("=", symbol, each), [values[0], each]) for each in symbol.values)
        block.choices.append([Block([], {0: [test]}, [(primitive, own)]) for test, own in cases])

    def _encode(self, variable: Variable, coding: Coding) -> bool:
        """Let a variable take the terms of a coding, if it can."""
        fits = all(value in coding for value in variable.values)
        return fits and self.codings.setdefault(variable, coding) == coding

    def _value(self, argument: Expression, like: Variable, names: Names, block: Block) -> Value:
        if isinstance(argument, Operation):
            return self._equal_to(argument, like, names, block)
        return argument if isinstance(argument, int) else names[argument]

    def _equal_to(
        self, argument: Expression, like: Variable, names: Names, block: Block
    ) -> Variable:
        result = replace(like)
        block.variables.append(result)
        self._add(Comparison("=", result, argument), {**names, result: result}, block)
        return result


def is_filter(constraint: Formula) -> bool:
    """Whether a constraint is of a kind that most bindings meet, so its table would be long."""
    is_inequality = isinstance(constraint, Comparison) and constraint.operator != "="
    return is_inequality or isinstance(constraint, Not)


def _only_filters(constraint: Formula) -> bool:
    match constraint:
        case Call(SpecSentence(body=Junction(NodeKind.AND, parts))):
            return all(map(is_filter, parts))
        case Call(SpecSentence(body=body)):
            return is_filter(body)
    return False


def _existential(formula: Formula) -> Formula:
    """The same formula without FORALL at its top, and as a conjunction if it can be one."""
    match formula:
        case Not(Not(body)):
            return _existential(body)
        case Not(Junction(NodeKind.OR, parts)):
            return Junction(NodeKind.AND, tuple(map(Not, parts)))
        case Quantified(NodeKind.AND, variables, body):
            return Not(Quantified(NodeKind.OR, variables, Not(body)))
        case Junction(NodeKind.OR, parts) if not formula.is_static:
            first, *others = cases = _merged(parts)
            return Junction(NodeKind.OR, tuple(cases)) if others else _existential(first)
    return formula


def _merged(cases: Sequence[Formula]) -> list[Formula]:
    """The cases of a disjunction, merged wherever only their constraints differ."""
    guards: dict[tuple[Formula, ...], list[Formula]] = {}
    for case in cases:
        parts = case.parts if isinstance(case, Junction) and case.kind is NodeKind.AND else (case,)
        guard = junction(NodeKind.AND, [part for part in parts if part.is_static])
        guards.setdefault(tuple(part for part in parts if not part.is_static), []).append(guard)
    return [
        junction(NodeKind.AND, [junction(NodeKind.OR, own), *rest]) for rest, own in guards.items()
    ]


def _same_members(some: Sequence[Value], others: Sequence[Value]) -> list[Formula]:
    return [
        junction(NodeKind.OR, [Comparison("=", member, other) for other in right])
        for left, right in ((some, others), (others, some))
        for member in left
    ]


def _family(sentence: SpecSentence, values: Names) -> Family:
    """A sentence with its constant arguments kept, and the others left as its parameters."""
    arguments = tuple(p if isinstance(v, Variable) else v for p, v in values.items())
    spelt = tuple(p if isinstance(v, Variable) else p.spell(v) for p, v in values.items())
    return Family(sentence.name, spelt, Call(sentence, arguments, sentence.line), sentence.line)
