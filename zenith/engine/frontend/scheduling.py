"""Join ordering: a goal that would only multiply the bindings waits until its answers are needed.

In `at(rook, From), at(king, K), square(To), in_line(From, To), \\+ between(From, K, To)`, the
king's square is then combined only with the pairs of squares that are in line.
"""

from collections.abc import Callable, Sequence
from itertools import takewhile

from zenith.engine.relations.relation import Relation
from zenith.engine.states.layout import Layout
from zenith.logic import formulas
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, Var, indicator, variables

MANY_ANSWERS = 16
"""A goal with this many answers waits, if it would multiply bindings that are already as many."""


def postponed(
    rules: Rules, goals: list[Term], bound: Sequence[Var], size: Callable[[Term], int]
) -> list[Term]:
    """The goals, with the one that should run next at their head.

    `size` gives the number of a goal's answers if it may run at any time, and otherwise 0.
    """
    waiting: list[Term] = []
    for position, goal in enumerate(goals):
        own, later = set(variables(goal)), goals[position + 1 :]
        needed = next((each for each in waiting if not own.isdisjoint(variables(each))), None)
        if needed is not None:
            # The first goals of a conjunction may do without the one that waits.
            if own.intersection(bound) and len(parts := _conjunction(rules, goal)) > 1:
                opened = postponed(rules, [*waiting, *parts, *later], bound, size)
                if opened[0] != needed:
                    return opened
            waiting.remove(needed)
            return [needed, *waiting, goal, *later]
        if not (own and own.isdisjoint(bound) and size(goal) >= MANY_ANSWERS):
            return [goal, *waiting, *later]
        waiting.append(goal)
    return goals


def guided(
    layout: Layout, goals: list[Term], relation: Relation, is_tabulable: Callable[[Term], bool]
) -> list[Term]:
    """The goals, with a static table before a fluent if it leads to that fluent's cell.

    In `owns(P, A), owns(P, B), next(A, B)`, each A is then not first paired with every B.
    """
    rules, known = layout.theory.rules, {c for c in relation.columns if relation.kind(c) >= 0}
    if not (known and rules.is_fluent(goals[0])):
        return goals
    sought = set(layout.axes_of(goals[:1])).difference(relation.columns)
    for position, goal in enumerate(takewhile(is_tabulable, goals) if sought else ()):
        own = variables(goal)
        if rules.is_static(goal) and sought.intersection(own) and known.intersection(own):
            return [goal, *goals[:position], *goals[position + 1 :]]
    return goals


def is_inlinable(rules: Rules, goal: Term) -> bool:
    """Whether a goal has just the answers of its clauses, and unfolding those comes to an end."""
    is_special = rules.prunes_answers(goal) or rules.is_tabled(goal) or rules.is_recursive(goal)
    return indicator(goal) in rules.clauses and not is_special


def _conjunction(rules: Rules, goal: Term) -> list[Term]:
    """The body of a static goal that has one plain clause, or else the goal itself."""
    is_single = is_inlinable(rules, goal) and len(rules.clauses[indicator(goal)]) == 1
    if is_single and rules.is_static(goal):
        return [part for body in rules.definition(goal) for part in formulas.conjuncts(body)]
    return [goal]
