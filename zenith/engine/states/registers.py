"""Registers: the fluents, such as a score, of which one argument holds one integer at a time.

A state still has a bit for each value. To read those bits as a number is a speculation, since no
theory promises that only one is set, so code that does so comes with a guard that tests it.
"""

import random
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar, cast

from zenith.engine.relations.board import families
from zenith.logic.terms import Indicator, Term, struct
from zenith.theory.module import RuleError, State
from zenith.theory.reference import Reference
from zenith.theory.theory import Theory

_FEWEST_VALUES = 4
_ENOUGH_VALUES = 12
_MOST_REGISTERS = 64
_SAMPLED_PLIES = 24
_SAMPLED_MOVES = 500

_Entry = TypeVar("_Entry")


class Counters(NamedTuple):
    """The counters of one family of fluents: one for each binding of the other arguments."""

    position: int
    """The argument that holds the integer."""
    fluents: Mapping[tuple[Hashable, ...], Mapping[int, Term]]
    """For each binding of the other arguments, the fluent for each value."""

    def others(self, values: Sequence[_Entry]) -> tuple[_Entry, ...]:
        return (*values[: self.position], *values[self.position + 1 :])

    def value_counts(self, theory: Theory, state: State) -> list[int]:
        """How many values each counter has in a state."""
        held = {theory.fluents[number] for number in state}
        return [len(held.intersection(own.values())) for own in self.fluents.values()]


@lru_cache(8)
def find_counters(theory: Theory) -> dict[Indicator, Counters]:
    """The families with an integer argument that has exactly one value in the initial state."""
    found: dict[Indicator, Counters] = {}
    for (name, arity), tuples in families(theory.fluents).items():
        for at in (i for i in range(arity) if all(isinstance(row[i], int) for row in tuples)):
            fluents: dict[tuple[Hashable, ...], dict[int, Term]] = defaultdict(dict)
            for row in tuples:
                fluents[(*row[:at], *row[at + 1 :])][cast(int, row[at])] = struct(name, *row)
            counters = Counters(at, dict(fluents))
            if set(counters.value_counts(theory, theory.initial)) == {1}:
                found[name, arity] = counters
    return found


class Registers:
    """The counters that the compiler may read as numbers. The choice changes only speed."""

    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self.candidates = {
            f: own for f, own in find_counters(theory).items() if _is_worthwhile(own)
        }

    @cached_property
    def confirmed(self) -> dict[Indicator, Counters]:
        """The candidates that never have two values in a little random play."""
        states: list[State] = []
        with suppress(RuleError):
            states += self._played()
        return {
            family: counters
            for family, counters in self.candidates.items()
            if all(max(counters.value_counts(self._theory, state)) < 2 for state in states)
        }

    def _played(self) -> Iterator[State]:
        rng, prolog, state = random.Random(0), Reference(self._theory), self._theory.initial
        seen = 0
        for _ in range(_SAMPLED_PLIES):
            if seen > _SAMPLED_MOVES or not (moves := prolog.legal(state)):
                return
            move, seen = rng.choice(moves), seen + len(moves)
            yield (state := prolog.successors(state, [move])[move])


def _is_worthwhile(counters: Counters) -> bool:
    """Whether numbers beat cases. Many small counters are better kept as bitboards, by value."""
    ranges = counters.fluents.values()
    enough = max(_FEWEST_VALUES, min(2 * len(ranges), _ENOUGH_VALUES))
    fit = all(max(own) - min(own) < len(own) and max(map(abs, own)) < 2**31 for own in ranges)
    return fit and max(map(len, ranges)) >= enough and len(ranges) <= _MOST_REGISTERS
