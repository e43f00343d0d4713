"""Compiling each of a game's rules on its own, into plain data that can be cached and sent."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

import msgspec
import numpy as np

from zenith import limits
from zenith.engine.backend.assembler import assemble
from zenith.engine.backend.listing import Instruction
from zenith.engine.backend.program import Program
from zenith.engine.frontend.aggregates import column_sum
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.operators import Operators
from zenith.engine.game import Rule
from zenith.engine.ir.circuit import Node
from zenith.engine.rules.obstacles import Obstacle, obstacle
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError
from zenith.logic.feature import Feature
from zenith.logic.terms import Term, fresh, struct
from zenith.theory.runtime import encode


class StoredProgram(msgspec.Struct, frozen=True):
    """A program with its arrays as bytes."""

    rule: Rule
    code: bytes
    constants: bytes
    registers: int
    width: int
    outputs: int

    @classmethod
    def of(cls, rule: Rule, program: Program) -> "StoredProgram":
        arrays = program.code.tobytes(), program.constants.tobytes()
        return cls(rule, *arrays, program.registers, program.width, program.outputs)

    def program(self) -> Program:
        code = np.frombuffer(self.code, np.int32).reshape(-1, len(Instruction._fields))
        constants = np.frombuffer(self.constants, np.uint64).reshape(-1, self.width)
        return Program(code.copy(), constants.copy(), self.registers, self.width, self.outputs)


class Compilation(msgspec.Struct, frozen=True):
    """The rules that compiled, and what stopped the others. By default nothing is compiled."""

    programs: tuple[StoredProgram, ...] = ()
    """One for each compiled rule, except that the successors have one for each role."""
    obstacles: tuple[tuple[Rule, Obstacle], ...] = ()
    movers: bytes = b""
    """For each bit of a row of legal moves, the role that makes the move, or -1, in 64 bits."""
    moves: bytes = b""
    """For each bit that is a move, a line with its encoded term as JSON. It is compressed."""
    codes: bytes = b""
    """For each of those bits, the bits that tell a successor program the move. It is compressed."""
    code_words: int = 0
    guard: StoredProgram | None = None
    """Flags the states in which a register has several values, where the programs are not valid."""


def compile_rules(layout: Layout) -> Compilation:
    """Each attempt has a counted limit on its effort, so this always ends."""
    attempts, roles = _Attempts(layout), layout.theory.roles
    compiler, circuit = attempts.compiler, attempts.compiler.circuit
    operators = None
    with attempts.of(Rule.END, "final") as programs:
        programs.append(assemble(circuit, integers=[compiler.value(Feature("final"))]))
    with attempts.of(Rule.MOVES, struct("legal", fresh("Role"), fresh("Move"))) as programs:
        operators = Operators(compiler, tests_final=not attempts.obstacles)
        programs.append(operators.legal_program())
    if operators and Rule.MOVES not in attempts.obstacles:
        with attempts.of(Rule.SUCCESSORS, struct("adds", fresh("Move"), fresh("X"))) as programs:
            programs += map(operators.successor_program, range(len(roles)))
    with attempts.of(Rule.OUTCOMES, struct("outcome", fresh("Role"), fresh("N"))) as programs:
        programs.append(assemble(circuit, integers=[_outcome(compiler, role) for role in roles]))
    with attempts.of(Rule.TURNS, struct("to_move", fresh("Role"))) as programs:
        programs.append(turn_program(compiler))
    table = _move_table(operators) if operators and Rule.MOVES not in attempts.obstacles else ()
    found = Compilation(tuple(attempts.programs), tuple(attempts.obstacles.items()), *table)
    guard = compiler.registers.guard()
    return msgspec.structs.replace(found, guard=guard and StoredProgram.of(Rule.END, guard))


def turn_program(compiler: Compiler) -> Program:
    """The program that gives 1 for each role that is to move, and 0 for each other."""
    roles = compiler.layout.theory.roles
    turns = [compiler.value(Feature(struct("to_move", role))) for role in roles]
    return assemble(compiler.circuit, integers=turns)


class _Attempts:
    """Collects each rule's programs, or else its obstacle. The rules share one circuit."""

    def __init__(self, layout: Layout) -> None:
        self.compiler = Compiler(layout, budget=limits.RULES_EFFORT)
        self.programs: list[StoredProgram] = []
        self.obstacles: dict[Rule, Obstacle] = {}

    @contextmanager
    def of(self, rule: Rule, goal: Term) -> Iterator[list[Program]]:
        programs: list[Program] = []
        try:
            yield programs
        except CompileError as error:
            self.obstacles[rule] = obstacle(self.compiler.layout.theory, goal, error)
        else:
            self.programs += (StoredProgram.of(rule, program) for program in programs)


def _outcome(compiler: Compiler, role: Term) -> Node:
    points = fresh("Points")
    relation = compiler.relation(struct("outcome", role, points), [points])
    return column_sum(compiler.algebra, relation, points).node


def _move_table(operators: Operators) -> tuple[bytes, bytes, bytes, int]:
    movers, lines = np.full(64 * operators.words, -1, np.int64), {}
    for bit, role, term in operators.moves():
        movers[bit], lines[bit] = role, msgspec.json.encode(encode(term))
    terms = zlib.compress(b"\n".join(map(lines.__getitem__, sorted(lines))), 1)
    codes = zlib.compress(operators.codes.bits().tobytes(), 1)
    return movers.tobytes(), terms, codes, operators.codes.words
