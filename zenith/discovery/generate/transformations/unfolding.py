"""Unfolding, which the paper leaves implicit, opens a formula up to the other transformations."""

from collections.abc import Iterator
from functools import partial

from zenith.discovery.generate.transformations.base import Context, Kind, transformation
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import components, is_disjunction
from zenith.logic.normal.counting import counted_out
from zenith.logic.terms import Term, indicator, variables
from zenith.theory.theory import Theory

_MOST_GOALS = 500
"""A formula stays folded rather than grow past this."""


@transformation(
    "unfold",
    Kind.UNFOLDING,
    needs="a term that rules define, and that is neither operational, recursive nor negated",
)
def unfold(feature: Feature, context: Context) -> Iterator[Feature]:
    """Replace each non-operational term with its definition. The value stays the same."""
    yield feature.rebuilt([unfolded(feature, context.theory)])


@transformation("expose-variables", Kind.UNFOLDING, needs="a variable that is not listed yet")
def expose_variables(feature: Feature, context: Context) -> Iterator[Feature]:
    """Add the formula's other variables to the list, but for those with just one value."""
    modes = context.theory.modes
    bound = modes.flow(feature.formula, frozenset())
    free = bound - modes.determined(feature.formula, ())
    yield feature.rebuilt(feature.goals, (v for v in variables(feature.formula) if v in free))


def unfolded(feature: Feature, theory: Theory) -> Term:
    """The formula after one level of unfolding, in normal form.

    Negations wait for remove-negation, and a recursion stays folded unless its constants end it.
    """
    rules = theory.rules

    def opened(goal: Term, *, only_formulas: bool) -> Term:
        if indicator(goal) == formulas.AND or formulas.is_disjunction(goal):
            return formulas.map_parts(goal, partial(opened, only_formulas=only_formulas))
        if not (rules.is_derived(goal) and rules.is_transparent(goal)):
            return goal
        if rules.is_recursive(goal):
            meaning = counted_out(goal, rules, theory.answers)
        else:
            meaning = formulas.disjoin(rules.definition(goal))
        return goal if only_formulas and not rules.is_formula(meaning) else meaning

    # A definition that is no formula by itself may become one among the goals around it.
    for only_formulas in (False, True):
        formula = opened(feature.formula, only_formulas=only_formulas)
        if len(formulas.calls(formula)) > _MOST_GOALS:
            break
        formula = theory.normalised(feature._replace(formula=formula)).formula
        if rules.is_formula(formula) and len(formulas.calls(formula)) <= _MOST_GOALS:
            return formula
    return feature.formula


def goal_parts(theory: Theory, goal: Feature) -> list[Feature]:
    """The goal's independent parts: it is unfolded and split while that gives more of them."""
    goals = goal.goals
    if len(groups := components(goals)) > 1:
        pieces = (goal.rebuilt(goals[position] for position in group) for group in groups)
        return [part for piece in pieces for part in goal_parts(theory, piece)]
    if (opened := unfolded(goal, theory)) == goal.formula or is_disjunction(opened):
        return [goal]
    parts = goal_parts(theory, theory.simplify(Feature(opened)))
    return parts if len(parts) > 1 else [goal]
