"""A theory's moves, successors and outcomes, compiled and run on many states at once."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith.engine import aggregates
from zenith.engine.assembler import assemble
from zenith.engine.builtins import UnboundVariableError
from zenith.engine.circuit import ZERO, Node
from zenith.engine.compiler import Compiler
from zenith.engine.layout import Layout
from zenith.engine.packing import Bitboards, Integers, Packing, nodes_of, one_hot
from zenith.engine.program import Program, set_bits
from zenith.engine.relation import Relation
from zenith.engine.words import Word
from zenith.errors import CompileError
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, negate
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, arguments, fresh, indicator, struct, substitute, variables
from zenith.logic.unify import generalise, unify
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


class _Operator(NamedTuple):
    role: int
    pattern: Term
    legal: Relation


class Game:
    """A state is a row of words, and a move is the number of a bit in a row of all moves."""

    def __init__(self, theory: Theory) -> None:
        self.theory = theory
        self.layout = Layout(theory)
        self.initial = self.layout.pack([theory.initial])
        self._compiler = Compiler(self.layout)

    def moves(self, states: Bitboards) -> Moves:
        return Moves(*set_bits(self.legal(states)))

    def legal(self, states: Bitboards) -> Bitboards:
        """For each state, a row with the bits of its legal moves set."""
        return self._legal_program.run(states)

    def play(self, states: Bitboards, moves: Integers) -> Bitboards:
        """The state after each move, which must be legal in its own."""
        inputs = np.hstack([states, one_hot(moves, self._packing.slots * self.layout.board.width)])
        movers = self.movers[moves]
        outputs = np.empty((len(states), self.layout.words + 1), np.uint64)
        for role, program in enumerate(self._successor_programs):
            own = movers == role
            if own.all():
                outputs = program.run(inputs)
            elif own.any():
                outputs[own] = program.run(inputs[own])
        if outputs[:, -1].any():
            move = write(self.move_terms[moves[outputs[:, -1].argmax()]])
            raise self.theory.fault(f"{move} adds a fluent that fluent/1 does not declare")
        return np.ascontiguousarray(outputs[:, :-1])

    def outcomes(self, states: Bitboards) -> Integers:
        """What each role has gained, if the state is final."""
        return self._outcome_program.run(states).view(np.int64)

    def to_move(self, states: Bitboards) -> Integers:
        """The role whose turn it is, by its position in the theory's roles, or else -1."""
        turns = self._turn_program.run(states)
        return np.where(turns.any(axis=1), turns.argmax(axis=1), -1)

    @cached_property
    def move_terms(self) -> dict[int, Term]:
        return {
            bit: substitute(
                operator.pattern, dict(zip(operator.legal.columns, values, strict=True))
            )
            for shape, operator in enumerate(self._operators)
            for bit, values in self._packing.bits(shape)
        }

    @cached_property
    def move_names(self) -> dict[int, str]:
        """Each move as the theory's `move_name/2` has it, or else as a term."""
        move, name = Var("Move"), Var("Name")
        given = [(term,) for term in self.move_terms.values()]
        found = self.theory.prolog.solve(struct("move_name", move, name), [name], [move], given)
        names = (rows[0][0] if rows else term for rows, (term,) in zip(found, given, strict=True))
        return {
            bit: n if isinstance(n, str) else write(n)
            for bit, n in zip(self.move_terms, names, strict=True)
        }

    @cached_property
    def movers(self) -> Integers:
        """The role that makes each move."""
        roles = np.full(64 * self.layout.board.width * self._packing.slots, -1, np.int64)
        for shape, operator in enumerate(self._operators):
            roles[[bit for bit, _ in self._packing.bits(shape)]] = operator.role
        return roles

    @cached_property
    def _operators(self) -> list[_Operator]:
        operators = []
        for number, role in enumerate(self.theory.roles):
            for pattern in _patterns(self.theory, role):
                goals = [struct("to_move", role), struct("legal", role, pattern), negate("final")]
                legal = self._bindings(conjoin(goals), variables(pattern))
                operators.append(_Operator(number, pattern, legal))
        return operators

    @cached_property
    def _packing(self) -> Packing:
        return Packing(self.layout.board, [operator.legal for operator in self._operators])

    @cached_property
    def _legal_program(self) -> Program:
        relations = {shape: operator.legal for shape, operator in enumerate(self._operators)}
        words = self._packing.write(self._compiler.algebra, relations)
        return assemble(self._compiler.circuit, bitboards=nodes_of(self._compiler.algebra, words))

    @cached_property
    def _successor_programs(self) -> list[Program]:
        return [self._successor_program(role) for role in range(len(self.theory.roles))]

    def _successor_program(self, role: int) -> Program:
        algebra, stored = self._compiler.algebra, self.layout.packing
        after: dict[int, Relation] = {}
        strays: list[Word] = []
        for shape, declared in enumerate(stored.shapes):
            added, deleted = (self._effect(effect, role, shape) for effect in ("adds", "deletes"))
            after[shape] = algebra.union(
                [algebra.subtract(stored.read(algebra, shape), deleted), added]
            )
            strays += algebra.subtract(added, declared).rows.values()
        flag = algebra.words.any(algebra.words.either(strays)).node if strays else ZERO
        words = nodes_of(algebra, stored.write(algebra, after))
        return assemble(algebra.circuit, bitboards=words, integers=[flag])

    def _effect(self, effect: str, role: int, shape: int) -> Relation:
        """The fluents of one family that the role's move, given as input, adds or deletes."""
        algebra, declared = self._compiler.algebra, self.layout.packing.shapes[shape]
        fluent = struct(self.layout.families[shape][0], *declared.columns)
        parts = [declared.holding(())]
        for number, operator in enumerate(self._operators):
            if operator.role == role:
                move = self._packing.read(algebra, number, self.layout.packing.slots)
                parts.append(self._affected(effect, operator.pattern, fluent, move))
        return algebra.union(parts)

    def _affected(self, effect: str, pattern: Term, fluent: Term, move: Relation) -> Relation:
        goal = struct(effect, pattern, fluent)
        try:
            return self._compiler.relation(goal, variables(fluent), move)
        except UnboundVariableError:
            if effect == "adds":
                raise
            # A clause deletes `cell(Square, _)`, meaning whatever is there.
            return self._compiler.relation(conjoin([fluent, goal]), variables(fluent), move)

    @cached_property
    def _outcome_program(self) -> Program:
        return assemble(
            self._compiler.circuit, integers=list(map(self._outcome, self.theory.roles))
        )

    def _outcome(self, role: Term) -> Node:
        points = fresh("Points")
        relation = self._compiler.relation(struct("outcome", role, points), [points])
        return aggregates.only_value(self._compiler.algebra, relation).node

    @cached_property
    def _turn_program(self) -> Program:
        turns = (Feature(struct("to_move", role)) for role in self.theory.roles)
        return assemble(self._compiler.circuit, integers=list(map(self._compiler.value, turns)))

    def _bindings(self, formula: Term, columns: tuple[Var, ...]) -> Relation:
        try:
            return self._compiler.bindings(Feature(formula, columns))
        except CompileError as error:
            raise self.theory.fault(f"the legal moves cannot be compiled: {error}") from None


def _patterns(theory: Theory, role: Term) -> list[Term]:
    """Terms that cover the role's moves between them, and of which no two share a move."""
    groups: dict[object, Term] = {}
    for clause in theory.rules.clauses["legal", 2]:
        mover, move = arguments(clause.head)
        if (unifier := unify(mover, role)) is not None:
            pattern = substitute(move, unifier)
            if isinstance(pattern, Var):
                return [fresh("Move")]
            kind = indicator(pattern) if arguments(pattern) else pattern
            groups[kind] = generalise(groups.get(kind, pattern), pattern)
    return list(groups.values())
