"""Decomposition: new features from the syntactic parts of a formula."""

from collections.abc import Iterator

from zenith.discovery.generate.transformations.base import Context, Kind, replacing, transformation
from zenith.discovery.generate.transformations.unfolding import unfolded
from zenith.logic import formulas
from zenith.logic.feature import Feature, counted_by
from zenith.logic.terms import Term, Var, arguments, fresh, indicator, struct, variables
from zenith.theory.theory import Theory


@transformation(
    "split-conjunction", Kind.DECOMPOSITION, needs="a conjunction of parts that share no variable"
)
def split_conjunction(feature: Feature, context: Context) -> Iterator[Feature]:
    """Split a conjunction into parts that share no variable."""
    goals = feature.goals
    for part in formulas.components(goals):
        yield feature.rebuilt(goals[position] for position in part)


@transformation("remove-negation", Kind.DECOMPOSITION, needs="a negation among the terms")
def remove_negation(feature: Feature, context: Context) -> Iterator[Feature]:
    """Replace ¬P with P, and add P's variables to the list."""
    for position, goal in enumerate(feature.goals):
        if (denied := formulas.negated(goal)) is not None:
            yield feature.rebuilt(replacing(feature.goals, position, denied), variables(denied))


@transformation(
    "split-arith-comp", Kind.DECOMPOSITION, needs="an arithmetic comparison among the terms"
)
def split_arith_comp(feature: Feature, context: Context) -> Iterator[Feature]:
    """Split an arithmetic comparison into features that calculate its two sides."""
    for position, goal in enumerate(feature.goals):
        if indicator(goal) in formulas.COMPARISONS:
            for side in filter(variables, arguments(goal)):
                yield _measure(side, feature.goals[:position], context.theory)


@transformation(
    "split-arith-calc", Kind.DECOMPOSITION, needs="a calculation with `is` among the terms"
)
def split_arith_calc(feature: Feature, context: Context) -> Iterator[Feature]:
    """Split an arithmetic calculation into features that calculate its operands."""
    for position, goal in enumerate(feature.goals):
        if indicator(goal) == formulas.IS and not _locates(
            feature.goals[position:], context.theory
        ):
            for operand in filter(variables, arguments(arguments(goal)[1])):
                yield _measure(operand, feature.goals[:position], context.theory)


def _locates(goals: list[Term], theory: Theory) -> bool:
    """Whether the first goal calculates a coordinate: a number that later goals look up."""
    results = set(variables(arguments(goals[0])[0]))
    for goal in formulas.calls(formulas.conjoin(goals[1:])):
        if not results.isdisjoint(variables(goal)):
            if not theory.rules.is_static(goal):
                return True
            results.update(variables(arguments(goal)[0]) if indicator(goal) == formulas.IS else ())
    return False


def _measure(expression: Term, earlier: list[Term], theory: Theory) -> Feature:
    """A feature whose value is the expression's, summed over the bindings that it depends on.

    Any number N is the count of `between(1, N, Unit)`. A count is better turned back into its goal.
    """
    support = formulas.conjoin(_support(variables(expression), earlier))
    while (opened := unfolded(Feature(support, variables(expression)), theory)) != support:
        support = opened
    goals = formulas.conjuncts(support)
    for position, goal in enumerate(goals):
        if (counted := _counted(goal)) and arguments(goal)[-1] == expression:
            others = replacing(goals, position)
            if expression not in variables(*others):
                return _over_all(
                    replacing(goals, position, counted.formula), others, counted.variables
                )
    unit, amount = fresh("Unit"), expression if isinstance(expression, Var) else fresh("Amount")
    calculation = [] if amount == expression else [struct("is", amount, expression)]
    units = _over_all([*goals, *calculation, struct("between", 1, amount, unit)], goals, (unit,))
    return _without_results(units, theory)


def _without_results(feature: Feature, theory: Theory) -> Feature:
    """The same feature, but a total or a calculation is not listed, and so can stay a number."""
    listed = feature.variables
    for goal in reversed(feature.goals):
        if indicator(goal) == formulas.IS or indicator(goal) in formulas.AGGREGATES:
            result = arguments(goal)[0 if indicator(goal) == formulas.IS else -1]
            others = tuple(variable for variable in listed if variable != result)
            listed = (
                others if result in theory.modes.determined(feature.formula, others) else listed
            )
    return feature._replace(variables=listed)


def _over_all(goals: list[Term], context: list[Term], counted: tuple[Var, ...]) -> Feature:
    return Feature(formulas.TRUE).rebuilt(
        goals, (*formulas.exposed(formulas.conjoin(context)), *counted)
    )


def _support(needed: tuple[Var, ...], earlier: list[Term]) -> list[Term]:
    """The goals that the variables get their values from, without the tests on the way."""
    support: list[Term] = []
    for position in reversed(range(len(earlier))):
        bound = formulas.exposed(formulas.conjoin(earlier[:position]))
        binds = set(formulas.exposed(earlier[position])).difference(bound)
        if not binds.isdisjoint(variables(*needed, *support)):
            support.insert(0, earlier[position])
    return support


def _counted(goal: Term) -> Feature | None:
    """The feature that the goal counts, if it is a count."""
    if indicator(goal)[0] != "aggregate_all" or arguments(goal)[0] != "count":
        return None
    return counted_by(goal)
