"""Compiling a theory's operators: when their moves are legal, and what those do to a state."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zenith.engine.backend.assembler import assemble
from zenith.engine.backend.program import Program
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.effects import Effects
from zenith.engine.frontend.move_codes import MoveCodes
from zenith.engine.frontend.move_patterns import move_patterns
from zenith.engine.frontend.registers import Bits
from zenith.engine.ir.words import Word
from zenith.engine.relations.packing import Packing, nodes_of
from zenith.engine.relations.relation import COMPUTED, Relation
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, negate
from zenith.logic.preimage import ADDS, DELETES
from zenith.logic.terms import (
    Indicator,
    Term,
    arguments,
    indicator,
    skeleton,
    struct,
    substitute,
    variables,
)


class _Operator(NamedTuple):
    role: int
    pattern: Term
    legal: Relation
    """The bindings of the pattern's variables that are legal moves."""


class Operators:
    """Gives each move that might ever be legal a bit in a row of words."""

    def __init__(self, compiler: Compiler, *, tests_final: bool = True) -> None:
        """Unless it `tests_final`, the caller must discard the moves of final states."""
        self._tests_final = tests_final
        self._compiler = compiler
        self._algebra = compiler.algebra
        self._layout = compiler.layout
        self._operators = [
            _Operator(number, pattern, self._legal(role, pattern))
            for number, role in enumerate(self._layout.theory.roles)
            for pattern in move_patterns(self._layout.theory, role)
        ]
        self._packing = Packing(
            self._layout.board, [each.legal for each in self._operators], compact=True
        )
        self.words = self._packing.slots * self._layout.board.width
        self.codes = MoveCodes(self._algebra, self._packing, self._layout.packing.slots)

    def moves(self) -> Iterator[tuple[int, int, Term]]:
        """Each move's bit, role and term."""
        for shape, (role, pattern, legal) in enumerate(self._operators):
            for bit, values in self._packing.bits(shape):
                yield bit, role, substitute(pattern, dict(zip(legal.columns, values, strict=True)))

    def legal_program(self) -> Program:
        """The program from a state to the row of its legal moves."""
        relations = {shape: operator.legal for shape, operator in enumerate(self._operators)}
        words = self._packing.write(self._algebra, relations)
        return assemble(self._algebra.circuit, bitboards=nodes_of(self._algebra, words))

    def successor_program(self, role: int) -> Program:
        """The program from a state, followed by the code of one of the role's moves, to the next.

        If a move might add a fluent that has no place in a state, one more word says if it did.
        """
        algebra, words, stored = self._algebra, self._algebra.words, self._layout.packing
        written: Bits = defaultdict(list, {None: list(self._undeclared(role))})
        shapes = range(len(stored.shapes))
        added = stored.write(algebra, {each: self._added(role, each, written) for each in shapes})
        deleted = stored.write(algebra, {each: self._deleted(role, each) for each in shapes})
        after = [
            words.either([words.without(before, deleted[slot]), added[slot], *written[slot]])
            for slot, before in enumerate(stored.read_slots(algebra))
        ]
        strays = words.either(written[None])
        flags = [words.any(strays).node] if strays.mask else []
        return assemble(algebra.circuit, bitboards=nodes_of(algebra, after), integers=flags)

    def _legal(self, role: Term, pattern: Term) -> Relation:
        legal = self._layout.theory.rules.steadfast(struct("legal", role, pattern))
        goals = [struct("to_move", role), legal]
        if self._tests_final:
            goals.append(negate("final"))
        return self._compiler.bindings(Feature(conjoin(goals), variables(pattern)))

    def _added(self, role: int, shape: int, written: Bits) -> Relation:
        """The fluents of one family that a move adds. Numbers and strays are `written` instead."""
        algebra, family = self._algebra, self._layout.families[shape]
        declared, counters = (
            self._layout.packing.shapes[shape],
            self._layout.registers.candidates.get(family),
        )
        columns, at = declared.columns, [counters.position] if counters else []
        cases = self._cases(ADDS, role, struct(family[0], *columns))
        parts = [
            effects.affected(body, columns, [columns[i] for i in at]) for effects, body in cases
        ]
        if counters and (
            numeric := [part for part in parts if part.kinds[counters.position] == COMPUTED]
        ):
            parts = [part for part in parts if part.kinds[counters.position] != COMPUTED]
            parts.append(self._compiler.registers.write(counters, algebra.union(numeric), written))
        added = self._union(declared, parts)
        written[None] += algebra.subtract(added, declared).rows.values()
        return added

    def _deleted(self, role: int, shape: int) -> Relation:
        declared = self._layout.packing.shapes[shape]
        fluent = struct(self._layout.families[shape][0], *declared.columns)
        cases = self._cases(DELETES, role, fluent)
        return self._union(declared, [effects.deleted(body, fluent) for effects, body in cases])

    def _union(self, declared: Relation, parts: Sequence[Relation]) -> Relation:
        cases = (self._algebra.concrete(part, part.columns) for part in parts)
        return self._algebra.union([declared.holding(()), *cases])

    def _undeclared(self, role: int) -> Iterator[Word]:
        """Whether the role's move adds a fluent of a predicate that `fluent/1` never names."""
        rules = self._layout.theory.rules
        added = (arguments(clause.head)[1] for clause in rules.clauses[ADDS])
        for predicate in sorted({indicator(f) for f in added if indicator(f)[0]} - rules.fluents):
            for effects, body in self._cases(ADDS, role, skeleton(predicate)):
                yield from effects.affected(body, ()).rows.values()

    def _cases(self, effect: Indicator, role: int, fluent: Term) -> Iterator[tuple[Effects, Term]]:
        """The body of each clause by which one of the role's operators may affect a fluent."""
        rules = self._layout.theory.rules
        for number, (own, pattern, legal) in enumerate(self._operators):
            if own == role and legal.rows:
                effects = Effects(self._compiler, self.codes, number, legal.columns)
                bodies = rules.definition(struct(effect[0], pattern, fluent))
                yield from ((effects, body) for body in bodies)
