"""Simplifying the equations and inequalities of a clause, whose variables take ground values."""

from zenith.logic.formulas import EQUALS, FALSE, TRUE, conjoin, conjuncts, equation, negate, negated
from zenith.logic.terms import Term, arguments, indicator, struct
from zenith.logic.unify import Case, solve_equations, unify

DIFFERENT = ("\\==", 2)


def simplified_case(head: Term, goals: list[Term]) -> Case | None:
    """A clause with its equations applied and its tests simplified, or None if it never holds."""
    while case := solve_equations(head, goals):
        head, goals = case[0], list(dict.fromkeys(conjuncts(conjoin(map(simplified, case[1])))))
        if FALSE in goals or any(negated(goal) in goals for goal in goals):
            break
        if EQUALS not in map(indicator, goals):
            return head, goals
    return None


def simplified(goal: Term) -> Term:
    """A goal whose equations each have a variable on the left, or `true` or `fail`."""
    if indicator(goal) == EQUALS:
        unifier = unify(*arguments(goal))
        return FALSE if unifier is None else conjoin(equation(*pair) for pair in unifier.items())
    denied = opposite(goal) if indicator(goal) == DIFFERENT else negated(goal)
    if denied is None:
        return goal
    parts = conjuncts(conjoin(map(simplified, conjuncts(denied))))
    return opposite(FALSE if FALSE in parts else conjoin(parts))


def opposite(test: Term) -> Term:
    """The negation of a goal whose variables are bound."""
    if test in (TRUE, FALSE):
        return FALSE if test == TRUE else TRUE
    if indicator(test) in (EQUALS, DIFFERENT):
        return struct(DIFFERENT[0] if indicator(test) == EQUALS else EQUALS[0], *arguments(test))
    denied = negated(test)
    return negate(test) if denied is None else denied
