"""The goals of library(solution_sequences), by which the normal form sorts and numbers answers."""

from zenith.errors import CompileError
from zenith.logic.formulas import conjoin
from zenith.logic.normal.comprehensions import AGGREGATE_ALL
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.printing import write
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, Var, arguments, fresh, struct, variables

CALL_NTH = ("call_nth", 2)


def distinct(goal: Term, rest: list[Term], scope: Scope) -> Term | None:
    """Repeats need no dropping where only the answers matter."""
    witness, generator = arguments(goal)
    others = set(variables(generator)).difference(variables(witness), scope.bound)
    if not all(map(scope.before(*rest).is_spare, others)) or scope.demand == Demand.ORDER:
        raise CompileError("distinct/2 picks the first of several answers in the state")
    return generator if scope.demand == Demand.ANSWERS else None


def order_by(goal: Term, rest: list[Term], scope: Scope) -> Term:
    """Answers need no sorting where their order does not matter."""
    if scope.demand == Demand.ORDER:
        raise CompileError("order_by/2 sorts answers that depend on the state")
    return arguments(goal)[1]


def call_nth(rules: Rules, goal: Term, rest: list[Term], scope: Scope) -> Term:
    """A fluent's answers come in the order of `fluent/1`, so a count gives each its number."""
    fluent, number = arguments(goal)
    if not rules.is_fluent(fluent) or not scope.is_known(fluent):
        raise CompileError(f"a cut in only some branches depends on the order of {write(fluent)}")
    other, mine, theirs = scope.apart(fluent), fresh("Position"), fresh("Position")
    earlier = conjoin([other, _position(other, theirs), struct("=<", theirs, mine)])
    count = struct(AGGREGATE_ALL[0], "count", earlier, number)
    return conjoin([fluent, _position(fluent, mine), count])


def _position(fluent: Term, position: Var) -> Term:
    """The static goal that finds a ground fluent among the answers of `fluent/1`."""
    each = fresh("Fluent")
    numbered = struct(CALL_NTH[0], struct("fluent", each), position)
    return struct("once", conjoin([numbered, struct("==", each, fluent)]))
