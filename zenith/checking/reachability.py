"""Goals that can never hold, as relaxed reachability shows."""

from collections.abc import Iterator

from zenith.checking.fault import Fault, first_line
from zenith.engine.compiler import Compiler
from zenith.engine.game import Game
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.terms import struct


def goal_faults(game: Game) -> Iterator[Fault]:
    theory = game.theory
    (reachable,) = game.layout.unpack(game.reachable())
    compiler = Compiler(game.layout, {theory.fluents[number] for number in reachable})
    for goal in (struct("goal", role) for role in theory.roles):
        if theory.rules.definition(goal) and not compiler.bindings(Feature(goal)).rows:
            message = f"{write(goal)} can never hold: no moves lead to the fluents that it needs"
            yield Fault(first_line(theory.rules, ("goal", 1)), message)
