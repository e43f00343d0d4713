"""Hoisting a list of answers out of `once/1`, so that it can fuse with the goals that follow."""

from collections.abc import Callable

from zenith.logic.formulas import conjoin, conjuncts, disjoin
from zenith.logic.normal.comprehensions import AGGREGATE_ALL, FINDALL
from zenith.logic.normal.cuts import first_answer, is_semideterministic
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.normal.traversals import FILTERS
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, Var, arguments, indicator, renaming, substitute, variables

Rewrite = Callable[[Term, list[Term], Scope], Term | None]
"""A goal nearer to the core language, given the goals after it, or None."""

_MAKERS = {FINDALL, ("bagof", 3), ("setof", 3), *FILTERS}
_LISTINGS = {("bag", 1), ("set", 1)}


def hoisted(
    once: Term, rest: list[Term], scope: Scope, rules: Rules, rewrite: Rewrite
) -> Term | None:
    """`once/1`, a step nearer to making no list that later goals use."""
    goals, outer = conjuncts(arguments(once)[0]), scope.before(*rest)
    escaping = outer.wanted.intersection(scope.free(once))
    at = next((i for i, goal in enumerate(goals) if _makes(goal, escaping, rules)), None)
    if at is None:
        return None
    maker, *after = goals[at:]
    if at > 0:
        return _made_again(once, goals[:at], maker, after, scope)
    if rules.defines(maker):
        return first_answer([*conjuncts(disjoin(rules.as_called(maker))), *after])
    if opened := rewrite(maker, [*after, *rest], scope._replace(demand=Demand.ORDER)):
        return first_answer([*conjuncts(opened), *after])
    return first_answer(goals) if is_semideterministic(maker) else None


def _made_again(
    once: Term, before: list[Term], maker: Term, after: list[Term], scope: Scope
) -> Term | None:
    """The list is made a second time afterwards, if no goal in between can bind its inputs."""
    *inputs, items = arguments(maker)
    is_fixed = scope.is_ground(*set(variables(*inputs)).intersection(variables(*after)))
    if indicator(maker) != FINDALL or not is_fixed or items in variables(*before, *inputs):
        return None
    return conjoin([substitute(once, renaming(variables(items))), maker])


def _makes(goal: Term, lists: frozenset[Var], rules: Rules) -> bool:
    """Whether a goal may bind one of some variables to a list that depends on the state."""
    if lists.isdisjoint(variables(goal)) or rules.is_static(goal):
        return False
    if rules.defines(goal):
        is_plain = rules.is_derived(goal) and not (
            rules.is_recursive(goal) or rules.is_tabled(goal)
        )
        bodies = rules.definition(goal) if is_plain else []
        return len(bodies) == 1 and any(_makes(g, lists, rules) for g in conjuncts(bodies[0]))
    is_listing = indicator(goal) == AGGREGATE_ALL and indicator(arguments(goal)[0]) in _LISTINGS
    return (is_listing or indicator(goal) in _MAKERS) and arguments(goal)[-1] in lists
