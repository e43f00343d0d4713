"""Recognising a fold over a list as a search, a test of every element, or a sum.

A fold is `foldl/4`, or a theory's own predicate that takes one element off a list in each call.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from zenith.logic import formulas
from zenith.logic.formulas import FALSE, TRUE, conjoin, conjuncts, equation, negate
from zenith.logic.modes import Modes
from zenith.logic.normal import closures
from zenith.logic.normal.comprehensions import AGGREGATE_ALL, Comprehension
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    CONS,
    NIL,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    occurrences,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import match

FOLDL = ("foldl", 4)


class Folds(NamedTuple):
    """Rewrites a fold over the list of one comprehension. Each method gives None if it cannot."""

    rules: Rules
    modes: Modes
    source: Comprehension
    scope: Scope
    item: Var
    tail: Var

    def library(self, goal: Term) -> Term | None:
        closure, _, start, result = arguments(goal)
        before, after = fresh("Before"), fresh("After")
        call = closures.call(closure, self.item, before, after)
        step = closures.reduced(call, self.scope.binding(self.item, before))
        if step is not None and indicator(step)[0] == "call":
            step = closures.reduced(step, self.scope)
        if step is None or closures.shared_variables(closure, self.scope):
            return None
        if indicator(step) in self.rules.clauses and not self.rules.is_recursive(step):
            step = self.rules.as_formula(step)
        return step and self._sum(step, before, after, start, result)

    def recursion(self, goal: Term, position: int) -> Term | None:
        """A call of the theory's own predicate, with the list at a position."""
        others = (at for at in range(len(arguments(goal))) if at != position)
        sums = (self._recursive_sum(goal, position, at) for at in others)
        return (
            self._search(goal, position)
            or self._universal(goal, position)
            or next(filter(None, sums), None)
        )

    def _search(self, goal: Term, position: int) -> Term | None:
        """A step of the form `Found ; Again`, or `Found -> Then ; Again`, and no base case."""
        base, step = self._cases(goal, position)
        each = conjoin([self.source.elements, equation(self.item, self.source.template)])
        if base != FALSE or step is None:
            return None
        if formulas.is_conditional(step):
            found, then, again = formulas.branches(step)
            meaning = conjoin([struct("once", conjoin([each, found])), then])
        else:
            *cases, again = formulas.disjuncts(step) or [FALSE]
            meaning = conjoin([each, formulas.disjoin(cases)])
        is_plain = again == _with(goal, {position: self.tail})
        return meaning if is_plain and self._is_local(meaning, goal) else None

    def _universal(self, goal: Term, position: int) -> Term | None:
        """A step that always goes on to the tail, with the same other arguments."""
        base, step = self._cases(goal, position)
        again = _with(goal, {position: self.tail})
        test = step and _without_recursion(step, again, lambda _: TRUE)
        if base is None or test is None or not self.scope.is_ground(goal):
            return None
        is_plain = self._is_local(test, goal) and self.scope.demand == Demand.ANSWERS
        return conjoin([self._every(test), base]) if is_plain else None

    def _recursive_sum(self, goal: Term, position: int, at: int) -> Term | None:
        """A sum in one argument: an accumulator, or a result that grows on the way back."""
        given, outer, inner = arguments(goal)[at], fresh("Outer"), fresh("Inner")
        base, step = self._cases(_with(goal, {at: outer}), position)
        passed = fresh("Passed")
        again = _with(goal, {position: self.tail, at: passed})
        step = step and _without_recursion(
            step, again, lambda m: equation(inner, m[passed]), passed
        )
        if base is None or step is None or not self._is_local(step, goal):
            return None
        if not self.scope.is_ground(*set(variables(step)).intersection(variables(goal))):
            return None
        if self.scope.is_ground(given) and (forth := self._sum(step, outer, inner, given, outer)):
            return conjoin([forth, base])
        back = self._sum(step, inner, outer, outer, given)
        return back and conjoin([base, back])

    def _sum(self, step: Term, before: Var, after: Var, start: Term, result: Term) -> Term | None:
        """The start plus what each step adds, if a step does nothing but add one amount."""
        if self.scope.demand != Demand.ANSWERS or not _adds(conjuncts(step), {before}, after):
            return None
        if after not in self.modes.functional(step, self.scope.bound | {self.item, before}):
            return None
        amount, total = fresh("Amount"), fresh("Total")
        step = substitute(step, {before: 0, after: amount})
        each = [self.source.elements, equation(self.item, self.source.template)]
        generator = conjoin([*each, struct("once", step)])
        summed = struct(AGGREGATE_ALL[0], struct("sum", amount), generator, total)
        return conjoin([self._every(step), summed, struct("is", result, struct("+", start, total))])

    def _every(self, test: Term) -> Term:
        each = [self.source.generator, equation(self.item, self.source.template)]
        return negate(conjoin([*each, negate(test)]))

    def _cases(self, goal: Term, position: int) -> tuple[Term | None, Term | None]:
        """What a call means for the empty list, and for an item and a tail."""
        lists = (NIL, struct(CONS, self.item, self.tail))
        base, step = (self.rules.as_formula(_with(goal, {position: each})) for each in lists)
        return base, step

    def _is_local(self, step: Term, goal: Term) -> bool:
        """Whether a step looks at nothing of the list but its own item."""
        return self.tail not in variables(step) and indicator(goal) not in self.rules.reached(step)


