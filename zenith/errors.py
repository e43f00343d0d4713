"""The errors that a user can cause, each with a message that says what to mend."""

from collections.abc import Callable
from typing import Any

Warn = Callable[[str], None]
"""A callback for what is passed over or assumed, where the work can go on."""


class ZenithError(Exception):
    """The base of every error that Zenith raises on purpose."""


class SetupError(ZenithError):
    """SWI-Prolog or another part of the installation does not work."""


class InputError(ZenithError):
    """A file or an option cannot be read as what it should be."""


class TheoryError(ZenithError):
    """A theory is faulty, or one of its predicates raised an error."""


class FormulaError(ZenithError):
    """A formula does not define a feature."""


class CompileError(ZenithError):
    """A sound formula cannot be turned into a bitboard program."""

    goals: tuple[Any, ...] = ()
    """The terms that the compiler was running as goals, from the innermost outwards."""


class TooLargeError(CompileError):
    """Compiling a formula would take more work than the limit allows."""


class RunError(ZenithError):
    """A run is missing, damaged, or cannot go on as asked."""
