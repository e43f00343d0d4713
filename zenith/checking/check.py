"""Running all the checks in stages, since a later stage would only repeat earlier faults."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import chain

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
from zenith.checking.playing import call_faults, play_faults
from zenith.engine.cache import cached_for
from zenith.errors import TheoryError
from zenith.play.game import Game, make_game
from zenith.play.games import known_moves
from zenith.theory.declarations import missing_declarations
from zenith.theory.module import Module
from zenith.theory.side_effects import file_warnings, rule_faults
from zenith.theory.source import Source
from zenith.theory.theory import Theory

_STARTS = 10
OnSlip = Callable[[str, str], None]
"""A callback that is given the place and the cause of each likely slip."""


def checked_game(source: Source, warn: OnSlip = lambda *_: None) -> Game:
    """The game of a faultless theory. Otherwise the error has a line for each fault."""
    game = make_game(checked_theory(source, warn))
    check_play(game, warn)
    return game


def checked_theory(source: Source, warn: OnSlip) -> Theory:
    """A theory that has passed the checks of its text, and can answer in its initial state."""
    module = Module(source)
    slips = unevaluated_arithmetic(module, fluent_families(module))
    _report(module, warn, [*module.warnings, *file_warnings(module), *slips])
    module.refuse(
        module.faults, name_faults(module), missing_declarations(module), rule_faults(module)
    )
    theory = Theory(source, module)
    module.refuse(binding_faults(theory), effect_faults(theory.rules))
    _once(theory, "first calls", lambda: call_faults(theory, [theory.initial]))
    return theory


def check_play(game: Game, warn: OnSlip) -> None:
    """Raise an error for the faults that random play shows."""
    theory = game.theory

    def slips() -> list[Fault]:
        with suppress(TheoryError):  # The test of play says more of it.
            if not game.mobility(game.all_starts[:_STARTS]).any():
                return [Fault(first_line(theory.rules, ("final", 0)), "play is over at the start")]
            return list(idle_moves(theory.rules, known_moves(game).values()))
        return []

    _report(theory.prolog, warn, cached_for(theory, "slips", list[Fault], slips))
    _once(theory, "play", lambda: chain(play_faults(game), phrase_faults(game)))


def _once(theory: Theory, name: str, test: Callable[[], Iterable[Fault]]) -> None:
    """Run a test, unless the cache says that this theory has passed it."""

    def passes() -> bool:
        theory.prolog.refuse(test())
        return True

    cached_for(theory, f"passed {name}", bool, passes)


def _report(module: Module, warn: OnSlip, slips: Iterable[tuple[int, str]]) -> None:
    for line, message in sorted(set(slips)):
        warn(module.place(line), message)
