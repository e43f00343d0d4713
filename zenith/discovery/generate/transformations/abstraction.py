"""Abstraction: cheaper and more general features, with details left out."""

from collections.abc import Iterator

from zenith.discovery.generate.transformations.base import Context, Kind, replacing, transformation
from zenith.discovery.generate.transformations.regression import operators
from zenith.errors import TooLargeError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.preimage import can_regress, preimage
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    is_ground,
    occurrences,
    struct,
    variables,
    variant,
)
from zenith.theory.theory import Theory

ACHIEVABLE, CHANGING, STATIC = 1, 2, 3
_MOST_GOALS = 200
"""A recursion that builds ever larger terms would never run out of goals."""


@transformation(
    "remove-LC-term", Kind.ABSTRACTION, needs="a least critical term that no negation depends on"
)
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


@transformation(
    "remove-variable",
    Kind.ABSTRACTION,
    needs="a listed variable whose removal could change the count",
)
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


@transformation("extract-fluent", Kind.ABSTRACTION, needs="an empty list of variables", extra=True)
def extract_fluent(feature: Feature, context: Context) -> Iterator[Feature]:
    """Count each fluent that a yes-or-no feature reads, or that the moves towards it do.

    The fluent keeps all its constants, or only one.
    """
    if feature.variables:
        return
    preconditions = (precondition for _, precondition in operators(context.theory))
    # Every move needs the turn, which is worth having where a role may move twice.
    turn = struct("to_move", context.theory.roles[0])
    reading = formulas.conjoin([feature.formula, *preconditions, turn])
    for fluent in _fluents_read(reading, context.theory.rules):
        name, own = indicator(fluent)[0], arguments(fluent)
        loose: list[Term] = [fresh("X") for _ in own]
        constants = (i for i, argument in enumerate(own) if is_ground(argument))
        for goal in (fluent, *(struct(name, *replacing(loose, i, own[i])) for i in constants)):
            yield Feature(goal, variables(goal))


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


def _fluents_read(formula: Term, rules: Rules) -> list[Term]:
    """The fluents that a formula calls, itself or through the rules."""
    queue = list(formulas.calls(formula))
    seen = set(map(variant, queue))
    for goal in queue:
        for body in rules.definition(goal) if not rules.is_static(goal) else ():
            for call in formulas.calls(body):
                if variant(call) not in seen and len(queue) < _MOST_GOALS:
                    seen.add(variant(call))
                    queue.append(call)
    return list(filter(rules.is_fluent, queue))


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
    try:
        return can_regress(theory.rules, goal) and any(
            goal not in formulas.conjuncts(case)
            for move, _ in operators(theory)
            for case in formulas.disjuncts(preimage(theory.rules, goal, move))
        )
    except TooLargeError:
        return True  # Moves bear on it in too many ways to list.
