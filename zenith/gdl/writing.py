"""Writing a Prolog file: names that clash with no others, and clauses as text."""

from collections.abc import Iterable

from zenith.logic.feature import Feature
from zenith.logic.formulas import BUILTIN_MODES, GOAL_ARGUMENTS, conjoin, conjuncts
from zenith.logic.printing import write
from zenith.logic.terms import Indicator, Term, arguments, struct
from zenith.theory.declarations import DECLARATIONS
from zenith.theory.module import Module
from zenith.theory.source import Source

_RESERVED = {*DECLARATIONS, *BUILTIN_MODES, *GOAL_ARGUMENTS, ("to_move", 1), ("aggregate", 3)}


class NameAllocator:
    """Allocates predicate names. A name that is taken gets underscores after it."""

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


def clause_text(head: Term, *goals: Term) -> str:
    named, body = arguments(Feature(struct(":-", head, conjoin(goals))).named().formula)
    lines = ",".join(f"\n    {write(goal)}" for goal in conjuncts(body))
    return f"{write(named)} :-{lines}." if lines else f"{write(named)}."


def directives(name: str, predicates: Iterable[Indicator]) -> list[str]:
    return [f":- {name} {write(struct('/', *predicate))}." for predicate in predicates]
