"""Abstraction: cheaper and more general features, with details left out."""

from collections.abc import Iterator

from zenith.discovery.transformations.base import Context, Kind, replacing, transformation
from zenith.discovery.transformations.regression import operators
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.preimage import can_regress, preimage
from zenith.logic.terms import Term, Var, occurrences, variables, variant
from zenith.theory.theory import Theory

ACHIEVABLE, CHANGING, STATIC = 1, 2, 3


@transformation("remove-LC-term", Kind.ABSTRACTION)
def remove_lc_term(feature: Feature, context: Context) -> Iterator[Feature]:
    """Remove a least critical term, with the static terms that only led to it."""
    goals = feature.goals
    levels = [criticality(goal, context) for goal in goals]
    for position in (i for i, level in enumerate(levels) if level == min(levels)):
        kept = _without_loose_ends(replacing(goals, position), goals[position], context.theory)
        # A variable that lost its last binder would silently become local to a negation.
        shared = set(formulas.exposed(feature.formula)).intersection(variables(*kept))
        if shared <= set(formulas.exposed(formulas.conjoin(kept))):
            yield feature.rebuilt(kept)


@transformation("remove-variable", Kind.ABSTRACTION)
def remove_variable(feature: Feature, context: Context) -> Iterator[Feature]:
    """Remove a variable from the list. If the others determine it, remove one of those too."""

    def shorter(listed: tuple[Var, ...]) -> Iterator[tuple[Var, ...]]:
        for variable in listed:
            rest = tuple(other for other in listed if other != variable)
            if variable not in context.theory.modes.determined(feature.formula, rest):
                yield rest
            elif rest not in seen:
                seen.add(rest)
                yield from shorter(rest)

    seen: set[tuple[Var, ...]] = set()
    lists = list(dict.fromkeys(shorter(feature.variables)))
    for listed in lists:
        if not any(set(listed) < set(other) for other in lists):
            yield Feature(feature.formula, listed)


def criticality(goal: Term, context: Context) -> int:
    """How hard a term is to make true: an operator can, none can, or it never changes."""
    key = variant(goal)
    if key not in context.criticalities:
        if context.theory.rules.is_static(goal):
            context.criticalities[key] = STATIC
        else:
            context.criticalities[key] = (
                ACHIEVABLE if _is_achievable(goal, context.theory) else CHANGING
            )
    return context.criticalities[key]


def _without_loose_ends(goals: list[Term], removed: Term, theory: Theory) -> list[Term]:
    """The goals, less each static one that led to the removed term and links nothing else."""
    uses = occurrences(*goals)
    loose = {variable for variable in variables(removed) if uses.count(variable) == 1}
    for goal in goals:
        if theory.rules.is_static(goal) and not loose.isdisjoint(variables(goal)):
            rest = [other for other in goals if other != goal]
            if len(formulas.components(rest)) <= len(formulas.components(goals)):
                goals = rest
    return goals


def _is_achievable(goal: Term, theory: Theory) -> bool:
    """Whether some disjunct of some pre-image of the goal does without the goal itself."""
    return can_regress(theory.rules, goal) and any(
        goal not in formulas.conjuncts(case)
        for move, _ in operators(theory)
        for case in formulas.disjuncts(preimage(theory.rules, goal, move))
    )
