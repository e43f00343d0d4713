"""Writing a first theory, checking a theory, and diagnosing the installation."""
# ruff: noqa: PLC0415 - `new` and `doctor` must work where Prolog does not

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from zenith.api.options import warn
from zenith.errors import Warn
from zenith.parallel.interpreter import tuned_interpreter
from zenith.report.diagnosis import diagnose as diagnose
from zenith.theory.source import template, write_theory

if TYPE_CHECKING:
    from zenith.api.theory import TheoryLike


@dataclass(frozen=True)
class CheckResult:
    """What `check` learned of a theory that has no fault. Its string is the command's output."""

    symmetries: int
    """The number of reflections and rotations of the board that hold, with the identity."""
    can_swap_roles: bool
    notes: tuple[str, ...]
    """A line for each predicate that will run in Prolog rather than in C."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


@tuned_interpreter()
def check(theory: "TheoryLike", *, on_warning: Warn | None = None) -> CheckResult:
    """Check a theory as `zenith check` does. A `TheoryError` has a line for each fault."""
    from zenith.api.theory import source_of
    from zenith.checking.check import checked_game, left_to_prolog
    from zenith.play.symmetry import find_symmetries

    tell = on_warning or warn
    game = checked_game(source_of(theory), lambda place, cause: tell(f"{place}: warning: {cause}"))
    place = game.theory.prolog.place
    notes = tuple(f"{place(line)}: note: {text}" for line, text in left_to_prolog(game))
    symmetries = find_symmetries(game)
    verdict = "no faults" if notes else "no faults, and all of it runs in C"
    text = "\n".join([f"{place(0)}: {symmetries}", *notes, f"{place(0)}: {verdict}"])
    return CheckResult(symmetries.order, bool(symmetries.role_swap), notes, text)


def new_theory(path: Path, origin: str | None) -> Path:
    """Write the template theory, or the Prolog text of `origin`, and return the file's path."""
    if origin is None:
        return write_theory(path, template())
    from zenith.gdl.loading import load_source

    return write_theory(path, load_source(origin).text)
