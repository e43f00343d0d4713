"""A theory's moves, successors and outcomes, compiled and run on many states at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Bitboards, Flags, Integers
from zenith.engine.backend.assembler import assemble
from zenith.engine.frontend.aggregates import column_sum
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.operators import Operators
from zenith.engine.ir.circuit import Node
from zenith.engine.states.layout import Layout
from zenith.engine.states.rows import extended, set_bits
from zenith.errors import CompileError
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.terms import Term, fresh, struct
from zenith.theory.theory import Theory


class Moves(NamedTuple):
    """The legal moves of some states, in order of state."""

    parents: Integers
    ids: Integers
    """Keys of `Game.move_terms`."""

    def of(self, chosen: NDArray[np.bool_]) -> "Moves":
        """The moves of the chosen states alone, with those states numbered afresh."""
        kept = chosen[self.parents]
        return Moves((np.cumsum(chosen) - 1)[self.parents[kept]], self.ids[kept])


class GameType(NamedTuple):
    """What kind of game a theory describes, so that each algorithm can say what it supports."""

    roles: int
    players: tuple[int, ...]
    """The roles that choose their moves and have outcomes, by their positions among the roles."""

    @classmethod
    def of(cls, theory: Theory) -> "GameType":
        return cls(len(theory.roles), tuple(range(len(theory.roles))))

    @property
    def has_chance(self) -> bool:
        """Whether some role is not a player, and so moves at random."""
        return len(self.players) < self.roles

    @property
    def is_single_player(self) -> bool:
        return len(self.players) == 1

    @property
    def is_two_player(self) -> bool:
        """Two players are ranked by their margin, so what one gains the other loses."""
        return len(self.players) == 2

    @property
    def is_multiplayer(self) -> bool:
        """Whether there are three players or more, when one's prospects do not tell another's."""
        return len(self.players) > 2

    def swapped_roles(self) -> Integers:
        """Each role's counterpart when the two players change places."""
        roles = np.arange(self.roles)
        roles[list(self.players)] = self.players[::-1]
        return roles


class CompiledGame:
    """The `Game` protocol's compiled back end: each rule is a bitboard program that C runs."""

    def __init__(self, theory: Theory) -> None:
        self.theory, self.type = theory, GameType.of(theory)
        self.layout = Layout(theory)
        self.initial = self.layout.pack([theory.initial])
        self._starts = np.random.default_rng(0).permutation(self.layout.pack(theory.starts()))
        compiler = Compiler(self.layout)
        try:
            operators = Operators(compiler)
            self._successor_programs = [*map(operators.successor_program, range(self.type.roles))]
            outcomes = [_outcome(compiler, role) for role in theory.roles]
            turns = [compiler.value(Feature(struct("to_move", role))) for role in theory.roles]
        except CompileError as error:
            raise theory.fault(f"its moves and outcomes must compile, but {error}") from None
        self._legal_program = operators.legal_program()
        self._outcome_program = assemble(compiler.circuit, integers=outcomes)
        self.turn_program = assemble(compiler.circuit, integers=turns)
        self.move_cost = self.layout.board.width * max(
            len(p.code) for p in self._successor_programs
        )
        self.move_terms: dict[int, Term] = {}
        self.movers = np.full(64 * operators.words, -1, np.int64)
        for move, role, term in operators.moves():
            self.move_terms[move], self.movers[move] = term, role
        self.move_names = {move: theory.move_name(term) for move, term in self.move_terms.items()}

    def starts(self, count: int, rng: np.random.Generator, *, unseen: bool = False) -> Bitboards:
        kept = len(self._starts) // 5
        choices = self._starts[:kept] if unseen and kept else self._starts[kept:]
        return choices.repeat(count, axis=0) if len(choices) == 1 else rng.choice(choices, count)

    def moves(self, states: Bitboards) -> Moves:
        return Moves(*set_bits(self.legal(states)))

    def legal(self, states: Bitboards) -> Bitboards:
        return self._legal_program.run(states)

    def play(self, states: Bitboards, moves: Integers) -> Bitboards:
        return self.successors(states, Moves(np.arange(len(states)), moves))

    def successors(self, states: Bitboards, moves: Moves) -> Bitboards:
        movers = self.movers[moves.ids]
        if len(movers) and movers.min() == movers.max():
            return self._after(int(movers[0]), states, moves)
        successors = np.empty((len(movers), self.layout.words), np.uint64)
        for role in range(self.type.roles):
            own = np.flatnonzero(movers == role)
            successors[own] = self._after(role, states, Moves(moves.parents[own], moves.ids[own]))
        return successors

    def outcomes(self, states: Bitboards) -> Integers:
        return self._outcome_program.run(states).view(np.int64)

    def reachable(self) -> Bitboards:
        """Relaxed reachability: the fixpoint of the rules with no deletions or negations."""
        legal = self._legal_program.relaxed()
        successors = [program.relaxed() for program in self._successor_programs]
        reached = np.bitwise_or.reduce(np.vstack([self.initial, self._starts]), keepdims=True)
        while True:
            inputs = np.hstack([reached, legal.run(reached)])
            rows = [
                reached,
                *(program.run(inputs)[:, : self.layout.words] for program in successors),
            ]
            grown: Bitboards = np.bitwise_or.reduce(rows)
            if np.array_equal(grown, reached):
                return grown
            reached = grown

    def turns(self, states: Bitboards) -> Flags:
        return self.turn_program.run(states) > 0

    def to_move(self, states: Bitboards) -> Integers:
        turns = self.turns(states)
        return np.where(turns.any(axis=1), turns.argmax(axis=1), -1)

    def _after(self, role: int, states: Bitboards, moves: Moves) -> Bitboards:
        inputs = extended(states, *moves, len(self.movers) // 64)
        outputs = self._successor_programs[role].run(inputs)
        if outputs.shape[1] > self.layout.words and outputs[:, -1].any():
            move = write(self.move_terms[moves.ids[outputs[:, -1].argmax()]])
            raise self.theory.fault(f"{move} adds a fluent that fluent/1 does not declare")
        return np.ascontiguousarray(outputs[:, : self.layout.words])


def _outcome(compiler: Compiler, role: Term) -> Node:
    points = fresh("Points")
    relation = compiler.relation(struct("outcome", role, points), [points])
    return column_sum(compiler.algebra, relation, points).node
