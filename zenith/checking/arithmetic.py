"""Arithmetic that is never evaluated, as where `=` stands for `is`."""

from collections import Counter
from collections.abc import Iterator

from zenith.checking.fault import Fault
from zenith.logic import formulas
from zenith.logic.preimage import ADDS, DELETES
from zenith.logic.printing import write
from zenith.logic.rules import Clause
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    indicator,
    occurrences,
    struct,
    subterms,
)
from zenith.theory.module import Module

_OPERATORS = {(name, 2) for name in ("+", "-", "*", "//", "mod")}
_EVALUATING = {formulas.IS, *formulas.COMPARISONS}


def unevaluated_arithmetic(module: Module, fluents: set[Indicator]) -> Iterator[Fault]:
    """A warning for each calculation that is kept as a term.

    An operator that occurs in a fluent or in a clause's head, as in `at(X-Y)`, builds data.
    """
    clauses = [clause for each in module.clauses().values() for clause in each]
    heads = (clause.head for clause in clauses if indicator(clause.head) not in (ADDS, DELETES))
    operators = _OPERATORS - {indicator(part) for head in heads for part in subterms(head)}
    for clause in clauses:
        for goal in _equations(clause, operators):
            remedy = write(struct("is", *sorted(arguments(goal), key=lambda t: bool(arguments(t)))))
            yield Fault(clause.line, f"{write(goal)} does not calculate; did you mean {remedy}?")
        for fluent in _fluents(clause, fluents):
            for term in (t for t in arguments(fluent) if _is_calculation(t, operators)):
                message = f"{write(term)} is not calculated in {write(fluent)}"
                yield Fault(clause.line, f"{message}; work it out first with `is`")


def _equations(clause: Clause, operators: set[Indicator]) -> Iterator[Term]:
    """Each `X = Expression` whose variable is put to some other use than being evaluated."""
    goals = formulas.calls(clause.body)
    evaluated = set(occurrences(*(goal for goal in goals if indicator(goal) in _EVALUATING)))
    uses = Counter(occurrences(clause.head, *(g for g in goals if indicator(g) not in _EVALUATING)))
    only_evaluated = {variable for variable in evaluated if uses[variable] == 1}
    for goal in (goal for goal in goals if indicator(goal) == formulas.EQUALS):
        for side, expression in (arguments(goal), arguments(goal)[::-1]):
            is_suspect = isinstance(side, Var | int) and side not in only_evaluated
            if is_suspect and _is_calculation(expression, operators):
                yield goal


def _fluents(clause: Clause, families: set[Indicator]) -> list[Term]:
    effect = arguments(clause.head)[1:] if indicator(clause.head) in (ADDS, DELETES) else ()
    return [term for term in (*effect, *formulas.calls(clause.body)) if indicator(term) in families]


def _is_calculation(term: Term, operators: set[Indicator]) -> bool:
    """Whether a term is an expression. `Key-Value` is a pair, unless the value is a number."""
    if indicator(term) not in operators:
        return False
    if not all(isinstance(t, Var | int) or indicator(t) in _OPERATORS for t in subterms(term)):
        return False
    left, right = arguments(term)
    return indicator(term)[0] != "-" or (isinstance(right, int) and not isinstance(left, int))
