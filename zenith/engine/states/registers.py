"""Registers: the fluents, such as a score, of which one argument holds one integer at a time.

A state still has a bit for each value. To read those bits as a number is a speculation, since no
theory promises that only one is set, so code that does so comes with a guard that tests it.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple, TypeVar

from zenith.engine.relations.board import families
from zenith.logic.terms import Indicator, Term, arguments, indicator, struct
from zenith.theory.module import Row, RuleError, State
from zenith.theory.reference import Reference
from zenith.theory.theory import Theory

_FEWEST_VALUES = 4
_ENOUGH_VALUES = 12
_MOST_REGISTERS = 64
_SAMPLED_PLIES = 24
_SAMPLED_MOVES = 500

_Entry = TypeVar("_Entry")


class RegisterFile(NamedTuple):
    """The registers of one family of fluents: one for each binding of the other arguments."""

    position: int
    """The argument that holds the integer."""
    bits: Mapping[tuple[Hashable, ...], Mapping[int, int]]
    """For each binding of the other arguments, the state's bit for each value."""

    def others(self, values: Sequence[_Entry]) -> tuple[_Entry, ...]:
        return (*values[: self.position], *values[self.position + 1 :])


class Registers:
    """Finds a theory's registers. The choice changes only speed."""

    def __init__(self, theory: Theory, bit: Mapping[Term, int]) -> None:
        self._theory = theory
        self.candidates: dict[Indicator, RegisterFile] = {}
        """The families that look like registers in the initial state."""
        for family, tuples in families(theory.fluents).items():
            for file in _files(family, tuples, bit):
                counts = self._counts(family, file, theory.initial)
                if _is_worthwhile(file) and counts == dict.fromkeys(file.bits, 1):
                    self.candidates.setdefault(family, file)

    @cached_property
    def confirmed(self) -> dict[Indicator, RegisterFile]:
        """The candidates that never have two values in a little random play."""
        states: list[State] = []
        with suppress(RuleError):
            states += self._played()
        return {
            family: file
            for family, file in self.candidates.items()
            if all(max(self._counts(family, file, s).values(), default=0) < 2 for s in states)
        }

    def _counts(self, family: Indicator, file: RegisterFile, state: State) -> Counter[Row]:
        fluents = (self._theory.fluents[number] for number in state)
        return Counter(file.others(arguments(f)) for f in fluents if indicator(f) == family)

    def _played(self) -> Iterator[State]:
        rng, prolog, state = random.Random(0), Reference(self._theory), self._theory.initial
        seen = 0
        for _ in range(_SAMPLED_PLIES):
            if seen > _SAMPLED_MOVES or not (moves := prolog.legal(state)):
                return
            move, seen = rng.choice(moves), seen + len(moves)
            yield (state := prolog.successors(state, [move])[move])


def _files(family: Indicator, tuples: list[Row], bit: Mapping[Term, int]) -> Iterator[RegisterFile]:
    """The family as registers in each of its integer arguments, the last first."""
    name, arity = family
    for position in reversed(range(arity)):
        bits: dict[tuple[Hashable, ...], dict[int, int]] = defaultdict(dict)
        file = RegisterFile(position, bits)
        for values in tuples:
            if not isinstance(value := values[position], int):
                break
            bits[file.others(values)][value] = bit[struct(name, *values)]
        else:
            yield file._replace(bits=dict(bits))


def _is_worthwhile(file: RegisterFile) -> bool:
    """Whether numbers beat cases. Many small counters are better kept as bitboards, by value."""
    longest = max(map(len, file.bits.values()))
    enough = max(_FEWEST_VALUES, min(2 * len(file.bits), _ENOUGH_VALUES))
    are_ranges = all(
        max(own) - min(own) < len(own) and max(map(abs, own)) < 2**31 for own in file.bits.values()
    )
    return are_ranges and longest >= enough and len(file.bits) <= _MOST_REGISTERS
