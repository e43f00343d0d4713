"""A whole formula in normal form, as far as can be told without running it."""

from contextlib import suppress

from zenith.errors import CompileError
from zenith.logic import formulas
from zenith.logic.formulas import FALSE, conjoin, conjuncts, disjoin, negate
from zenith.logic.modes import UnboundError
from zenith.logic.normal.normaliser import Normaliser
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.terms import Term, arguments, indicator, renaming, substitute

_MOST_STEPS = 300
_DEEPEST = 30


class _EndlessError(Exception):
    """The rewrites unfold a recursion that only the values of its arguments can end."""


def normalised(formula: Term, scope: Scope, normaliser: Normaliser) -> Term:
    """The formula with its idioms rewritten. One that has no core form stays as it is."""
    try:
        return _Walk(normaliser).conjunction(formula, scope)
    except _EndlessError:
        return formula


class _Walk:
    """Takes the normaliser's steps from left to right, following which variables are bound."""

    def __init__(self, normaliser: Normaliser) -> None:
        self._normaliser = normaliser
        self._rules = normaliser.rules
        self._modes = normaliser.modes
        self._steps = self._depth = 0

    def conjunction(self, formula: Term, scope: Scope) -> Term:
        done, goals = list[Term](), conjuncts(formula)
        self._depth += 1
        while goals and FALSE not in done:
            if (rewritten := self._step(goals, scope)) is not None:
                goals = rewritten
            else:
                goal, *goals = goals
                done.append(self._parts(goal, scope.before(*goals)))
                scope = self._after(done[-1], scope)
        self._depth -= 1
        return FALSE if FALSE in done else conjoin(done)

    def _step(self, goals: list[Term], scope: Scope) -> list[Term] | None:
        if self._steps > _MOST_STEPS or self._depth > _DEEPEST:
            raise _EndlessError
        with suppress(CompileError):
            if (rewritten := self._normaliser.step(goals, scope)) is not None:
                self._steps += 1
                return rewritten
        return None

    def _parts(self, goal: Term, scope: Scope) -> Term:
        """A goal with the goals within it normalised."""
        if indicator(goal) not in formulas.GOAL_ARGUMENTS or self._rules.is_static(goal):
            return goal
        local = scope._replace(wanted=frozenset(), demand=Demand.ANSWERS)
        if (denied := formulas.negated(goal)) is not None:
            # A variable that a later goal binds would look like a slip to the mode check.
            own = renaming(v for v in scope.free(denied) if v in scope.wanted)
            return negate(self.conjunction(substitute(denied, own), local))
        if formulas.is_conditional(goal):
            return self._conditional(goal, scope)
        if formulas.is_disjunction(goal):
            return disjoin(self.conjunction(case, scope) for case in formulas.disjuncts(goal))
        if indicator(goal) in formulas.AGGREGATES:
            demand = Demand.PROOFS if arguments(goal)[0] == "count" else Demand.ORDER
            inner = local.before(*arguments(goal)[:-2])._replace(demand=demand)
            return formulas.map_parts(goal, lambda part: self.conjunction(part, inner))
        return goal

    def _conditional(self, goal: Term, scope: Scope) -> Term:
        """Where no choice among the condition's answers can show, a plain disjunction."""
        condition, consequence, alternative = formulas.branches(goal)
        inner = scope.before(consequence)
        used = [v for v in formulas.exposed(condition) if not inner.is_spare(v)]
        is_plain = self._modes.determined(condition, scope.bound).issuperset(used)
        if is_plain and scope.demand == Demand.ANSWERS and not self._rules.is_static(condition):
            unmet = FALSE if alternative == FALSE else conjoin([negate(condition), alternative])
            cases = (conjoin([condition, consequence]), unmet)
            return disjoin(self.conjunction(case, scope) for case in cases)
        condition = self.conjunction(condition, inner._replace(demand=Demand.ORDER))
        consequence = self.conjunction(consequence, self._after(condition, scope))
        return formulas.conditional(condition, consequence, self.conjunction(alternative, scope))

    def _after(self, goal: Term, scope: Scope) -> Scope:
        """The scope once a goal has succeeded."""
        seen = frozenset(formulas.exposed(goal)) - scope.bound
        scope = scope._replace(unknown=scope.unknown | seen)
        if self._rules.is_fluent(goal):
            return scope.binding(goal)
        # A theory's clause may hold any Prolog, but a formula has passed the mode check.
        with suppress(UnboundError):
            if scope.follows_modes:
                return scope.binding(*self._modes.flow(goal, scope.bound))
        return scope
