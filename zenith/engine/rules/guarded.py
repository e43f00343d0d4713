"""Compiled rules behind their guard: Prolog plays a state in which a counter has several values.

The compiler reads a counter as one integer. Nothing promises that a state has only one.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Bitboards, Flags, Integers
from zenith.engine.frontend.registers import failing
from zenith.engine.game import Moves
from zenith.engine.rules.compiled import CompiledRules
from zenith.engine.rules.compiling import Compilation
from zenith.engine.rules.prolog import PrologRules
from zenith.engine.states.layout import Layout
from zenith.engine.states.rows import packed
from zenith.logic.printing import write
from zenith.logic.terms import Term

_Rows = TypeVar("_Rows", bound=NDArray[Any])


class GuardedRules(CompiledRules):
    def __init__(self, layout: Layout, compilation: Compilation, prolog: PrologRules) -> None:
        super().__init__(layout, compilation)
        self._guard = compilation.guard.program() if compilation.guard else None
        self._prolog = prolog

    def are_final(self, states: Bitboards) -> Flags:
        return self._mended(super().are_final(states), states, self._prolog.are_final)

    def turns(self, states: Bitboards) -> Flags:
        return self._mended(super().turns(states), states, self._prolog.turns)

    def outcomes(self, states: Bitboards) -> Integers:
        return self._mended(super().outcomes(states), states, self._prolog.outcomes)

    def legal(self, states: Bitboards) -> Bitboards:
        return self._mended(super().legal(states), states, self._legal_in_prolog)

    def successors(self, states: Bitboards, moves: Moves) -> Bitboards:
        if not len(flagged := failing(self._guard, states)):
            return super().successors(states, moves)
        odd = np.isin(moves.parents, flagged)
        usual, others = (Moves(moves.parents[own], moves.ids[own]) for own in (~odd, odd))
        after = np.empty((len(odd), self._layout.words), np.uint64)
        after[~odd] = super().successors(states, usual)
        after[odd] = self._prolog.successors(states, others, self.listed)
        return after

    def _mended(self, rows: _Rows, states: Bitboards, rule: Callable[[Bitboards], _Rows]) -> _Rows:
        if len(flagged := failing(self._guard, states)):
            rows[flagged] = rule(states[flagged])
        return rows

    def _legal_in_prolog(self, states: Bitboards) -> Bitboards:
        """Prolog's moves, as the rows that the compiled rule would give."""
        bits, hashed = (
            np.zeros((len(states), 64 * self.listed.words), np.bool_),
            self._prolog.listed,
        )
        for parent, move in zip(*self._prolog.moves(states, tests_final=True), strict=True):
            if (bit := self._bits.get((hashed[move], int(hashed.movers(move))))) is None:
                cause = "is legal only because a counter has several values, which is not supported"
                raise self._layout.theory.fault(f"{write(hashed[move])} {cause}")
            bits[parent, bit] = True
        return packed(bits)

    @cached_property
    def _bits(self) -> dict[tuple[Term, int], int]:
        return {(term, int(self.listed.movers(bit))): bit for bit, term in self.listed.items()}
