"""Proofs that a formula, once true, stays true: a balance check of `deletes/2` against `adds/2`.

In Othello `owns(_, Square)` persists although discs are flipped, because the clause that deletes a
disc implies the clause that adds another on the same square.
"""

from collections.abc import Iterator, Sequence

from zenith.logic import formulas
from zenith.logic.formulas import conjoin, conjuncts
from zenith.logic.preimage import ADDS, DELETES
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    occurrences,
    skeleton,
    struct,
    variables,
)
from zenith.logic.unify import Case, solve_equations, subsumes


def persists(rules: Rules, formula: Term, fixed: frozenset[Var]) -> bool:
    """Whether it can be shown that no move falsifies a formula.

    The fixed variables must keep their values. The others may take new ones after the move.
    """
    if rules.is_static(formula):
        return True
    if rules.is_fluent(formula):
        return _is_balanced(rules, formula, fixed)
    if len(goals := conjuncts(formula)) > 1:
        return all(
            persists(rules, goal, fixed.union(variables(*goals[:at], *goals[at + 1 :])))
            for at, goal in enumerate(goals)
        )
    if formulas.is_disjunction(formula):
        return all(persists(rules, case, fixed) for case in formulas.disjuncts(formula))
    if rules.is_derived(formula) and not rules.is_recursive(formula):
        return all(persists(rules, body, fixed) for body in rules.definition(formula))
    return False


def _is_balanced(rules: Rules, fluent: Term, fixed: frozenset[Var]) -> bool:
    """Whether each move that deletes the fluent adds one that differs only in free arguments."""
    uses: Sequence[Term] = occurrences(fluent)
    kept = [
        position
        for position, argument in enumerate(arguments(fluent))
        if argument in fixed or uses.count(argument) != 1
    ]
    additions = [
        case
        for case in _effects(rules, ADDS, skeleton(indicator(fluent)), kept)
        if _is_declarative(rules, case)
    ]
    return all(
        any(subsumes(addition, deletion) for addition in additions)
        for deletion in _effects(rules, DELETES, fluent, kept)
    )


def _effects(rules: Rules, effect: Indicator, fluent: Term, kept: Sequence[int]) -> Iterator[Case]:
    """The clauses that add or delete a fluent, each headed by its move and the kept arguments."""
    move = fresh("Move")
    head = struct("effect", move, *(arguments(fluent)[position] for position in kept))
    for body in rules.definition(struct(effect[0], move, fluent)):
        if case := solve_equations(head, conjuncts(body)):
            yield case


def _is_declarative(rules: Rules, case: Case) -> bool:
    """Whether the goals mean the same however much is bound, as subsumption requires.

    A cut or a conditional may pick another answer, and a negation's local variable may be captured.
    """
    head, goals = case
    body = conjoin(goals)
    bodies = [body, *(c.body for name in rules.reached(body) for c in rules.clauses.get(name, ()))]
    parts = (part for each in bodies for part in formulas.subgoals(each))
    if any(part == "!" or formulas.is_conditional(part) for part in parts):
        return False
    return set(variables(body)) <= {*variables(head), *formulas.exposed(body)}
