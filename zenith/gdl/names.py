"""Prolog names for a description's fluents and relations, clear of each other and of Prolog's."""

from zenith.logic.formulas import BUILTIN_MODES, GOAL_ARGUMENTS
from zenith.theory.declarations import DECLARATIONS
from zenith.theory.module import Module
from zenith.theory.source import Source

_RESERVED = {*DECLARATIONS, *BUILTIN_MODES, *GOAL_ARGUMENTS, ("to_move", 1), ("aggregate", 3)}


class Names:
    """Gives out names. One that is taken gets underscores after it."""

    def __init__(self) -> None:
        self._taken = set(_RESERVED)
        self._prolog = Module(Source("", ""))

    def claim(self, name: str, arity: int) -> str:
        # Symbols such as `-->` and `:` would make a clause mean something else.
        name = name if name[:1].isalpha() else f"is {name}"
        while (name, arity) in self._taken or self._prolog.is_built_in(name, arity):
            name += "_"
        self._taken.add((name, arity))
        return name
