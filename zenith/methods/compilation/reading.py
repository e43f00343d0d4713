"""Reading a specification: every name is resolved, and every fault in its wording is found."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from zenith.methods.compilation.declarations import Declarations, Head, Heads, Scope, check_depth
from zenith.methods.compilation.graph import NodeKind
from zenith.methods.compilation.language import (
    Call,
    Comparison,
    DecisionRule,
    Expression,
    Family,
    Formula,
    Not,
    Positions,
    Primitive,
    Quantified,
    Specification,
    SpecSentence,
    Variable,
    junction,
)
from zenith.methods.compilation.parsing import (
    Syntax,
    bare_name,
    branches,
    fault,
    parse,
    statements,
    words,
)
from zenith.methods.compilation.source import LineError, located
from zenith.theory.source import Source

_JUNCTIONS = {"all": NodeKind.AND, "any": NodeKind.OR}
_QUANTIFIERS = {"forall": NodeKind.AND, "exists": NodeKind.OR}
_SPELT_OUT = {"and": "all", "or": "any", "not": "not"}
_COMPARATORS = {"==": "=", "<>": "!=", "=<": "<="}
_MISPRINT = "`!(` denies one formula: write |( for any of several, or !(|( for none of them"


def read(source: Source, only: str | None = None) -> Specification:
    """A specification. `only` names a sentence or an instance, to be its only feature."""
    with located(source.label):
        tree = parse(source.text)
        reader = _Reader(tree)
        families, decisions = reader.features(tree)
        if only is not None:
            families, decisions = reader.named(only), []
    return Specification(source.label, reader.declarations.constants, families, decisions)


class _Place(NamedTuple):
    """The variables in scope at a formula, and the formula's depth of nesting."""

    scope: Scope = ()
    depth: int = 0

    def within(self, variables: Scope = ()) -> "_Place":
        return _Place((*self.scope, *variables), self.depth + 1)


