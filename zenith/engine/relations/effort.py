"""Counting all the work of one attempt to compile, so that every attempt ends."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import inf

from zenith import limits
from zenith.errors import TooLargeError
from zenith.logic.terms import Term, arguments

_GOAL = 20
"""Running a goal takes about as long as building this many rows."""
_INFERENCES_A_ROW = 50
_SYMBOLS_A_ROW = 8


@dataclass
class Account:
    """The effort of compiling one formula or one predicate, in rows."""

    own: int = 0
    shared: dict[Hashable, int] = field(default_factory=dict)
    """The effort of each cached result that was used."""


class Effort:
    """Counts the effort of one attempt to compile, and enforces the limit.

    A cached result is charged once an attempt, whether or not it was computed in that attempt.
    So whether a formula passes the limit does not depend on what was compiled before it.

    A game's rules also share a budget, so that little time is lost if Prolog must play them after
    all. Once that is spent, only small formulas compile.
    """

    def __init__(self, budget: int | None = None, *, is_child: bool = False) -> None:
        """A feature that discovery makes, `is_child`, has a lower limit than any other formula."""
        self.total = 0
        self._limit = limits.CHILD_EFFORT if is_child else limits.COMPILE_EFFORT
        self.budget = budget
        self._left = inf if budget is None else max(budget, limits.SMALL_RULE_EFFORT)
        self._account = Account()
        self._charged: set[Hashable] = set()

    @property
    def is_exhausted(self) -> bool:
        return self.total > self._limit or self._left < 0

    def following(self, *, is_child: bool) -> "Effort":
        """The effort of the next formula, with what is left of the budget."""
        return Effort(self.budget, is_child=is_child)

    def add_rows(self, rows: int) -> None:
        self._account.own += rows
        if self.budget is not None:
            self.budget, self._left = self.budget - rows, self._left - rows
        self._add(rows)

    def add_inferences(self, inferences: int) -> None:
        self.add_rows(inferences // _INFERENCES_A_ROW)

    def add_goals(self, goals: list[Term]) -> None:
        """Charge for a step over the goals that are left, and refuse terms past the limits."""
        self.add_rows(_GOAL + _size(goals) // _SYMBOLS_A_ROW)

    def add_cached_call(self, key: Hashable, inferences: int) -> None:
        self.add_cached({key: inferences // _INFERENCES_A_ROW})

    def add_cached(self, efforts: Mapping[Hashable, int]) -> None:
        self._account.shared.update(efforts)
        new = efforts.keys() - self._charged
        self._charged |= new
        self._add(sum(efforts[key] for key in new))

    @contextmanager
    def apart(self) -> Iterator[Account]:
        """An account for a result that may be cached. It is then added to the enclosing one."""
        outer, inner = self._account, Account()
        self._account = inner
        try:
            yield inner
        finally:
            self._account = outer
            outer.own += inner.own
            outer.shared.update(inner.shared)

    def cache(self, key: Hashable, account: Account) -> dict[Hashable, int]:
        """Turn an account that has just closed into the charges for each use of its result."""
        self._account.own -= account.own
        self._account.shared[key] = account.own
        self._charged.add(key)
        return account.shared | {key: account.own}

    def _add(self, rows: int) -> None:
        self.total += rows
        if self._left < 0:
            raise TooLargeError(
                f"compiling the rules takes more than the limit of {limits.RULES_EFFORT:,} steps"
            )
        if self.total > self._limit:
            raise TooLargeError(f"compiling it takes more than the limit of {self._limit:,} steps")


def _size(goals: list[Term]) -> int:
    """The number of symbols, counted level by level so that a huge term is refused early."""
    size, level = 0, goals
    for _ in range(limits.TERM_DEPTH + 1):
        size += len(level)
        level = [argument for term in level for argument in arguments(term)]
        if not level:
            return size
        if size + len(level) > limits.TERM_SIZE:
            raise TooLargeError(f"it builds a term past the limit of {limits.TERM_SIZE:,} symbols")
    raise TooLargeError(f"it builds a term deeper than the limit of {limits.TERM_DEPTH}")
