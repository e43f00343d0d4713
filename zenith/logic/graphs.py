"""Call graphs."""

from collections.abc import Mapping

from zenith.logic.terms import Indicator


def reachable(direct: Mapping[Indicator, set[Indicator]]) -> dict[Indicator, set[Indicator]]:
    """For each predicate, all that it calls in one or more steps."""
    closure = {}
    for caller, callees in direct.items():
        seen, frontier = set(callees), callees
        while frontier:
            frontier = {callee for each in frontier for callee in direct.get(each, ())} - seen
            seen |= frontier
        closure[caller] = seen
    return closure