def _with(goal: Term, changes: Mapping[int, Term]) -> Term:
    return struct(indicator(goal)[0], *(changes.get(*pair) for pair in enumerate(arguments(goal))))


def _without_recursion(
    step: Term, again: Term, instead: Callable[[dict[Var, Term]], Term], changing: Var | None = None
) -> Term | None:
    """A step with another goal for its recursive call, which each branch must make just once."""
    goals = conjuncts(step)
    places = [
        i for i, g in enumerate(goals) if indicator(again) in map(indicator, formulas.calls(g))
    ]
    if len(places) != 1:
        return step if FALSE in goals and not places else None
    goal = goals[places[0]]
    if formulas.is_conditional(goal) or formulas.is_disjunction(goal):
        condition, outcomes = _outcomes(goal)
        parts = [_without_recursion(each, again, instead, changing) for each in outcomes]
        kept = [part for part in parts if part is not None]
        if len(kept) < len(parts):
            return None
        goal = (
            formulas.disjoin(kept) if condition is None else formulas.conditional(condition, *kept)
        )
    else:
        bindings = match(again, goal)
        if bindings is None or any(v not in (changing, value) for v, value in bindings.items()):
            return None
        goal = instead(bindings)
    return conjoin([*goals[: places[0]], goal, *goals[places[0] + 1 :]])


def _outcomes(goal: Term) -> tuple[Term | None, list[Term]]:
    """The condition of a conditional, or None for a disjunction, and the branches."""
    if not formulas.is_conditional(goal):
        return None, formulas.disjuncts(goal)
    condition, *outcomes = formulas.branches(goal)
    return condition, outcomes


def _adds(goals: list[Term], carriers: set[Var], result: Var) -> bool:
    """Whether goals only add amounts to the number in the carriers, and leave it in the result."""
    if not goals or goals[0] == FALSE:
        return bool(goals) or result in carriers
    goal, *rest = goals
    if carriers.union([result]).isdisjoint(variables(goal)):
        return _adds(rest, carriers, result)
    if formulas.is_conditional(goal) or formulas.is_disjunction(goal):
        condition, outcomes = _outcomes(goal)
        is_apart = carriers.union([result]).isdisjoint(variables(condition or TRUE))
        return is_apart and all(_adds([*conjuncts(o), *rest], carriers, result) for o in outcomes)
    for source, target in _additions(goal):
        uses = [v for v in occurrences(goal) if v in carriers or v in (result, target)]
        is_new = isinstance(target, Var) and target not in carriers
        if is_new and source in carriers and sorted(uses) == sorted(variables(source, target)):
            return _adds(rest, carriers.union(variables(target)), result)
    return False


def _additions(goal: Term) -> Iterator[tuple[Term, Term]]:
    """Each way to read a goal as adding some amount, or none, to a source to give a target."""
    own = arguments(goal)
    if indicator(goal) == formulas.EQUALS:
        yield from ((own[0], own[1]), (own[1], own[0]))
    elif indicator(goal) in (("succ", 2), ("plus", 3)):
        yield from ((source, own[-1]) for source in own[:-1])
    elif indicator(goal) == formulas.IS:
        yield from ((source, own[0]) for source in _summands(own[1]))


def _summands(expression: Term) -> list[Term]:
    if indicator(expression) == ("+", 2):
        return [summand for side in arguments(expression) for summand in _summands(side)]
    return (
        _summands(arguments(expression)[0]) if indicator(expression) == ("-", 2) else [expression]
    )
