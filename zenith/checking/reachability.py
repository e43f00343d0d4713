"""Goals that can never hold, as relaxed reachability shows."""

from collections.abc import Iterator

from zenith.checking.fault import Fault, first_line
from zenith.engine.frontend.compiler import Compiler
from zenith.errors import CompileError, TooLargeError
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.terms import Term, struct
from zenith.play.game import Game


def goal_faults(game: Game) -> Iterator[Fault]:
    theory = game.theory
    (reachable,) = game.layout.unpack(game.reachable())
    compiler = Compiler(game.layout, {theory.fluents[number] for number in reachable})
    for goal in (struct("goal", role) for role in theory.roles):
        if theory.rules.definition(goal) and (flaw := _flaw(compiler, goal)):
            yield Fault(first_line(theory.rules, ("goal", 1)), f"{write(goal)} {flaw}")


def _flaw(compiler: Compiler, goal: Term) -> str | None:
    try:
        may_hold = compiler.bindings(Feature(goal)).rows
    except TooLargeError as error:
        return f"is too large: {error}"
    except CompileError:
        return None  # It will run in Prolog, like any such feature.
    return None if may_hold else "can never hold: no moves lead to the fluents that it needs"
