"""Ordering a rule's literals for Prolog, which runs them from left to right.

Authors write GDL for top-down provers, so the literals that bind variables keep their order.
"""

from collections.abc import Callable, Iterable

from zenith.gdl.kif import DISTINCT, DOES, atom_of
from zenith.logic.terms import Term, Var, indicator, variables


def is_test(literal: Term) -> bool:
    """Whether a literal binds nothing, and so must follow those that bind its variables."""
    return atom_of(literal) != literal or indicator(literal) == DISTINCT


def ordered(literals: Iterable[Term], is_lookup: Callable[[Term], bool]) -> list[Term]:
    """The move first, each lookup as soon as it is bound, and no test before it is bound."""
    waiting = sorted(dict.fromkeys(literals), key=lambda literal: indicator(literal) != DOES)
    own = {literal: set(variables(literal)) for literal in waiting}
    bound: set[Var] = set()

    def rank(literal: Term) -> int:
        is_bound = own[literal] <= bound
        if indicator(literal) == DOES or (is_bound and is_lookup(atom_of(literal))):
            return 0
        return 2 if is_test(literal) and not is_bound else 1

    result: list[Term] = []
    while waiting:
        result.append(min(waiting, key=rank))
        waiting.remove(result[-1])
        bound |= own[result[-1]]
    return result
