"""Ordering a rule's literals for Prolog, which runs them from left to right.

Authors write GDL for top-down provers, so their order stands unless it is plainly wasteful.
"""

from collections.abc import Callable, Iterable

from zenith.gdl.kif import DISTINCT, DOES, atom_of
from zenith.logic.terms import Term, Var, indicator, variables


def is_test(literal: Term) -> bool:
    """Whether a literal binds nothing, and so must follow those that bind its variables."""
    return atom_of(literal) != literal or indicator(literal) == DISTINCT


def ordered(literals: Iterable[Term], is_lookup: Callable[[Term], bool]) -> list[Term]:
    """The move first, each lookup as soon as it is bound, and no test before it is bound.

    A literal that would make a cross product waits for a lookup that binds only its variables.
    """
    waiting = sorted(dict.fromkeys(literals), key=lambda literal: indicator(literal) != DOES)
    own = {literal: set(variables(literal)) for literal in waiting}
    bound: set[Var] = set()

    def choose() -> Term:
        ready = [each for each in waiting if own[each] <= bound or not is_test(each)]
        lookups = [each for each in ready if is_lookup(atom_of(each))]
        settled = (each for each in lookups if own[each] <= bound)
        linked = (g for g in lookups if own[g] & bound and own[g] - bound <= own[ready[0]])
        if indicator(ready[0]) == DOES:
            return ready[0]
        is_product = own[ready[0]] and own[ready[0]].isdisjoint(bound)
        return next(settled, next(linked, ready[0]) if is_product else ready[0])

    result: list[Term] = []
    while waiting:
        result.append(choose())
        waiting.remove(result[-1])
        bound |= own[result[-1]]
    return result
