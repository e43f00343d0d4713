"""Stratifying rules by their arguments, through specialisation on the constants of each call.

`(<= (goal ?r 0) (role ?r) (not (goal ?r 100)))` makes `goal` depend on its own negation, although
no fact does. Here the denied call becomes one of `goal_100`, a new relation with copies of only the
rules that can conclude 100. The result is stratified by relation, as the compiler needs.
"""

from collections.abc import Iterable, Iterator, Sequence

from zenith.gdl.kif import DISTINCT, atom_of
from zenith.logic.formulas import conjoin, conjuncts, negate
from zenith.logic.rules import Clause
from zenith.logic.terms import (
    Indicator,
    Struct,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    skeleton,
    struct,
    substitute,
    variant,
)
from zenith.logic.unify import unify


class Specialiser:
    """Specialises the calls among some mutually recursive relations."""

    def __init__(
        self, rules: Sequence[Clause], cyclic: set[Indicator], taken: Iterable[Indicator]
    ) -> None:
        self._rules, self._cyclic, self._taken = rules, cyclic, set(taken)
        self._names: dict[Term, str] = {}
        self._calls: list[Term] = []
        self.origins: dict[Indicator, Indicator] = {}
        """For each new relation, the one from which it was copied."""

    def originals(self) -> list[Clause]:
        """The rules, with the calls in the cyclic relations' bodies specialised."""
        return [
            self._rewritten(rule) if indicator(rule.head) in self._cyclic else rule
            for rule in self._rules
        ]

    def copies(self) -> Iterator[Clause]:
        """The rules of the new relations, whose own calls may ask for more."""
        for call in self._calls:
            for rule in self._rules:
                if (unifier := unify(call, rule.head)) is None:
                    continue
                head = struct(self._name(call), *arguments(substitute(rule.head, unifier)))
                body = substitute(rule.body, unifier)
                if not any(map(_never_holds, conjuncts(body))):
                    yield self._rewritten(Clause(head, body, rule.line))

    def _rewritten(self, rule: Clause) -> Clause:
        return rule._replace(body=conjoin(map(self._specialised, conjuncts(rule.body))))

    def _specialised(self, literal: Term) -> Term:
        atom = atom_of(literal)
        if indicator(atom) not in self._cyclic or all(isinstance(a, Var) for a in arguments(atom)):
            return literal
        call = struct(indicator(atom)[0], *map(_outermost, arguments(atom)))
        renamed = struct(self._name(call), *arguments(atom))
        return renamed if atom == literal else negate(renamed)

    def _name(self, call: Term) -> str:
        if (key := variant(call)) not in self._names:
            relation, arity = indicator(call)
            constants = (each for each in arguments(call) if not isinstance(each, Var))
            name = "_".join([relation, *(indicator(each)[0] or str(each) for each in constants)])
            while (name, arity) in self._taken:
                name += "_"
            self._taken.add((name, arity))
            self._names[key], self.origins[name, arity] = name, indicator(call)
            self._calls.append(call)
        return self._names[key]


def _outermost(argument: Term) -> Term:
    """A constant or a function's name, and nothing deeper, so that the calls are finitely many."""
    if isinstance(argument, Var):
        return fresh("X")
    return skeleton(indicator(argument)) if isinstance(argument, Struct) else argument


def _never_holds(literal: Term) -> bool:
    return indicator(literal) == DISTINCT and len(set(arguments(literal))) == 1
