"""Running all the checks in stages, since a later stage would only repeat earlier faults."""

from collections.abc import Callable, Iterable, Iterator

from zenith.checking.arithmetic import unevaluated_arithmetic
from zenith.checking.bindings import binding_faults
from zenith.checking.fault import Fault, first_line
from zenith.checking.names import (
    effect_faults,
    fluent_families,
    idle_moves,
    name_faults,
    phrase_faults,
)
from zenith.checking.playing import PlayTest, call_faults, prolog_play_faults
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.goals import UnboundVariableError
from zenith.errors import CompileError, TheoryError, TooLargeError
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin
from zenith.logic.preimage import ADDS, DELETES
from zenith.logic.printing import write
from zenith.logic.terms import Term, skeleton, struct
from zenith.play.game import Game, make_game
from zenith.theory.declarations import DECLARATIONS, missing_declarations
from zenith.theory.module import Module
from zenith.theory.side_effects import file_warnings, rule_faults, side_effects
from zenith.theory.source import Source
from zenith.theory.theory import Theory

_COMPILED_RULES = [("legal", 2), ADDS, DELETES, ("final", 0), ("outcome", 2), ("to_move", 1)]


def checked_game(source: Source, warn: Callable[[str, str], None] = lambda *_: None) -> Game:
    """The game of a faultless theory. Otherwise the error has a line for each fault.

    `warn` is given the place and the cause of each likely slip.
    """
    module = Module(source)

    def report(*groups: Iterable[tuple[int, str]]) -> None:
        for line, message in sorted({warning for group in groups for warning in group}):
            warn(module.place(line), message)

    slips = unevaluated_arithmetic(module, fluent_families(module))
    report(module.warnings, file_warnings(module), slips)
    module.refuse(
        module.faults, name_faults(module), missing_declarations(module), rule_faults(module)
    )
    theory = Theory(source, module)
    module.refuse(binding_faults(theory), effect_faults(theory.rules))
    module.refuse(call_faults(theory, [theory.initial]))
    game = _compiled(theory)
    report(idle_moves(theory.rules, game.move_terms.values()))
    module.refuse(goal_faults(game), phrase_faults(game), PlayTest(game).faults())
    return game


def _compiled(theory: Theory) -> Game:
    try:
        return make_game(theory)
    except TheoryError:
        # A rule that raises an error cannot be compiled either, and that error has a line.
        theory.prolog.refuse(prolog_play_faults(theory))
        raise


def left_to_prolog(game: Game) -> Iterator[Fault]:
    """The predicates that features would have to call in Prolog, each with the reason."""
    rules, compiler = game.theory.rules, Compiler(game.layout)
    ours = rules.supplied.union(DECLARATIONS)
    in_game = rules.reached(conjoin(map(skeleton, _COMPILED_RULES)))
    for name, arity in (predicate for predicate in rules.clauses if predicate not in ours):
        goal, line = skeleton((name, arity)), first_line(rules, (name, arity))
        if rules.is_static(goal) or any(side_effects(game.theory.prolog, [(name, arity)])):
            continue
        try:
            compiler.relation(goal, ())
        except UnboundVariableError:
            pass  # It needs a caller to bind its arguments.
        except TooLargeError as error:
            if (name, arity) not in in_game and not rules.structural_arguments(goal):
                yield Fault(line, f"{name}/{arity} is too large to compile on its own: {error}")
        except CompileError as error:
            if not isinstance(error.__context__, TheoryError):
                yield Fault(line, f"{name}/{arity} will run in Prolog: {error}")


def goal_faults(game: Game) -> Iterator[Fault]:
    """The goals that can never hold, by relaxed reachability, or are too large to compile."""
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
