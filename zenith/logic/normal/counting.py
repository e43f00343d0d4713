"""Unrolling a recursion that counts, such as a row of N stones, where N is known."""

from zenith.logic import formulas
from zenith.logic.formulas import FALSE, TRUE, conjoin, conjuncts, disjoin
from zenith.logic.normal.shapes import LONGEST, StaticSolver
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, Var, arguments, indicator, is_ground, substitute, variables


class _EndlessError(Exception):
    """The constants of a call do not end its recursion soon enough."""


def counted_out(goal: Term, rules: Rules, answers: StaticSolver) -> Term:
    """A recursive goal with the same answers and no recursion, or else the goal itself."""
    if not any(isinstance(argument, int) for argument in arguments(goal)):
        return goal
    try:
        return _PartialEvaluator(goal, rules, answers).unfolded(goal)
    except _EndlessError:
        return goal


class _PartialEvaluator:
    """Unfolds one predicate, and works out the static goals whose inputs are constants."""

    def __init__(self, goal: Term, rules: Rules, answers: StaticSolver) -> None:
        self._predicate = indicator(goal)
        self._rules = rules
        self._answers = answers
        self._unfoldings = LONGEST

    def unfolded(self, goal: Term) -> Term:
        if not self._unfoldings:
            raise _EndlessError
        self._unfoldings -= 1
        outer = frozenset(variables(goal))
        return disjoin(self._conjunction(body, outer) for body in self._rules.definition(goal))

    def _conjunction(self, formula: Term, outer: frozenset[Var]) -> Term:
        done, goals = list[Term](), conjuncts(formula)
        while goals and FALSE not in done:
            goal, *goals = goals
            around = outer.union(variables(*done))
            if bindings := self._calculated(goal, around):
                goals = [substitute(later, bindings) for later in goals]
            else:
                done.append(self._goal(goal, around.union(variables(*goals))))
        return FALSE if FALSE in done else conjoin(done)

    def _calculated(self, goal: Term, outer: frozenset[Var]) -> dict[Var, Term]:
        """The value that a calculation on constants gives a new variable."""
        own = variables(goal)
        if indicator(goal) not in (formulas.IS, ("succ", 2)) or len(own) != 1 or own[0] in outer:
            return {}
        rows = self._answers(goal)
        return {own[0]: rows[0][0]} if rows else {}

    def _goal(self, goal: Term, outer: frozenset[Var]) -> Term:
        if indicator(goal) == self._predicate:
            return self.unfolded(goal)
        if (truth := self._truth(goal)) is not None:
            return truth
        if formulas.is_disjunction(goal):
            return disjoin(self._conjunction(case, outer) for case in formulas.disjuncts(goal))
        if formulas.is_conditional(goal):
            condition, consequence, alternative = formulas.branches(goal)
            if (truth := self._truth(condition)) is not None:
                return self._conjunction(consequence if truth == TRUE else alternative, outer)
        if self._predicate in self._rules.reached(goal):
            raise _EndlessError
        return goal

    def _truth(self, goal: Term) -> Term | None:
        if not is_ground(goal) or not self._rules.is_static(goal):
            return None
        rows = self._answers(goal)
        return None if rows is None else TRUE if rows else FALSE