class _Reader:
    def __init__(self, tree: Syntax) -> None:
        self.declarations = Declarations(tree)
        self._heads = Heads(tree, self.declarations)
        self._read: dict[Head, tuple[SpecSentence, int]] = {}
        """Each sentence, with how deeply it is nested."""
        self._open: list[Head] = []
        self._deepest = 0
        self._used: set[Head] = set()
        for head in self._heads.sentences:
            self._callee(head, head.syntax, 0)

    def features(self, tree: Syntax) -> tuple[list[Family], list[DecisionRule]]:
        """The declared features (or else the sentences that no other uses), and the decisions."""
        unused = [head.syntax for head in self._heads.sentences if head not in self._used]
        calls: list[Syntax] = []
        rules: list[DecisionRule] = []
        for statement in statements(tree, "feature", "decide"):
            parts = branches(statement)
            if statement.data == "decide":
                rules.append(self._rule(statement, rules))
                parts = parts[1:]
            calls += parts
        if not calls + unused:
            raise LineError(0, "there is no Sentence to compile")
        return [family for call in calls or unused for family in self._families(call)], rules

    def named(self, text: str) -> list[Family]:
        try:
            return self._families(parse(text, "call"))
        except LineError as error:
            raise LineError(0, f"`{text}` is no feature: {error}") from None

    def _rule(self, statement: Syntax, earlier: Sequence[DecisionRule]) -> DecisionRule:
        value, *condition = branches(statement)
        if earlier and earlier[-1].feature is None:
            raise fault(statement, "this is never reached: the Decide before it always applies")
        if not condition:
            return DecisionRule(self.declarations.constant(value), None)
        family, *others = self._families(condition[0])
        if others or family.variables:
            raise fault(statement, f"Decide needs one feature: give {family.name} constants")
        return DecisionRule(self.declarations.constant(value), family.title())

    def _families(self, call: Syntax) -> list[Family]:
        """The families that a call names. A bare name stands for every instance."""
        heads = [] if branches(call) else self._heads.called(call)
        return [self._family(each) for each in [head.syntax for head in heads] or [call]]

    def _family(self, call: Syntax) -> Family:
        known = self.declarations
        arguments = tuple(
            known.variables.get(name, name) if (name := bare_name(a)) else str(known.constant(a))
            for a in branches(call)
        )
        variables = [each for each in arguments if isinstance(each, Variable)]
        place = _Place(variables, depth=-1)  # Naming a sentence does not nest it any deeper.
        formula = self._ordered(NodeKind.OR, variables, (), self._call(call, place))
        return Family(words(call)[0], arguments, formula, call.meta.line)

    def _callee(self, head: Head, at: Syntax, depth: int) -> SpecSentence | Primitive:
        """The sentence or primitive that a head defines. A sentence is read when first needed."""
        if isinstance(head.definition, Primitive):
            return head.definition
        if head in self._open:
            circle = " uses ".join(h.name for h in [*self._open[self._open.index(head) :], head])
            raise fault(at, f"a sentence cannot be recursive, but {circle}")
        if head not in self._read:
            outer, self._deepest = self._deepest, depth
            self._open.append(head)
            body = self._formula(head.definition, _Place(head.parameters, depth))
            body = self._ordered(NodeKind.OR, head.parameters, (), body)
            sentence = SpecSentence(head.name, head.parameters, head.syntax.meta.line, body)
            self._read[self._open.pop()] = sentence, self._deepest - depth
            self._deepest = max(outer, self._deepest)
        sentence, height = self._read[head]
        self._reach(at, depth + height)
        return sentence

    def _reach(self, at: Syntax, depth: int) -> None:
        check_depth(at, depth)
        self._deepest = max(self._deepest, depth)

    def _formula(self, tree: Syntax, place: _Place) -> Formula:
        self._reach(tree, place.depth)
        shape, parts = str(tree.data), branches(tree)
        if shape == "call" and parts and not self._heads.knows(words(tree)[0]):
            shape = _SPELT_OUT.get(words(tree)[0].lower(), shape)
        if shape in _JUNCTIONS:
            return junction(_JUNCTIONS[shape], [self._formula(p, place.within()) for p in parts])
        if shape == "not":
            return self._negation(tree, place)
        if shape == "group" and len(parts) == 1:
            return self._formula(parts[0], place.within())
        if shape == "comparison":
            return self._comparison(tree, place)
        if shape == "quantified":
            return self._quantified(tree, place)
        if shape == "call":
            return self._call(tree, place)
        if shape == "group":
            raise fault(tree, "put & or | before these brackets, to say how their parts are joined")
        raise fault(tree, "a formula is needed here, not a number: compare it with something")

    def _negation(self, tree: Syntax, place: _Place) -> Formula:
        first, *others = branches(tree)
        denied = branches(first) if first.data == "group" else [first]
        if others or len(denied) > 1:
            raise fault(tree, _MISPRINT)
        return Not(self._formula(denied[0], place.within()))

    def _comparison(self, tree: Syntax, place: _Place) -> Formula:
        """A chain of comparisons as a conjunction: `a < b < c` is `a < b` and `b < c`."""
        operators = (_COMPARATORS.get(word, word) for word in words(tree))
        links = zip(operators, pairwise(self._expressions(tree, place)), strict=True)
        return junction(NodeKind.AND, [Comparison(operator, *sides) for operator, sides in links])

    def _quantified(self, tree: Syntax, place: _Place) -> Formula:
        binder, body = branches(tree)
        name, variables = words(binder)[0], list[Variable]()
        if name.lower() not in _QUANTIFIERS or not branches(binder):
            raise fault(binder, "only EXISTS(variables) or FORALL(variables) can come before `[`")
        for each in branches(binder):
            variable = self.declarations.variable(bare_name(each), each)
            if variable in (*place.scope, *variables):
                raise fault(each, f"{variable.name} is already bound here: use another variable")
            variables.append(variable)
        kind, inner = _QUANTIFIERS[name.lower()], self._formula(body, place.within(variables))
        guarded = self._ordered(kind, variables, place.scope, inner)
        return Quantified(kind, tuple(variables), guarded)

    def _ordered(self, kind: NodeKind, new: Scope, scope: Scope, body: Formula) -> Formula:
        """The body of a quantifier, so guarded that values out of a Set's order have no effect."""
        orderings = self.declarations.orderings(new, scope)
        if kind is NodeKind.OR:
            return junction(NodeKind.AND, [*orderings, body])
        return junction(NodeKind.OR, [*map(Not, orderings), body])

    def _call(self, tree: Syntax, place: _Place) -> Formula:
        """A call as a disjunction over the heads that might fit, each guarded by its constants."""
        arguments, cases = self._expressions(tree, place), list[Formula]()
        *firsts, last = self._heads.fitting(tree, arguments)
        tests = [head.test(arguments) for head in firsts]
        # What fits no head goes to the last, which refuses it.
        guards: list[list[Formula]] = [*([test] for test in tests), [*map(Not, tests)]]
        for head, guard in zip((*firsts, last), guards, strict=True):
            self._used.add(head)
            callee = self._callee(head, tree, place.depth + 1)
            call = Call(callee, arguments, tree.meta.line, self._unsorted(callee, arguments))
            cases.append(junction(NodeKind.AND, [*guard, call]))
        return junction(NodeKind.OR, cases)

    def _unsorted(
        self, callee: SpecSentence | Primitive, arguments: Sequence[Expression]
    ) -> tuple[Positions, ...]:
        sets, groups = self.declarations.sets_among, list[Positions]()
        for members in sets(callee.parameters) if isinstance(callee, SpecSentence) else ():
            positions = tuple(map(callee.parameters.index, members))
            given = [arguments[position] for position in positions]
            if sets([each for each in given if isinstance(each, Variable)]) != [given]:
                groups.append(positions)
        return tuple(groups)

    def _expressions(self, tree: Syntax, place: _Place) -> tuple[Expression, ...]:
        expression = self.declarations.expression
        return tuple(expression(branch, place.scope, place.depth) for branch in branches(tree))
