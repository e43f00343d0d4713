"""Specialization: cheaper features that cover a special case."""

from collections.abc import Iterator

from zenith.discovery.generate.evidence import Binding
from zenith.discovery.generate.transformations.base import Context, Kind, replacing, transformation
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, conjuncts, negate
from zenith.logic.terms import Term, Var, make_list, renaming, struct, substitute, variables
from zenith.theory.theory import Theory

_LARGEST_SET = 128


@transformation("remove-disjunct", Kind.SPECIALIZATION, needs="a disjunction among the terms")
def remove_disjunct(feature: Feature, context: Context) -> Iterator[Feature]:
    """Remove one disjunct of a disjunction."""
    for position, goal in enumerate(feature.goals):
        if formulas.is_disjunction(goal):
            cases = formulas.disjuncts(goal)
            for removed in range(len(cases)):
                rest = formulas.disjoin(replacing(cases, removed))
                yield feature.rebuilt(replacing(feature.goals, position, rest))


@transformation(
    "split-disjunction", Kind.SPECIALIZATION, needs="a disjunction among the terms", extra=True
)
def split_disjunction(feature: Feature, context: Context) -> Iterator[Feature]:
    """Keep one disjunct of a disjunction, and count its variables too."""
    for position, goal in enumerate(feature.goals):
        for case in formulas.disjuncts(goal) if formulas.is_disjunction(goal) else ():
            yield feature.rebuilt(replacing(feature.goals, position, case), formulas.exposed(case))


@transformation(
    "expand-to-base-case",
    Kind.SPECIALIZATION,
    needs="a call of a recursive predicate among the terms",
)
def expand_to_base_case(feature: Feature, context: Context) -> Iterator[Feature]:
    """Replace a call of a recursive predicate with that predicate's base case."""
    rules = context.theory.rules
    for position, goal in enumerate(feature.goals):
        if rules.is_recursive(goal) and rules.is_transparent(goal):
            bases = [body for body in rules.definition(goal) if rules.is_base_case(goal, body)]
            yield feature.rebuilt(replacing(feature.goals, position, formulas.disjoin(bases)))


@transformation(
    "variable-specialize",
    Kind.SPECIALIZATION,
    needs="p(X), q(X) with one listed variable, where q never fails for some values of X",
)
def variable_specialize(feature: Feature, context: Context) -> Iterator[Feature]:
    """For a formula p(X), q(X), replace q with the set of X for which p has always implied it."""
    if len(feature.variables) != 1 or not (
        parts := premise_and_exceptions(feature, context.theory)
    ):
        return
    candidates, exceptions = map(context.evidence.bindings, parts)
    invariant = [binding for binding in candidates if not exceptions.get(binding)]
    if any(map(candidates.get, invariant)) and len(invariant) < min(len(candidates), _LARGEST_SET):
        yield feature.rebuilt([parts[0].formula, membership(feature.variables, invariant)])


def premise_and_exceptions(feature: Feature, theory: Theory) -> tuple[Feature, Feature] | None:
    """Of p(X), q(X): the terms p that bind the list, and where they hold but the rest fails."""
    goals, listed = feature.goals, feature.variables
    prefixes = (conjoin(goals[:length]) for length in range(1, len(goals)))
    prefix = next((p for p in prefixes if set(listed) <= set(formulas.exposed(p))), None)
    if prefix is None or theory.rules.is_static(conjoin(goals[len(conjuncts(prefix)) :])):
        return None
    apart = renaming(other for other in variables(*goals) if other not in listed)
    failing = conjoin([prefix, negate(substitute(feature.formula, apart))])
    return Feature(prefix, listed), Feature(failing, listed)


def membership(listed: tuple[Var, ...], bindings: list[Binding]) -> Term:
    """The goal that some variables have one of these bindings."""

    def item(values: Binding) -> Term:
        return values[0] if len(values) == 1 else make_list(values)

    return struct("member", item(listed), make_list(map(item, bindings)))
