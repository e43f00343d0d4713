"""Call patterns: a goal together with what its caller needs of it, as a key for tabling."""

from collections.abc import Sequence
from typing import NamedTuple

from zenith.logic.rules import Rules
from zenith.logic.terms import (
    Struct,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    is_ground,
    struct,
    substitute,
    variables,
)

_CALL, _IGNORED = "$call", "$ignored"


class Call(NamedTuple):
    goal: Term
    wanted: Sequence[Var]
    """The variables that the table has columns for."""
    numeric: Sequence[Var]
    """Those of them that should be numbers rather than cases."""

    @classmethod
    def of(cls, rules: Rules, goal: Term, needed: Sequence[Var], numeric: Sequence[Var]) -> "Call":
        """An unneeded variable keeps its column, so that more callers share the table, unless it
        stands for a compound term: in `legal(Role, _)`, each move would need a row of its own.
        """
        ignored = {v for v in _compound_variables(rules, goal) if v not in needed}
        wanted = [variable for variable in variables(goal) if variable not in ignored]
        return cls(goal, wanted, [variable for variable in numeric if variable in wanted])

    @classmethod
    def parse(cls, term: Term) -> "Call":
        """The inverse of `term`."""
        if indicator(term)[0] != _CALL:
            return cls(term, variables(term), ())
        goal, *numeric = arguments(term)
        return cls(_restored(goal, {}), variables(goal), variables(*numeric))

    def term(self) -> Term:
        """The call as a term whose variables are the wanted ones."""
        own = variables(self.goal)
        ignored = {v: struct(_IGNORED, i) for i, v in enumerate(own) if v not in self.wanted}
        if not (ignored or self.numeric):
            return self.goal
        return struct(_CALL, substitute(self.goal, ignored), *self.numeric)


def _compound_variables(rules: Rules, goal: Term) -> list[Var]:
    """The arguments that are variables, and for which some clause builds a term."""
    if not rules.is_derived(goal) or rules.is_recursive(goal):
        return []
    return [
        argument
        for clause in rules.clauses[indicator(goal)]
        for argument, built in zip(arguments(goal), arguments(clause.head), strict=True)
        if isinstance(argument, Var) and isinstance(built, Struct) and not is_ground(built)
    ]


def _restored(term: Term, ignored: dict[Term, Var]) -> Term:
    if indicator(term) == (_IGNORED, 1):
        return ignored.setdefault(term, fresh("_"))
    if not isinstance(term, Struct):
        return term
    return Struct(term.name, tuple(_restored(each, ignored) for each in term.args))
