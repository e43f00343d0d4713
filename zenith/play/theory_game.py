"""A theory's game, in which each rule runs in C if it compiled, and in Prolog if it did not."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Flags, Integers
from zenith.engine.cache import cached_for
from zenith.engine.game import GameType, Moves, Rule
from zenith.engine.rules.compiled import CompiledRules
from zenith.engine.rules.compiling import Compilation
from zenith.engine.rules.guarded import GuardedRules
from zenith.engine.rules.numbering import MoveNames
from zenith.engine.rules.obstacles import Obstacle
from zenith.engine.rules.prolog import PrologRules
from zenith.engine.states.layout import Layout
from zenith.engine.states.rows import random_bits, set_bits
from zenith.logic.printing import write
from zenith.logic.terms import Var, struct
from zenith.parallel.executor import per_process
from zenith.play.profile import Profile, measure


class TheoryGame:
    """The implementation of the `Game` protocol, whose docstrings describe its members."""

    def __init__(self, layout: Layout, compilation: Compilation) -> None:
        self.theory, self.layout, self.type = layout.theory, layout, GameType.of(layout.theory)
        self.initial = layout.pack([self.theory.initial])
        self._compilation = compilation
        self._prolog = PrologRules(layout)
        self._compiled = GuardedRules(layout, compilation, self._prolog)
        obstacles = dict(compilation.obstacles)
        self.in_prolog: Mapping[Rule, Obstacle | None] = {
            rule: obstacles.get(rule) for rule in Rule if rule not in self._compiled.programs
        }
        self.move_terms = self._back_end(Rule.MOVES).listed
        self.move_names = MoveNames(self.theory, self.move_terms)

    def __reduce__(self) -> tuple[object, ...]:
        return per_process, (TheoryGame, self.layout, self._compilation)

    @cached_property
    def profile(self) -> Profile:
        def measured() -> Profile:
            operations = self._compiled.operations()
            if Rule.MOVES in operations:
                operations.pop(Rule.END, None)  # The compiled moves include it.
            return measure(self, operations, self._prolog)

        return cached_for(self.theory, f"profile {list(self.in_prolog)}", Profile, measured)

    @cached_property
    def ply_limit(self) -> int:
        declared = struct("ply_limit", Var("Plies"))
        is_declared = self.theory.rules.defines(declared) and self.theory.rules.is_static(declared)
        for (plies,) in self.theory.prolog.findall(declared, Var("Plies")) if is_declared else ():
            if not isinstance(plies, int) or not 0 < plies <= limits.GAME_PLIES:
                wanted = f"a number of plies from 1 to {limits.GAME_PLIES:,}"
                raise self.theory.fault(f"ply_limit/1 takes {wanted}, not {write(plies)}")
            return plies
        return limits.REPEATING_GAME_PLIES if self.profile.repeats else limits.GAME_PLIES

    @cached_property
    def all_starts(self) -> Bitboards:
        def shuffled() -> bytes:
            states = self._prolog.starts()
            return (
                np.random.default_rng(0)
                .permutation(states if len(states) else self.initial)
                .tobytes()
            )

        words = np.frombuffer(cached_for(self.theory, "starts", bytes, shuffled), np.uint64)
        return words.reshape(-1, self.layout.words)

    def starts(self, count: int, rng: np.random.Generator, *, unseen: bool = False) -> Bitboards:
        kept = len(self.all_starts) // 5
        choices = self.all_starts[:kept] if unseen and kept else self.all_starts[kept:]
        return choices.repeat(count, axis=0) if len(choices) == 1 else rng.choice(choices, count)

    def movers(self, moves: Any) -> Integers:
        return self.move_terms.movers(moves)

    def moves(self, states: Bitboards) -> Moves:
        if Rule.MOVES not in self.in_prolog:
            return Moves(*set_bits(self._legal(states)))
        if Rule.END in self.in_prolog:
            return self._prolog.moves(states, tests_final=True)
        live = np.flatnonzero(~self._compiled.are_final(states))
        parents, ids = self._prolog.moves(states[live], tests_final=False)
        return Moves(live[parents], ids)

    def mobility(self, states: Bitboards) -> Integers:
        if Rule.MOVES in self.in_prolog:
            return np.bincount(self.moves(states).parents, minlength=len(states))
        counts: Integers = np.bitwise_count(self._legal(states)).sum(axis=1, dtype=np.int64)
        return counts

    def random_moves(self, states: Bitboards, rng: np.random.Generator) -> Integers:
        if Rule.MOVES not in self.in_prolog:
            return random_bits(self._legal(states), rng)
        (parents, ids), drawn = self.moves(states), np.full(len(states), -1)
        live, firsts, counts = np.unique(parents, return_index=True, return_counts=True)
        drawn[live] = ids[firsts + rng.integers(counts)]
        return drawn

    def play(self, states: Bitboards, moves: Integers) -> Bitboards:
        return self.successors(states, Moves(np.arange(len(states)), moves))

    def successors(self, states: Bitboards, moves: Moves) -> Bitboards:
        if Rule.SUCCESSORS not in self.in_prolog:
            return self._compiled.successors(states, moves)
        ids = moves.ids.tolist()
        for at in (at for at, move in enumerate(ids) if move not in self.move_terms):
            self.moves(states[moves.parents[at : at + 1]])  # Only a worker has listed this move.
        return self._prolog.successors(states, moves, self.move_terms)

    def outcomes(self, states: Bitboards) -> Integers:
        return self._back_end(Rule.OUTCOMES).outcomes(states)

    def turns(self, states: Bitboards) -> Flags:
        return self._back_end(Rule.TURNS).turns(states)

    def to_move(self, states: Bitboards) -> Integers:
        turns = self.turns(states)
        return np.where(turns.any(axis=1), turns.argmax(axis=1), -1)

    def reachable(self) -> Bitboards:
        if Rule.SUCCESSORS in self.in_prolog:
            return self.layout.pack([range(len(self.theory.fluents))])
        return self._compiled.reachable(np.vstack([self.initial, self.all_starts]))

    def _back_end(self, rule: Rule) -> CompiledRules | PrologRules:
        return self._prolog if rule in self.in_prolog else self._compiled

    def _legal(self, states: Bitboards) -> Bitboards:
        rows = self._compiled.legal(states)
        if Rule.END in self.in_prolog:
            live = np.flatnonzero(rows.any(axis=1))
            rows[live[self._prolog.are_final(states[live])]] = 0
        return rows
