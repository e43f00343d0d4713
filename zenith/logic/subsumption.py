"""Theta-subsumption, a syntactic test that one clause applies wherever another does."""

from zenith.logic import formulas
from zenith.logic.terms import Term, arguments, indicator, struct, substitute
from zenith.logic.unify import match, unify

_MOST_STEPS = 2000

Case = tuple[Term, list[Term]]
"""A head, and the goals under which it holds."""


def solve_equations(head: Term, goals: list[Term]) -> Case | None:
    """A case with its equations applied, or None if they have no answer."""
    sides = [arguments(goal) for goal in goals if indicator(goal) == formulas.EQUALS]
    unifier = unify(*(struct("sides", *(pair[i] for pair in sides)) for i in (0, 1)))
    if unifier is None:
        return None
    rest = [substitute(goal, unifier) for goal in goals if indicator(goal) != formulas.EQUALS]
    return substitute(head, unifier), rest


def subsumes(general: Case, specific: Case) -> bool:
    """Whether an instance of the general case has the specific one's head, and only its goals.

    The search can take exponential time, so after a bounded number of steps the answer is no.
    """
    (head, goals), (target, known) = general, specific
    stack: list[list[Term]] = [[]]
    for _ in range(_MOST_STEPS):
        if not stack:
            break
        chosen = stack.pop()
        pattern = struct("case", head, *goals[: len(chosen)])
        if match(pattern, struct("case", target, *chosen)) is not None:
            if len(chosen) == len(goals):
                return True
            stack += ([*chosen, goal] for goal in known)
    return False
