"""Control rules: which transformations are applied to which features in a cycle."""

from collections.abc import Callable
from typing import NamedTuple

from zenith.discovery.generate.expander import Expander, Plan, Step
from zenith.discovery.generate.transformations import TRANSFORMATIONS, Kind
from zenith.discovery.records import FeatureRecord
from zenith.logic.formulas import calls, components
from zenith.logic.terms import arguments

EXPENSIVE = 0.1
"""The share of the budget above which the paper calls a feature expensive."""
_LARGEST_CLOSURE = 400
_COMBINING = 4
"""Combinations have a quota of their own, smaller by this factor, since they are so many."""
_LONGEST_REGRESSED = 3
"""Regression about doubles a formula, so only short ones repay it."""
_VARYING = Kind.ABSTRACTION, Kind.SPECIALIZATION


class PoolMember(NamedTuple):
    """A feature in the pool, with its place in the last selection. Rank 0 is the most promising."""

    record: FeatureRecord
    rank: int
    active: bool


Control = Callable[[Expander, list[PoolMember]], None]


def paper_control(budget: int) -> Control:
    """The three rules of the paper's section 4.3."""

    def control(expander: Expander, pool: list[PoolMember]) -> None:
        _decompose_goals(expander)
        for record, _, active in pool:
            _decompose(expander, record)
            if record.cost > EXPENSIVE * budget:
                expander.expand([Plan(record, [Step(expander.of_kinds(*_VARYING))])])
            elif active:
                expander.expand([Plan(record, [Step(expander.of_kinds(Kind.REGRESSION))])])

    return control


def quota_control(quota: int) -> Control:
    """Develop the most promising features in every way, up to a quota of new ones."""

    def control(expander: Expander, pool: list[PoolMember]) -> None:
        # However expensive the goal's parts are, the fluents that they read are cheap.
        extraction = [Step([TRANSFORMATIONS["extract-fluent"]])]
        expander.expand(Plan(part, extraction) for part in _decompose_goals(expander))
        ranked = sorted(pool, key=lambda member: member.rank)
        room = quota - len(expander.population.new)
        expander.expand((_development(expander, member) for member in ranked), room)
        combination = [Step(expander.of_kinds(Kind.ORDERING, Kind.COMBINATION))]
        active = (member.record for member in ranked if member.active)
        expander.expand((Plan(record, combination) for record in active), quota // _COMBINING)

    return control


def _development(expander: Expander, member: PoolMember) -> Plan:
    kinds = expander.of_kinds
    # An unfolded feature is its parent in other words, so it need not wait a cycle for its turn.
    steps = [
        Step(kinds(Kind.DECOMPOSITION, *_VARYING)),
        Step(kinds(Kind.UNFOLDING), then=kinds(Kind.UNFOLDING, *_VARYING)),
    ]
    longest = _LONGEST_REGRESSED if member.active else _LONGEST_REGRESSED - 1
    if len(calls(expander.population.feature(member.record).formula)) <= longest:
        steps.append(Step(kinds(Kind.REGRESSION)))
    return Plan(member.record, steps)


def _decompose_goals(expander: Expander) -> list[FeatureRecord]:
    """In a new run, the parts of each role's goal in turn, until they mention every role."""
    population, roles = expander.population, expander.theory.roles
    if population.records:
        return []
    for role in roles:
        _decompose(expander, expander.add_root(expander.theory.goal(role)))
        goals = (
            goal for each in population.new for goal in calls(population.feature(each).formula)
        )
        if {value for goal in goals for value in arguments(goal)}.issuperset(roles):
            break
    return population.new


def _decompose(expander: Expander, root: FeatureRecord) -> None:
    """Unfold and decompose to closure, since selection would drop the first fragments."""
    splitting = [Step([TRANSFORMATIONS["split-conjunction"]])]
    opening = [Step(expander.of_kinds(Kind.DECOMPOSITION, Kind.UNFOLDING))]

    def plan(parent: FeatureRecord) -> Plan:
        # The parts of a product are better developed alone.
        is_product = len(components(expander.population.feature(parent).goals)) > 1
        return Plan(parent, splitting if is_product else opening)

    level, size = [root], 1
    while level := expander.expand(map(plan, level), _LARGEST_CLOSURE - size):
        size += len(level)
