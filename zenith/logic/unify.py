"""Unification, matching, anti-unification and theta-subsumption."""

from zenith.logic import formulas
from zenith.logic.terms import (
    Struct,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    occurrences,
    struct,
    substitute,
)

_MOST_STEPS = 2000

Case = tuple[Term, list[Term]]
"""A head, and the goals under which it holds."""


def _alike(left: Term, right: Term) -> bool:
    are_compound = isinstance(left, Struct) and isinstance(right, Struct)
    return are_compound and indicator(left) == indicator(right)


def unify(left: Term, right: Term) -> dict[Var, Term] | None:
    """The most general unifier, or None. Of two variables it binds the one from `left`."""
    bindings: dict[Var, Term] = {}
    pending = [(left, right)]
    while pending:
        first, second = (substitute(term, bindings) for term in pending.pop())
        if first == second:
            continue
        if _alike(first, second):
            pending += reversed(list(zip(arguments(first), arguments(second), strict=True)))
            continue
        variable, value = (first, second) if isinstance(first, Var) else (second, first)
        if not isinstance(variable, Var) or variable in occurrences(value):
            return None
        bindings = {old: substitute(term, {variable: value}) for old, term in bindings.items()}
        bindings[variable] = value
    return bindings


def clash(left: Term, right: Term) -> bool:
    """A quick test that two terms cannot unify, whatever their variables are called."""
    if isinstance(left, Struct) and _alike(left, right):
        return any(map(clash, left.args, arguments(right)))
    return left != right and not isinstance(left, Var) and not isinstance(right, Var)


def match(pattern: Term, term: Term) -> dict[Var, Term] | None:
    """The substitution that makes `pattern` equal to `term`, or None."""
    bindings: dict[Var, Term] = {}

    def fits(part: Term, target: Term) -> bool:
        if isinstance(part, Var):
            return bindings.setdefault(part, target) == target
        if _alike(part, target):
            return all(map(fits, arguments(part), arguments(target)))
        return part == target

    return bindings if fits(pattern, term) else None


def generalise(left: Term, right: Term) -> Term:
    """Anti-unification: a term of which both are instances, with a variable where they differ."""
    if isinstance(left, Struct) and _alike(left, right):
        return Struct(left.name, tuple(map(generalise, left.args, arguments(right))))
    if isinstance(left, Var):
        return fresh(left.stem)
    return left if left == right else fresh("X")


def solve_equations(head: Term, goals: list[Term]) -> Case | None:
    """A case with its equations applied, or None if they have no answer."""
    sides = [arguments(goal) for goal in goals if indicator(goal) == formulas.EQUALS]
    unifier = unify(*(struct("sides", *(pair[i] for pair in sides)) for i in (0, 1)))
    if unifier is None:
        return None
    rest = [substitute(goal, unifier) for goal in goals if indicator(goal) != formulas.EQUALS]
    return substitute(head, unifier), rest


def subsumes(general: Case, specific: Case) -> bool:
    """Theta-subsumption: whether an instance of `general` has the head and goals of `specific`.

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
