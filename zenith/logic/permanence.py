"""The clauses of `permanent/1`: a fluent holds, and no sequence of moves can undo it.

What may come to hold is a least fixpoint, from the present state, of the relaxed `adds/2`. A fluent
is permanent if even all of that does not let the relaxed `deletes/2` reach it.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from zenith.errors import TooLargeError
from zenith.logic.formulas import FALSE, TRUE, conjoin, conjuncts, negate
from zenith.logic.modes import Modes
from zenith.logic.preimage import ADDS, DELETES
from zenith.logic.relaxation import Relaxation
from zenith.logic.rules import Clause, Rules
from zenith.logic.terms import Indicator, Term, arguments, fresh, indicator, skeleton, struct

PERMANENT = ("permanent", 1)
_TURN = ("to_move", 1)


class Permanence(NamedTuple):
    clauses: list[Clause]
    tabled: list[Indicator]


def derived_permanence(rules: Rules, roles: Sequence[Term]) -> Permanence:
    """`permanent/1` and its helpers, unless the theory has a predicate of that name."""
    if rules.defines(skeleton(PERMANENT)):
        return Permanence([], [])
    modes, clauses, tabled = Modes(rules), [], []
    for family in sorted(rules.fluents - {_TURN}):
        # Where the rules are too much to relax, nothing is shown to be permanent.
        with suppress(TooLargeError):
            if modes.is_relation(struct("fluent", skeleton(family))):
                found = _of_family(rules, Relaxation(rules, modes, family), family, roles)
                clauses += found.clauses
                tabled += found.tabled
    return Permanence(clauses or [Clause(skeleton(PERMANENT), FALSE)], tabled)


def _of_family(
    rules: Rules, relaxation: Relaxation, family: Indicator, roles: Sequence[Term]
) -> Permanence:
    fluent = skeleton(family)
    head = struct(PERMANENT[0], fluent)
    if TRUE in rules.definition(struct(DELETES[0], fresh("Move"), fluent)):
        return Permanence([], [])  # Every move deletes them all, as it does a step counter.
    losses = relaxation.effects(DELETES, roles)
    if not losses:
        return Permanence([Clause(head, fluent)], [])
    may_hold, may_lose = (_unused(rules, prefix, family) for prefix in ("may_hold", "may_lose"))

    def helper(name: str, clause: Clause) -> Clause:
        goals = conjuncts(clause.body)
        body = (_renamed(may_hold, goal) if indicator(goal) == family else goal for goal in goals)
        return Clause(_renamed(name, clause.head), conjoin(body))

    clauses = [Clause(head, conjoin([fluent, negate(_renamed(may_lose, fluent))]))]
    clauses += [helper(may_lose, loss) for loss in losses]
    if not any(indicator(goal) == family for loss in losses for goal in conjuncts(loss.body)):
        return Permanence(clauses, [])
    clauses.append(Clause(_renamed(may_hold, fluent), fluent))
    clauses += [helper(may_hold, gain) for gain in relaxation.effects(ADDS, roles)]
    return Permanence(clauses, [(may_hold, family[1])])


def _unused(rules: Rules, prefix: str, family: Indicator) -> str:
    """A helper's name. It takes the fluent's arguments, and so compiles like any recursion."""
    name, arity = f"{prefix}_{family[0]}", family[1]
    while rules.defines(skeleton((name, arity))):
        name = f"also_{name}"
    return name


def _renamed(name: str, fluent: Term) -> Term:
    return struct(name, *arguments(fluent))
