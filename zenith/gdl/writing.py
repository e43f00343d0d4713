"""Clauses as the text of a Prolog file."""

from collections.abc import Iterable

from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, conjuncts
from zenith.logic.printing import write
from zenith.logic.terms import Indicator, Term, arguments, struct


def clause_text(head: Term, *goals: Term) -> str:
    named, body = arguments(Feature(struct(":-", head, conjoin(goals))).named().formula)
    lines = ",".join(f"\n    {write(goal)}" for goal in conjuncts(body))
    return f"{write(named)} :-{lines}." if lines else f"{write(named)}."


def directives(name: str, predicates: Iterable[Indicator]) -> list[str]:
    return [f":- {name} {write(struct('/', *predicate))}." for predicate in predicates]
