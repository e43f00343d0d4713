"""Numbers as features: a counter's value, and the counts that the paper's section 6.3 wants."""

from collections.abc import Iterator

from zenith.discovery.generate.transformations.base import Context, Kind, transformation
from zenith.engine.states.registers import find_counters
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    make_list,
    renaming,
    struct,
    substitute,
    variables,
)
from zenith.theory.theory import Theory

_PARTNERS = (1, 2, 3)
_MOST_SUBJECTS = 2
_SATURATION = 4

_Subject = tuple[Var, ...]
"""The variables that name one thing, such as a cell by its two coordinates."""


@transformation(
    "measure-counter",
    Kind.DECOMPOSITION,
    needs="a fluent with an integer argument that has one value at a time",
    extra=True,
)
def measure_counter(feature: Feature, context: Context) -> Iterator[Feature]:
    """The value of each counter that a formula reads, summed over the fluent's other variables."""
    counters = find_counters(context.theory)
    for goal in formulas.calls(feature.formula):
        if own := counters.get(indicator(goal)):
            values = {value for fluents in own.fluents.values() for value in fluents}
            amount, unit, others = fresh("Amount"), fresh("Unit"), own.others(arguments(goal))
            read = struct(
                indicator(goal)[0], *others[: own.position], amount, *others[own.position :]
            )
            if len(values) > 2:
                units = struct("between", min(values) + 1, amount, unit)
                yield Feature(conjoin([read, units]), variables(*others, unit))


@transformation(
    "number-specialize",
    Kind.SPECIALIZATION,
    needs="listed variables about which a goal reads the state, and no count yet",
    extra=True,
)
def number_specialize(feature: Feature, context: Context) -> Iterator[Feature]:
    """Count the things that have exactly 1, 2 or 3 partners in a pair, or cap a plain count."""
    if any(indicator(goal) in formulas.AGGREGATES for goal in formulas.subgoals(feature.formula)):
        return  # A count of counts is too hard to read.
    for subject in _subjects(feature, context.theory)[:_MOST_SUBJECTS]:
        if subject == feature.variables:
            yield _saturated(feature)
        elif partner := _partner(feature, subject, context.theory):
            outside, inside = _separated(feature, subject, partner, context.theory)
            for number in _PARTNERS:
                yield Feature(conjoin([outside, _count(partner, inside, number)]), subject)


def _subjects(feature: Feature, theory: Theory) -> list[_Subject]:
    """The smallest sets of listed variables about which a goal reads the state."""
    read = [
        tuple(variable for variable in feature.variables if variable in variables(goal))
        for goal in feature.goals
        if not theory.rules.is_static(goal)
    ]
    size = min(map(len, filter(None, read)), default=0)
    smallest = [subject for subject in read if subject and len(subject) == size]
    # A goal that relates one of those to a second thing names that thing too.
    others = [tuple(v for v in both if v not in one) for both in read for one in smallest]
    return list(dict.fromkeys(each for each in (*smallest, *others) if len(each) == size))


def _partner(feature: Feature, subject: _Subject, theory: Theory) -> _Subject:
    """The other listed variables, less those that tell no two partners apart."""
    partner = [variable for variable in feature.variables if variable not in subject]
    read = variables(*(goal for goal in feature.goals if not theory.rules.is_static(goal)))
    for variable in sorted(partner, key=read.__contains__):
        rest = [other for other in partner if other != variable]
        if variable in theory.modes.determined(feature.formula, (*subject, *rest)):
            partner = rest
    return tuple(partner)


def _separated(
    feature: Feature, subject: _Subject, partner: _Subject, theory: Theory
) -> tuple[Term, Term]:
    """The goals that find the subject, and those that go on to find its partners."""
    goals = feature.goals
    parts = [[goals[i] for i in part] for part in formulas.components(goals, ignoring=subject)]
    inside = [g for part in parts if set(partner) & set(variables(*part)) for g in part]
    outside = conjoin(goal for goal in goals if goal not in inside)
    if not set(subject) <= set(formulas.exposed(outside)):
        # Only a partner leads to the subject, so one must be found before they are counted.
        apart = renaming(v for v in variables(feature.formula) if v not in subject)
        outside = substitute(feature.formula, apart)
    return outside, conjoin(theory.modes.arrange(inside, frozenset(subject)))


def _saturated(feature: Feature) -> Feature:
    """The feature's value, or `_SATURATION` if that is less."""
    total, unit = fresh("Total"), fresh("Unit")
    goals = [
        _count(feature.variables, feature.formula, total),
        struct("between", 1, _SATURATION, unit),
        struct("=<", unit, total),
    ]
    return Feature(conjoin(goals), (unit,))


def _count(counted: _Subject, formula: Term, result: Term) -> Term:
    witness = counted[0] if len(counted) == 1 else make_list(counted)
    return struct("aggregate_all", "count", witness, formula, result)
