"""The independent parts of a goal, which hold together exactly when it does."""

from zenith.discovery.generate.transformations.unfolding import unfolded
from zenith.logic.feature import Feature
from zenith.logic.formulas import components, is_disjunction
from zenith.theory.theory import Theory


def goal_parts(theory: Theory, goal: Feature) -> list[Feature]:
    """Unfold and split the goal for as long as that gives more parts."""
    goals = goal.goals
    if len(groups := components(goals)) > 1:
        pieces = (goal.rebuilt(goals[position] for position in group) for group in groups)
        return [part for piece in pieces for part in goal_parts(theory, piece)]
    if (opened := unfolded(goal.formula, theory.rules)) == goal.formula or is_disjunction(opened):
        return [goal]
    parts = goal_parts(theory, theory.simplify(Feature(opened)))
    return parts if len(parts) > 1 else [goal]
