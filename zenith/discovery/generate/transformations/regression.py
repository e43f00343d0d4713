"""Goal regression: features that measure what the next move can do to another."""

import itertools
from collections.abc import Iterator

from zenith.discovery.generate.transformations.base import Context, Kind, transformation
from zenith.errors import TooLargeError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, conjuncts, negate
from zenith.logic.preimage import can_regress, lazy_preimage, preimage
from zenith.logic.terms import (
    Term,
    arguments,
    indicator,
    is_ground,
    renaming,
    substitute,
    variables,
)
from zenith.logic.unify import unify
from zenith.theory.theory import Theory

MOST_DISJUNCTS = 8


@transformation(
    "regress-formula",
    Kind.REGRESSION,
    needs="a formula that moves can change, and whose pre-image is small enough to write",
)
def regress_formula(feature: Feature, context: Context) -> Iterator[Feature]:
    """Regress a formula through each operator, for each role that can apply it.

    The children say that no move undoes the formula, that some move leaves it true, and each way
    in which one does. The frame case, that the formula held already and the move did not affect
    it, is among those ways only if the context asks for it.
    """
    theory = context.theory
    if not can_regress(theory.rules, feature.formula):
        return
    for move, precondition in operators(theory):
        # A recursive term's exact pre-image costs a hundred times as much as the term itself.
        try:
            image = preimage(theory.rules, feature.formula, move, undisturbed=True)
        except TooLargeError:
            continue
        if image == feature.formula:
            continue
        yield feature.rebuilt([feature.formula, negate(conjoin([precondition, negate(image)]))])
        cases = _cases(image)
        changes = [case for case in cases if not _is_frame(case, move, feature)]
        frames = [case for case in cases if context.keeps_frame_cases and case not in changes]
        if changes:
            yield feature.rebuilt([precondition, image])
        for case in [*changes[:MOST_DISJUNCTS], *frames[:MOST_DISJUNCTS]]:
            formula = conjoin([precondition, case])
            new = [v for v in formulas.exposed(formula) if v not in variables(feature.formula)]
            yield feature.rebuilt([formula], new)


@transformation(
    "look-ahead",
    Kind.REGRESSION,
    needs="one ground goal that rules define, and moves with variables",
    extra=True,
)
def look_ahead(feature: Feature, context: Context) -> Iterator[Feature]:
    """Count the moves after which a ground goal holds, leaving its pre-image folded."""
    rules, goal = context.theory.rules, feature.formula
    if is_ground(goal) and rules.is_derived(goal) and can_regress(rules, goal):
        for move, precondition in operators(context.theory):
            if variables(move):
                yield feature.rebuilt(
                    [precondition, lazy_preimage(rules, goal, move)], variables(move)
                )


def operators(theory: Theory) -> Iterator[tuple[Term, Term]]:
    """Each role's operators, renamed apart: the move, and its precondition but for the turn."""
    for role, clause in itertools.product(theory.roles, theory.rules.clauses["legal", 2]):
        apart = renaming(variables(clause.head, clause.body))
        mover, move = arguments(substitute(clause.head, apart))
        if (unifier := unify(mover, role)) is not None:
            goals = conjuncts(substitute(substitute(clause.body, apart), unifier))
            yield (
                substitute(move, unifier),
                conjoin(g for g in goals if indicator(g) != ("to_move", 1)),
            )


def _cases(formula: Term) -> list[Term]:
    """The first few disjuncts of the formula's disjunctive normal form."""
    if formulas.is_disjunction(formula) or formula == formulas.FALSE:
        return [case for part in formulas.disjuncts(formula) for case in _cases(part)]
    if indicator(formula) != formulas.AND:
        return [formula]
    products = itertools.product(*map(_cases, conjuncts(formula)))
    return list(map(conjoin, itertools.islice(products, 4 * MOST_DISJUNCTS)))


def _is_frame(case: Term, move: Term, parent: Feature) -> bool:
    """Whether a case says only that the parent held already, whatever the move."""
    if variables(move):
        return set(variables(move)).isdisjoint(variables(case))
    return set(conjuncts(case)) >= set(parent.goals)
