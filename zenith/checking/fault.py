"""A fault, and where in a theory to look for it."""

from typing import NamedTuple

from zenith.logic.rules import Rules
from zenith.logic.terms import Indicator


class Fault(NamedTuple):
    line: int
    """The fault's line, or 0 if it is in no one place."""
    message: str


def first_line(rules: Rules, predicate: Indicator) -> int:
    return next((clause.line for clause in rules.clauses.get(predicate, ()) if clause.line), 0)
