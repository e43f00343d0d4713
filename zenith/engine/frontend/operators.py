"""Compiling a theory's operators: when their moves are legal, and what those do to a state."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from zenith.engine.backend.assembler import assemble
from zenith.engine.backend.program import Program
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.goals import UnboundVariableError, among
from zenith.engine.ir.words import Word
from zenith.engine.relations.packing import Packing, nodes_of
from zenith.engine.relations.relation import Relation
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, conjuncts, exposed, negate, negated
from zenith.logic.preimage import ADDS
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    indicator,
    renaming,
    skeleton,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import generalise, unify
from zenith.theory.theory import Theory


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
        """The program from a state to the row of its legal moves."""
        relations = {shape: operator.legal for shape, operator in enumerate(self._operators)}
        words = self._packing.write(self._algebra, relations)
        return assemble(self._algebra.circuit, bitboards=nodes_of(self._algebra, words))

    def successor_program(self, role: int) -> Program:
        """The program from a state, followed by a row with one of the role's moves, to the next.

        If a move might add a fluent that has no place in a state, one more word says if it did.
        """
        algebra, stored = self._algebra, self._layout.packing
        after: dict[int, Relation] = {}
        strays: list[Word] = []
        for shape, declared in enumerate(stored.shapes):
            added, deleted = (self._effect(effect, role, shape) for effect in ("adds", "deletes"))
            kept = algebra.subtract(stored.read(algebra, shape), deleted)
            after[shape] = algebra.union([kept, added])
            strays += algebra.subtract(added, declared).rows.values()
        strays += self._undeclared(role)
        flags = [algebra.words.any(algebra.words.either(strays)).node] if strays else []
        words = nodes_of(algebra, stored.write(algebra, after))
        return assemble(algebra.circuit, bitboards=words, integers=flags)

    def _legal(self, role: Term, pattern: Term) -> Relation:
        goals = [struct("to_move", role), struct("legal", role, pattern)]
        if self._tests_final:
            goals.append(negate("final"))
        return self._compiler.bindings(Feature(conjoin(goals), variables(pattern)))

    def _effect(self, effect: str, role: int, shape: int) -> Relation:
        """The fluents of one family that the role's move adds, or deletes."""
        declared = self._layout.packing.shapes[shape]
        fluent = struct(self._layout.families[shape][0], *declared.columns)
        cases = self._cases(effect, role, fluent)
        parts = [declared.holding(()), *(self._affected(effect, c, fluent, m) for m, c in cases)]
        return self._algebra.concrete(self._algebra.union(parts), declared.columns)

    def _undeclared(self, role: int) -> Iterator[Word]:
        """Whether the role's move adds a fluent of a predicate that `fluent/1` never names."""
        rules = self._layout.theory.rules
        added = (arguments(clause.head)[1] for clause in rules.clauses[ADDS])
        for predicate in sorted({indicator(f) for f in added if indicator(f)[0]} - rules.fluents):
            for move, case in self._cases(ADDS[0], role, skeleton(predicate)):
                yield from self._solved(case, (), move).rows.values()

    def _cases(self, effect: str, role: int, fluent: Term) -> Iterator[tuple[Relation, Term]]:
        """Each way in which the role's move may affect a fluent, with the bindings of that move."""
        rules = self._layout.theory.rules
        for number, operator in enumerate(self._operators):
            if operator.role == role:
                move = self._packing.read(self._algebra, number, self._layout.packing.slots)
                cases = rules.definition(struct(effect, operator.pattern, fluent))
                yield from ((move, case) for case in cases)

    def _affected(self, effect: str, case: Term, fluent: Term, move: Relation) -> Relation:
        with suppress(UnboundVariableError):
            return self._by_subtraction(case, variables(fluent), move)
        try:
            return self._solved(case, variables(fluent), move)
        except UnboundVariableError:
            if effect == "adds":
                raise
            # The clause deletes `cell(Square, _)`, meaning whatever is there.
            return self._solved(conjoin([fluent, case]), variables(fluent), move)

    def _by_subtraction(self, case: Term, wanted: Sequence[Var], move: Relation) -> Relation:
        """Solve `cell(X), \\+ captured(Move, X)` without pairing each cell with each move.

        Only one move is made, so what it denies can be worked out apart and then taken away.
        """
        goals, inner = conjuncts(case), set(exposed(case)).difference(wanted, move.columns)
        denials = {
            goal: denied
            for goal in goals
            if (denied := negated(goal)) is not None
            and among(move.columns, variables(goal))
            and inner.isdisjoint(variables(goal))
        }
        relation = self._solved(conjoin(g for g in goals if g not in denials), wanted, move)
        for denied in denials.values():
            excluded = self._solved(denied, among(wanted, variables(denied)), move)
            relation = self._algebra.subtract(relation, excluded)
        return relation

    def _solved(self, formula: Term, wanted: Sequence[Var], move: Relation) -> Relation:
        # What a clause ignores of the move would only multiply its rows.
        given = self._algebra.project(move, among(move.columns, variables(formula)))
        return self._compiler.relation(formula, wanted, given)


def _patterns(theory: Theory, role: Term) -> list[Term]:
    """Terms that cover the role's moves between them, and of which no two share a move."""
    patterns: list[Term] = []
    for clause in theory.rules.clauses["legal", 2]:
        mover, move = arguments(substitute(clause.head, renaming(variables(clause.head))))
        if (unifier := unify(mover, role)) is not None:
            pattern = substitute(move, unifier)
            while (other := next((p for p in patterns if _merges(p, pattern)), None)) is not None:
                patterns.remove(other)
                pattern = generalise(other, pattern)
            patterns.append(pattern)
    return patterns


def _merges(a: Term, b: Term) -> bool:
    """Whether two patterns overlap, or are alike. Hiding `mark(X, Y)` would unpack its cell."""
    return unify(a, b) is not None or (bool(arguments(a)) and _outline(a) == _outline(b))


def _outline(term: Term) -> Term:
    own = arguments(term)
    return struct(indicator(term)[0], *map(_outline, own)) if own else "_"
