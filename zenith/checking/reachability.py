"""Relaxed reachability: what might ever hold, if nothing were ever deleted or denied."""

from collections.abc import Iterator

from zenith.checking.fault import Fault, first_line
from zenith.engine.compiler import Compiler
from zenith.engine.layout import Layout
from zenith.engine.operators import Operators
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.terms import Term, struct


def reachable_fluents(layout: Layout) -> set[Term]:
    """A superset of the fluents that hold in some state that play can reach."""
    reached = {layout.theory.fluents[number] for number in layout.theory.initial}
    while new := Operators(Compiler(layout, reached)).possible_additions() - reached:
        reached |= new
    return reached


def goal_faults(layout: Layout) -> Iterator[Fault]:
    theory = layout.theory
    compiler = Compiler(layout, reachable_fluents(layout))
    for goal in (struct("goal", role) for role in theory.roles):
        if theory.rules.definition(goal) and not compiler.bindings(Feature(goal)).rows:
            message = f"{write(goal)} can never hold: no moves lead to the fluents that it needs"
            yield Fault(first_line(theory.rules, ("goal", 1)), message)
