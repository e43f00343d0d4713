"""Join ordering: a goal that would only multiply the bindings waits until its answers are needed.

In `at(rook, From), at(king, K), square(To), in_line(From, To), \\+ between(From, K, To)`, the
king's square is then combined only with the pairs of squares that are in line.
"""

from collections.abc import Callable, Sequence

from zenith.logic import formulas
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, Var, indicator, variables


def postponed(
    rules: Rules, goals: list[Term], bound: Sequence[Var], multiplies: Callable[[Term], bool]
) -> list[Term]:
    """The goals, with the one that should run next at their head.

    `multiplies` tells whether a goal is a relation with many answers, which may run at any time.
    """
    waiting: list[Term] = []
    for position, goal in enumerate(goals):
        own, later = set(variables(goal)), goals[position + 1 :]
        needed = next((each for each in waiting if not own.isdisjoint(variables(each))), None)
        if needed is not None:
            if len(parts := _conjunction(rules, goal)) > 1 and own.isdisjoint(bound) is False:
                opened = postponed(rules, [*waiting, *parts, *later], bound, multiplies)
                if opened[0] != needed:
                    return opened
            waiting.remove(needed)
            return [needed, *waiting, goal, *later]
        if not (own and own.isdisjoint(bound) and multiplies(goal)):
            return [goal, *waiting, *later]
        waiting.append(goal)
    return goals


def _conjunction(rules: Rules, goal: Term) -> list[Term]:
    """The body of a static goal that has one plain clause, or else the goal itself."""
    is_plain = not (rules.prunes_answers(goal) or rules.is_tabled(goal) or rules.is_recursive(goal))
    if is_plain and len(rules.clauses.get(indicator(goal), ())) == 1 and rules.is_static(goal):
        return [part for body in rules.definition(goal) for part in formulas.conjuncts(body)]
    return [goal]
