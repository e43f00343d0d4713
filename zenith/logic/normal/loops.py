"""Loops over lists: unrolled where the list's length is known, or else turned into a search."""

from zenith.logic import formulas
from zenith.logic.formulas import FALSE, TRUE, conjoin, conjuncts, equation, negate
from zenith.logic.normal import closures, traversals
from zenith.logic.normal.comprehensions import MEMBER, Comprehension
from zenith.logic.normal.consumers import CONSUMERS, filtered
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.normal.shapes import is_short_list
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    CONS,
    NIL,
    Struct,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    is_ground,
    split_list,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import unify


class Loops:
    """Each method rewrites one kind of goal, given the goals after it, or gives None."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules

    def map_or_fold(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        """A call for each element, or else, for a test of each, that none fails."""
        if (calls := traversals.unrolled(goal)) is not None:
            return calls
        closure, *lists = arguments(goal)
        is_test = len(lists) == 1 and scope.demand == Demand.ANSWERS
        if not is_test or not self._can_search(closure, lists[0], scope):
            return None
        item = fresh("Item")
        failure = negate(closures.call(closure, item))
        return negate(conjoin([struct(MEMBER[0], item, lists[0]), failure]))

    def filter(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        """A filter as comprehensions, unless a goal needs the very list."""
        closure, items, *results = arguments(goal)
        if is_short_list(items) and not all(isinstance(result, Var) for result in results):
            return traversals.by_cases(goal)
        is_given = any(isinstance(result, Var) and not scope.is_free(result) for result in results)
        if is_given or not self._can_search(closure, items, scope):
            return None
        users = (g for g in formulas.calls(conjoin(rest)) if set(results) & set(variables(g)))
        if not all(self._may_fuse(user, results) for user in users):
            return None
        item = fresh("Item")
        return filtered(goal, Comprehension(item, struct(MEMBER[0], item, items)))

    def negation(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        """`\\+ (member(X, [A, B]), p(X))` as `\\+ p(A), \\+ p(B)`."""
        first, *others = conjuncts(formulas.negated(goal) or TRUE) or [TRUE]
        if indicator(first) != MEMBER or self._rules.defines(first):
            return None
        item, items = arguments(first)
        if not is_short_list(items) or is_ground(items) or not scope.is_known(item):
            return None
        cases = (_with_value(item, each, others, scope) for each in split_list(items)[0])
        return conjoin(map(negate, cases))

    def _can_search(self, closure: Term, items: Term, scope: Scope) -> bool:
        """Whether `member/2` can give each item of a list to a closure, as a loop would."""
        is_independent = not closures.shared_variables(closure, scope)
        return scope.is_ground(items) and is_independent and MEMBER not in self._rules.clauses

    def _may_fuse(self, goal: Term, lists: list[Term]) -> bool:
        if self._rules.defines(goal):
            return not self._rules.structural_arguments(goal)
        if indicator(goal) in (("nth0", 3), ("nth1", 3)):
            return False
        if indicator(goal) == formulas.EQUALS:
            return [side in lists for side in arguments(goal) if isinstance(side, Var)] == [True]
        return indicator(goal) in (*CONSUMERS, *formulas.GROUPINGS, ("maplist", 2))


def list_equation(goal: Term, rest: list[Term], scope: Scope) -> list[Term] | None:
    """The goals, with what an equation says of a list or a closure passed on to those after it."""
    sides = arguments(goal)
    is_called = any(g.name == "call" and g.args[0] in sides for g in rest if isinstance(g, Struct))
    if not is_called and not any(side == NIL or indicator(side) == (CONS, 2) for side in sides):
        return None
    if (unifier := unify(*sides)) is None:
        return [FALSE]
    passed = {variable: value for variable, value in unifier.items() if scope.is_spare(variable)}
    if not passed and any(isinstance(side, Var) for side in sides):
        return None
    kept = (equation(*pair) for pair in unifier.items() if pair[0] not in passed)
    return [*kept, *(substitute(other, passed) for other in rest)]


def _with_value(pattern: Term, value: Term, goals: list[Term], scope: Scope) -> Term:
    if isinstance(pattern, Var) and scope.is_free(pattern) and pattern not in variables(value):
        return substitute(conjoin(goals), {pattern: value})
    return conjoin([equation(pattern, value), *goals])
