"""Deciding whose turn it is, and what the other roles do meanwhile.

The roles take turns if at most one has a choice in each state. Of three ways to tell the mover,
the first that fits is used: a fluent such as `control` names it; it alone has an action other than
its idle one; or it alone has two actions.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from zenith.gdl.description import Description
from zenith.gdl.domains import Domains
from zenith.gdl.kif import LEGAL, TRUE, fault
from zenith.gdl.sampling import Sample, Turn
from zenith.logic.formulas import conjuncts, negate
from zenith.logic.rules import Clause
from zenith.logic.terms import (
    Indicator,
    Term,
    arguments,
    indicator,
    is_ground,
    make_list,
    struct,
    substitute,
)
from zenith.logic.unify import unify

_DEEPEST_GUARD = 3


class Turns(NamedTuple):
    control: Indicator | None
    """The fluent that names the mover, if there is one."""
    idle: Mapping[Term, Term] | None
    """What each role does out of turn, or None if that depends on the state."""
    has_dead_ends: bool = False
    """Whether play was seen to leave a role no action in a state that is not terminal."""


def require_turns(description: Description, sample: Sample) -> None:
    for turn in sample.turns:
        if len(turn.choosers) > 1:
            first, second = turn.choosers[:2]
            cause = f"{first} and {second} both have a choice in the same state"
            raise fault(description.source, 0, f"simultaneous moves are not supported: {cause}")


def find_turns(description: Description, domains: Domains, sample: Sample) -> Turns:
    is_stuck = any(not actions for turn in sample.turns for actions in turn.actions.values())
    return _way_of_turns(description, domains, sample)._replace(has_dead_ends=is_stuck)


def _way_of_turns(description: Description, domains: Domains, sample: Sample) -> Turns:
    if len(description.roles) == 1:
        return Turns(None, {})
    for control in _controls(description, domains, sample):
        if (idle := _out_of_turn(description, control)) is not None:
            return Turns(control, idle)
    idle = _commonest_forced(description, sample)
    is_enough = sample.turns and all(len(_acting(turn, idle)) <= 1 for turn in sample.turns)
    return Turns(None, idle if is_enough else None)


def movers_rules(description: Description, domains: Domains, turns: Turns) -> Iterator[Clause]:
    """The rules of `legal` that might apply to the role whose turn it is."""
    for rule in description.defining(LEGAL):
        if turns.control is None:
            if domains.bindings(conjuncts(rule.body)) is not None:
                yield rule
        elif any(_may_apply(rule, each, turns.control, domains) for each in description.roles):
            yield rule


def _may_apply(rule: Clause, mover: Term, control: Indicator, domains: Domains) -> bool:
    """Whether a rule of `legal` might apply to a role that alone has control."""
    own = _has_control(control, mover)
    holders = [
        arguments(arguments(literal)[0])[0]
        for literal in conjuncts(rule.body)
        if indicator(literal) == TRUE and indicator(arguments(literal)[0]) == control
    ]
    roles = [arguments(rule.head)[0], *holders]
    if (unifier := unify(make_list(roles), make_list([mover] * len(roles)))) is None:
        return False
    literals = conjuncts(substitute(rule.body, unifier))
    return negate(own) not in literals and domains.bindings(literals) is not None


def _controls(description: Description, domains: Domains, sample: Sample) -> Iterator[Indicator]:
    """The fluents that only take a role, and of which exactly one held in each state."""
    for family in (family for family in description.families if family[1] == 1):
        (holders,) = domains.fluents.get(family, ({},))
        counts = {[*map(indicator, turn.marks)].count(family) for turn in sample.turns}
        if len(holders) > 1 and set(holders) <= set(description.roles) and counts == {1}:
            yield family


def _out_of_turn(description: Description, control: Indicator) -> dict[Term, Term] | None:
    """Each role's only action while it lacks control, if the rules plainly allow it no other."""
    idle: dict[Term, Term] = {}
    for role in description.roles:
        for rule in description.defining(LEGAL):
            if (unifier := unify(arguments(rule.head)[0], role)) is None:
                continue
            action, body = (substitute(t, unifier) for t in (arguments(rule.head)[1], rule.body))
            if _implies(description, body, _has_control(control, role), _DEEPEST_GUARD):
                continue
            if not is_ground(action) or idle.setdefault(role, action) != action:
                return None
    return idle


def _implies(description: Description, body: Term, guard: Term, depth: int) -> bool:
    """Whether every proof of a body goes through a ground literal, within some levels of rules."""
    literals = conjuncts(body)
    derived = (each for each in literals if TRUE in description.reaches.get(indicator(each), ()))
    definitions = ([inner for _, inner in description.resolve(each)] for each in derived if depth)
    return guard in literals or any(
        all(_implies(description, inner, guard, depth - 1) for inner in bodies)
        for bodies in definitions
    )


def _has_control(control: Indicator, role: Term) -> Term:
    return struct(TRUE[0], struct(control[0], role))


def _commonest_forced(description: Description, sample: Sample) -> dict[Term, Term]:
    """Each role's commonest sole action, counting first the states in which another chooses."""
    idle = {}
    for role in description.roles:
        forced = [turn for turn in sample.turns if len(turn.actions[role]) == 1]
        telling = [turn for turn in forced if turn.choosers] or forced
        for action, _ in Counter(turn.actions[role][0] for turn in telling).most_common(1):
            idle[role] = action
    return idle


def _acting(turn: Turn, idle: Mapping[Term, Term]) -> list[Term]:
    return [role for role, actions in turn.actions.items() if set(actions) - {idle.get(role)}]
