"""Compiling a theory's operators: when their moves are legal, and what those do to a state."""

from collections.abc import Iterator
from typing import NamedTuple

from zenith.engine.assembler import assemble
from zenith.engine.circuit import ZERO
from zenith.engine.compiler import Compiler
from zenith.engine.goals import UnboundVariableError, among
from zenith.engine.packing import Packing, nodes_of
from zenith.engine.program import Program
from zenith.engine.relation import Relation
from zenith.engine.words import Word
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, negate
from zenith.logic.terms import Term, Var, arguments, fresh, indicator, struct, substitute, variables
from zenith.logic.unify import generalise, unify
from zenith.theory.theory import Theory


class _Operator(NamedTuple):
    role: int
    pattern: Term
    legal: Relation
    """The bindings of the pattern's variables that are legal moves."""


class Operators:
    """Gives each move that might ever be legal a bit in a row of words."""

    def __init__(self, compiler: Compiler) -> None:
        self._compiler = compiler
        self._algebra = compiler.algebra
        self._layout = compiler.layout
        self._operators = [
            _Operator(number, pattern, self._legal(role, pattern))
            for number, role in enumerate(self._layout.theory.roles)
            for pattern in _patterns(self._layout.theory, role)
        ]
        self._packing = Packing(self._layout.board, [each.legal for each in self._operators])
        self.words = self._packing.slots * self._layout.board.width

    def moves(self) -> Iterator[tuple[int, int, Term]]:
        """Each move's bit, role and term."""
        for shape, (role, pattern, legal) in enumerate(self._operators):
            for bit, values in self._packing.bits(shape):
                yield bit, role, substitute(pattern, dict(zip(legal.columns, values, strict=True)))

    def legal_program(self) -> Program:
        """From a state to the row of its legal moves."""
        relations = {shape: operator.legal for shape, operator in enumerate(self._operators)}
        words = self._packing.write(self._algebra, relations)
        return assemble(self._algebra.circuit, bitboards=nodes_of(self._algebra, words))

    def successor_program(self, role: int) -> Program:
        """From a state, then a row with one of the role's moves, to the next state.

        One more word says whether the move added a fluent that has no place in a state.
        """
        algebra, stored = self._algebra, self._layout.packing
        after: dict[int, Relation] = {}
        strays: list[Word] = []
        for shape, declared in enumerate(stored.shapes):
            added, deleted = (self._effect(effect, role, shape) for effect in ("adds", "deletes"))
            kept = algebra.subtract(stored.read(algebra, shape), deleted)
            after[shape] = algebra.union([kept, added])
            strays += algebra.subtract(added, declared).rows.values()
        flag = algebra.words.any(algebra.words.either(strays)).node if strays else ZERO
        words = nodes_of(algebra, stored.write(algebra, after))
        return assemble(algebra.circuit, bitboards=words, integers=[flag])

    def possible_additions(self) -> set[Term]:
        """The declared fluents that some move might add."""
        roles = range(len(self._layout.theory.roles))
        added = {
            struct(name, *values)
            for shape, (name, _) in enumerate(self._layout.families)
            for role in roles
            for values in self._algebra.tuples(self._effect("adds", role, shape))
        }
        return added.intersection(self._layout.bit)

    def _legal(self, role: Term, pattern: Term) -> Relation:
        goals = [struct("to_move", role), struct("legal", role, pattern), negate("final")]
        return self._compiler.bindings(Feature(conjoin(goals), variables(pattern)))

    def _effect(self, effect: str, role: int, shape: int) -> Relation:
        """The fluents of one family that the role's move adds, or deletes."""
        declared = self._layout.packing.shapes[shape]
        fluent = struct(self._layout.families[shape][0], *declared.columns)
        parts = [declared.holding(())]
        for number, operator in enumerate(self._operators):
            if operator.role == role:
                move = self._packing.read(self._algebra, number, self._layout.packing.slots)
                cases = self._layout.theory.rules.definition(
                    struct(effect, operator.pattern, fluent)
                )
                parts += [self._affected(effect, case, fluent, move) for case in cases]
        return self._algebra.concrete(self._algebra.union(parts), declared.columns)

    def _affected(self, effect: str, case: Term, fluent: Term, move: Relation) -> Relation:
        # What a clause ignores of the move would only multiply its rows.
        given = self._algebra.project(move, among(move.columns, variables(case)))
        try:
            return self._compiler.relation(case, variables(fluent), given)
        except UnboundVariableError:
            if effect == "adds":
                raise
            # The clause deletes `cell(Square, _)`, meaning whatever is there.
            return self._compiler.relation(conjoin([fluent, case]), variables(fluent), given)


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
