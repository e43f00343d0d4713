"""Upper bounds on the fluents and the goal values that play can reach.

The arguments' domains always give one. Relaxed reachability tightens it, within counted limits.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from zenith import limits
from zenith.errors import TooLargeError
from zenith.gdl.description import Description
from zenith.gdl.domains import Domains, build, domain_of, has, members, size, union
from zenith.gdl.kif import BASE, GOAL, TRUE, fault
from zenith.gdl.relaxation import Relaxation
from zenith.gdl.sampling import Sample
from zenith.logic.formulas import conjuncts, negated
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, arguments, indicator, struct, substitute
from zenith.logic.unify import unify

_X = Var("X")
_COARSE, _LAST_RESORT = 3, 10
"""Multiples of the usual inferences: for the coarse rules, and where the domains are too large."""
_SPARSEST_BOX = 8


class Bounds(NamedTuple):
    fluents: list[Term]
    rewards: dict[Term, list[Term]]
    """Each role's goal values."""


def possible_fluents(description: Description, domains: Domains) -> list[Term]:
    """A term of each kind that might be a fluent, or be denied as one, as in `(not (true ?f))`."""
    kinds = [domains.fluents]
    for literals in (conjuncts(rule.body) for rule in description.rules):
        denied = (atom for atom in map(negated, literals) if atom and indicator(atom) == TRUE)
        fluents = (arguments(atom)[0] for atom in denied)
        kinds += (domains.values(each, literals) for each in fluents if isinstance(each, Var))
    return [build(key, [_X] * len(parts)) for key, parts in union(kinds).items()]


def find_bounds(description: Description, domains: Domains, sample: Sample) -> Bounds:
    _require_integers(description, sample)
    rewards = {role: _goal_values(description, domains, role) for role in description.roles}
    bounds = _relaxed(description, domains, sample, rewards)
    if bounds is None:
        fluents = list(members(domains.fluents)) if _fits(domains) else _base(description, sample)
        bounds = Bounds(fluents, rewards)
    if not bounds.fluents:
        raise fault(description.source, 0, "no `init` or `next` sentence ever makes a fluent true")
    return bounds._replace(fluents=[each for each in bounds.fluents if has(domains.fluents, each)])


def _fits(domains: Domains) -> bool:
    return size(domains.fluents) <= limits.FLUENTS


def _relaxed(
    description: Description, domains: Domains, sample: Sample, rewards: dict[Term, list[Term]]
) -> Bounds | None:
    attempts = [(1, None, sample.fluents), (_COARSE, domains, _filled(sample))]
    for multiple, coarse, seeds in attempts:
        inferences = limits.GDL_INFERENCES * (multiple if _fits(domains) else _LAST_RESORT)
        relaxation = Relaxation(description, inferences, coarse)
        with suppress(TooLargeError):
            fluents = relaxation.fluents(seeds)
            return Bounds(fluents, {r: _reached(relaxation, r, v) for r, v in rewards.items()})
    return None


def _filled(sample: Sample) -> Iterator[Term]:
    """The fluents that were seen, and their arguments' other combinations if those are few."""
    for box in ({key: parts} for key, parts in domain_of(sample.fluents).items()):
        seen = [fluent for fluent in sample.fluents if has(box, fluent)]
        yield from members(box) if size(box) <= _SPARSEST_BOX * len(seen) else seen


def _reached(relaxation: Relaxation, role: Term, values: list[Term]) -> list[Term]:
    try:
        reached = relaxation.answers(_X, struct(GOAL[0], role, _X))
    except TooLargeError:
        return values
    return [value for value in values if value in reached]


def _base(description: Description, sample: Sample) -> list[Term]:
    """What `base` lists, if that has all that was seen. It is often wrong, so is a last resort."""
    whole = Description(description.source, with_base=True)
    with suppress(TooLargeError):
        if whole.defining(BASE):
            relaxation = Relaxation(whole, _LAST_RESORT * limits.GDL_INFERENCES)
            listed = list(dict.fromkeys(relaxation.answers(_X, struct(BASE[0], _X))))
            if set(listed).issuperset(sample.fluents):
                return listed
    problem = f"it may have more fluents than the limit of {limits.FLUENTS:,}"
    raise fault(description.source, 0, f"{problem}: list those that can hold with `base`")


def _goal_values(description: Description, domains: Domains, role: Term) -> list[Term]:
    found = []
    for rule in description.defining(GOAL):
        if (unifier := unify(arguments(rule.head)[0], role)) is not None:
            value, body = (substitute(t, unifier) for t in (arguments(rule.head)[1], rule.body))
            found.append(domains.values(value, conjuncts(body)))
    return [build(key, [_X] * len(parts)) for key, parts in union(found).items()]


def _require_integers(description: Description, sample: Sample) -> None:
    stated = [(rule.line, arguments(rule.head)[1]) for rule in description.defining(GOAL)]
    for line, value in [*stated, *((0, value) for value in sample.rewards)]:
        if not isinstance(value, int | Var):
            problem = f"goal values must be integers, but one is {write(value)}"
            raise fault(description.source, line, problem)
