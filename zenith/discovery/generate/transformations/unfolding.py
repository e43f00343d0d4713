"""Unfolding, which the paper leaves implicit, opens a formula up to the other transformations."""

from collections.abc import Iterator

from zenith.discovery.generate.transformations.base import Context, Kind, transformation
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import components, is_disjunction
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, indicator, variables
from zenith.theory.theory import Theory


@transformation(
    "unfold",
    Kind.UNFOLDING,
    needs="a term that rules define, and that is neither operational, recursive nor negated",
)
def unfold(feature: Feature, context: Context) -> Iterator[Feature]:
    """Replace each non-operational term with its definition. The value stays the same."""
    yield feature.rebuilt([unfolded(feature.formula, context.theory.rules)])


@transformation("expose-variables", Kind.UNFOLDING, needs="a variable that is not listed yet")
def expose_variables(feature: Feature, context: Context) -> Iterator[Feature]:
    """Add the formula's other variables to the list, but for those with just one value."""
    modes = context.theory.modes
    bound = modes.flow(feature.formula, frozenset())
    free = bound - modes.determined(feature.formula, ())
    yield feature.rebuilt(feature.goals, (v for v in variables(feature.formula) if v in free))


def unfolded(formula: Term, rules: Rules) -> Term:
    """One level of unfolding. Negations wait for remove-negation, and recursions stay folded."""
    if indicator(formula) == formulas.AND or formulas.is_disjunction(formula):
        return formulas.map_parts(formula, lambda part: unfolded(part, rules))
    if (
        rules.is_derived(formula)
        and rules.is_transparent(formula)
        and not rules.is_recursive(formula)
    ):
        return formulas.disjoin(rules.definition(formula))
    return formula


def goal_parts(theory: Theory, goal: Feature) -> list[Feature]:
    """The goal's independent parts: it is unfolded and split while that gives more of them."""
    goals = goal.goals
    if len(groups := components(goals)) > 1:
        pieces = (goal.rebuilt(goals[position] for position in group) for group in groups)
        return [part for piece in pieces for part in goal_parts(theory, piece)]
    if (opened := unfolded(goal.formula, theory.rules)) == goal.formula or is_disjunction(opened):
        return [goal]
    parts = goal_parts(theory, theory.simplify(Feature(opened)))
    return parts if len(parts) > 1 else [goal]
