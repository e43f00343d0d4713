"""Writing a first theory, checking a theory, and diagnosing the installation."""
# ruff: noqa: PLC0415 - `new` and `doctor` must work where Prolog does not

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from zenith import limits
from zenith.api.options import warn
from zenith.errors import Warn
from zenith.parallel.interpreter import tuned_interpreter
from zenith.report.diagnosis import diagnose as diagnose
from zenith.theory.source import template, write_theory

if TYPE_CHECKING:
    from zenith.api.theory import TheoryLike
    from zenith.play.game import Game
    from zenith.runs.settings import OnStep

_STEPS = ("loading", "compiling", "playing", "finding symmetries", "trying other predicates")


@dataclass(frozen=True)
class CheckResult:
    """What `check` learned of a theory that has no fault. Its string is the command's output."""

    symmetries: int
    """The number of reflections and rotations of the board that hold, with the identity."""
    can_swap_roles: bool
    notes: tuple[str, ...]
    """A line for each goal that keeps a rule or another predicate in Prolog."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


@tuned_interpreter()
def check(
    theory: "TheoryLike", *, on_step: "OnStep | None" = None, on_warning: Warn | None = None
) -> CheckResult:
    """Check a theory as `zenith check` does. A `TheoryError` has a line for each fault.

    `on_step` is given the name of each step as it begins, with the steps done and in all.
    """
    from zenith.api.theory import source_of
    from zenith.checking.check import check_play, checked_theory
    from zenith.checking.speed import left_to_prolog
    from zenith.play.game import make_game
    from zenith.play.symmetry import find_symmetries

    def begin(step: int) -> None:
        if on_step:
            on_step(_STEPS[step], step, len(_STEPS))

    def tell(place: str, cause: str) -> None:
        (on_warning or warn)(f"{place}: warning: {cause}")

    begin(0)
    loaded = checked_theory(source_of(theory), tell)
    begin(1)
    game, place = make_game(loaded), loaded.prolog.place
    begin(2)
    check_play(game, tell)
    begin(3)
    symmetries = find_symmetries(game)
    begin(4)
    notes = tuple(f"{place(line)}: note: {text}" for line, text in left_to_prolog(game))
    facts = [f"{place(0)}: {fact}" for fact in (symmetries, *_ply_limit(game))]
    verdict = "no faults" if notes else "no faults, and all of it runs in C"
    text = "\n".join([*facts, *notes, f"{place(0)}: {verdict}"])
    return CheckResult(symmetries.order, bool(symmetries.role_swap), notes, text)


def _ply_limit(game: "Game") -> list[str]:
    """The limit on a game's length, if it is one that play may well meet."""
    if game.ply_limit == limits.GAME_PLIES and not game.profile.repeats:
        return []
    reason = "play need not end, so " * game.profile.repeats
    return [f"{reason}a game is a draw after {game.ply_limit:,} plies"]


def new_theory(path: Path, origin: str | None) -> Path:
    """Write the template theory, or the Prolog text of `origin`, and return the file's path."""
    if origin is None:
        return write_theory(path, template())
    from zenith.gdl.loading import load_source

    return write_theory(path, load_source(origin).text)
