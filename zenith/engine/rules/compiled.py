"""The compiled back end: each rule is a bitboard program, which C runs on many states at once."""

import zlib
from collections import defaultdict
from functools import cached_property

import numpy as np

from zenith.arrays import Bitboards, Flags, Integers
from zenith.engine.backend.program import Program
from zenith.engine.game import Moves, Rule
from zenith.engine.rules.compiling import Compilation
from zenith.engine.rules.numbering import CompiledMoves
from zenith.engine.states.layout import Layout
from zenith.engine.states.rows import extended, packed, set_bits
from zenith.logic.printing import write


class CompiledRules:
    """Runs the programs of a compilation. Only the rules in `programs` may be asked for."""

    def __init__(self, layout: Layout, compilation: Compilation) -> None:
        self._layout, self.listed = layout, CompiledMoves(compilation)
        programs: dict[Rule, list[Program]] = defaultdict(list)
        for stored in compilation.programs:
            programs[stored.rule].append(stored.program())
        self.programs = dict(programs)
        self._compilation = compilation

    def are_final(self, states: Bitboards) -> Flags:
        return self._run(Rule.END, states)[:, 0] > 0

    def turns(self, states: Bitboards) -> Flags:
        return self._run(Rule.TURNS, states) > 0

    def outcomes(self, states: Bitboards) -> Integers:
        return self._run(Rule.OUTCOMES, states).view(np.int64)

    def legal(self, states: Bitboards) -> Bitboards:
        """A row with a bit for each legal move. It tests for the end, if that test compiled."""
        return self._run(Rule.MOVES, states)

    def successors(self, states: Bitboards, moves: Moves) -> Bitboards:
        movers = self.listed.movers(moves.ids)
        if len(movers) and movers.min() == movers.max():
            return self._after(int(movers[0]), states, moves)
        successors = np.empty((len(movers), self._layout.words), np.uint64)
        for role in range(len(self._layout.theory.roles)):
            own = np.flatnonzero(movers == role)
            successors[own] = self._after(role, states, Moves(moves.parents[own], moves.ids[own]))
        return successors

    def reachable(self, starts: Bitboards) -> Bitboards:
        """Relaxed reachability: the fixpoint of the rules with no deletions or negations."""
        legal = self.programs[Rule.MOVES][0].relaxed()
        successors = [program.relaxed() for program in self.programs[Rule.SUCCESSORS]]
        reached = np.bitwise_or.reduce(starts, keepdims=True)
        while True:
            code = np.zeros((1, 64 * self._compilation.code_words), np.bool_)
            code[0, self._codes[set_bits(legal.run(reached))[1]]] = True
            inputs = np.hstack([reached, packed(code)])
            rows = [program.run(inputs)[:, : self._layout.words] for program in successors]
            grown: Bitboards = np.bitwise_or.reduce([reached, *rows])
            if np.array_equal(grown, reached):
                return grown
            reached = grown

    def operations(self) -> dict[Rule, int]:
        """About how many word operations each rule takes for one state or one move."""
        return {
            rule: max(len(program.code) * program.width for program in programs)
            for rule, programs in self.programs.items()
        }

    @cached_property
    def _codes(self) -> Integers:
        bits = np.frombuffer(zlib.decompress(self._compilation.codes), np.int64)
        return bits.reshape(64 * self.listed.words, -1)

    def _run(self, rule: Rule, states: Bitboards) -> Bitboards:
        return self.programs[rule][0].run(states)

    def _after(self, role: int, states: Bitboards, moves: Moves) -> Bitboards:
        codes, words = self._codes.take(moves.ids, axis=0), self._layout.words
        inputs = extended(states, moves.parents, codes, self._compilation.code_words)
        outputs = self.programs[Rule.SUCCESSORS][role].run(inputs)
        if outputs.shape[1] > words and outputs[:, -1].any():
            move = write(self.listed[moves.ids[outputs[:, -1].argmax()]])
            raise self._layout.theory.fault(f"{move} adds a fluent that fluent/1 does not declare")
        return np.ascontiguousarray(outputs[:, :words])
