"""Specialization: cheaper features that cover a special case."""

from collections.abc import Iterator

from zenith.discovery.transformations.base import Context, Kind, replacing, transformation
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, negate
from zenith.logic.terms import make_list, renaming, struct, substitute, variables

_LARGEST_SET = 128


@transformation("remove-disjunct", Kind.SPECIALIZATION)
def remove_disjunct(feature: Feature, context: Context) -> Iterator[Feature]:
    """Remove one disjunct of a disjunction."""
    for position, goal in enumerate(feature.goals):
        if formulas.is_disjunction(goal):
            cases = formulas.disjuncts(goal)
            for removed in range(len(cases)):
                rest = formulas.disjoin(replacing(cases, removed))
                yield feature.rebuilt(replacing(feature.goals, position, rest))


@transformation("split-disjunction", Kind.SPECIALIZATION, extra=True)
def split_disjunction(feature: Feature, context: Context) -> Iterator[Feature]:
    """Keep one disjunct of a disjunction, and count its variables too."""
    for position, goal in enumerate(feature.goals):
        for case in formulas.disjuncts(goal) if formulas.is_disjunction(goal) else ():
            yield feature.rebuilt(replacing(feature.goals, position, case), formulas.exposed(case))


@transformation("expand-to-base-case", Kind.SPECIALIZATION)
def expand_to_base_case(feature: Feature, context: Context) -> Iterator[Feature]:
    """Replace a call of a recursive predicate with that predicate's base case."""
    rules = context.theory.rules
    for position, goal in enumerate(feature.goals):
        if rules.is_recursive(goal) and rules.is_transparent(goal):
            bases = [body for body in rules.definition(goal) if rules.is_base_case(goal, body)]
            yield feature.rebuilt(replacing(feature.goals, position, formulas.disjoin(bases)))


@transformation("variable-specialize", Kind.SPECIALIZATION)
def variable_specialize(feature: Feature, context: Context) -> Iterator[Feature]:
    """For a formula p(X), q(X), replace q with the set of X for which p has always implied it."""
    if len(feature.variables) != 1:
        return
    (variable,) = feature.variables
    goals = feature.goals
    split = next(i for i, goal in enumerate(goals, 1) if variable in formulas.exposed(goal))
    prefix = Feature(conjoin(goals[:split]), feature.variables)
    if split == len(goals) or context.theory.rules.is_static(conjoin(goals[split:])):
        return
    apart = renaming(other for other in variables(*goals) if other != variable)
    failing = prefix.rebuilt([prefix.formula, negate(substitute(feature.formula, apart))])
    candidates, exceptions = context.bindings(prefix), context.bindings(failing)
    invariant = [binding for binding in candidates if not exceptions.get(binding)]
    if any(map(candidates.get, invariant)) and len(invariant) < min(len(candidates), _LARGEST_SET):
        members = make_list(value for (value,) in invariant)
        yield feature.rebuilt([prefix.formula, struct("member", variable, members)])
