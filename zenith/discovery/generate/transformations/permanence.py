"""Regression through any number of moves: what none of them can undo."""

from collections.abc import Iterator

from zenith.discovery.generate.transformations.base import Context, Kind, replacing, transformation
from zenith.errors import TooLargeError
from zenith.logic.feature import Feature
from zenith.logic.formulas import calls, conjoin, negate
from zenith.logic.permanence import PERMANENT
from zenith.logic.terms import Term, indicator, skeleton, struct

_LONGEST = 3


@transformation(
    "make-permanent",
    Kind.REGRESSION,
    needs="at most three terms, with a fluent that is sometimes permanent and sometimes not",
    extra=True,
)
def make_permanent(feature: Feature, context: Context) -> Iterator[Feature]:
    """Require of a fluent that no sequence of moves can undo it."""
    rules = context.theory.rules
    if PERMANENT not in rules.supplied or len(calls(feature.formula)) > _LONGEST:
        return
    for position, goal in enumerate(feature.goals):
        lasting = struct(PERMANENT[0], goal)
        # Permanence tells nothing where it is never shown, or where it always is.
        if (
            rules.is_fluent(goal)
            and _compiles(skeleton(indicator(goal)), context)
            and _is_seen(lasting, context)
            and _is_seen(conjoin([goal, negate(lasting)]), context)
        ):
            yield feature.rebuilt(replacing(feature.goals, position, lasting))


def _compiles(family: Term, context: Context) -> bool:
    """One attempt stands for every fluent of a family, since each that fails takes long."""
    try:
        context.evidence.cost(Feature(struct(PERMANENT[0], family)))
    except TooLargeError:
        return False
    return True


def _is_seen(formula: Term, context: Context) -> bool:
    return any(context.evidence.bindings(Feature(formula)).values())
