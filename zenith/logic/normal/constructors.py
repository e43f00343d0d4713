"""Goals that only build a term, turned into equations so that later goals see its shape."""

from zenith.logic.formulas import TRUE, disjoin, equation
from zenith.logic.normal.scope import Scope
from zenith.logic.normal.shapes import LONGEST
from zenith.logic.rules import Rules
from zenith.logic.terms import NIL, Term, arguments, fresh, indicator, make_list, split_list, struct


def as_equations(goal: Term, scope: Scope, rules: Rules) -> Term | None:
    """`length(List, 3)`, `Goal =.. [name, X]`, or a call of a fact such as `pair(X, Y, X-Y)`."""
    if clauses := rules.clauses.get(indicator(goal)):
        is_template = len(clauses) == 1 and clauses[0].body == TRUE and not rules.is_listed(goal)
        # Prolog can answer the call unless it leaves holes, and a formula reads better with it.
        if is_template and scope.is_compiled and len(scope.free(goal)) > 1:
            return None if rules.prunes_answers(goal) else disjoin(rules.definition(goal))
    elif indicator(goal) == ("length", 2) and not rules.defines(goal):
        items, size = arguments(goal)
        if scope.is_free(items) and isinstance(size, int) and 0 <= size <= LONGEST:
            return equation(items, make_list(fresh("X") for _ in range(size)))
    elif indicator(goal) == ("=..", 2):
        term, (parts, tail) = arguments(goal)[0], split_list(arguments(goal)[1])
        if tail == NIL and parts and isinstance(parts[0], str):
            return equation(term, struct(parts[0], *parts[1:]))
    return None
