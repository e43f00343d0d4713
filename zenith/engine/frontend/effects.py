"""Compiling one clause of `adds/2` or `deletes/2`: the fluents that it affects, given the move."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.goals import UnboundVariableError, among
from zenith.engine.frontend.move_codes import MoveCodes
from zenith.engine.relations.relation import Relation
from zenith.logic import formulas
from zenith.logic.formulas import conjoin, conjuncts, negated
from zenith.logic.modes import UnboundError
from zenith.logic.terms import Term, Var, arguments, indicator, variables

_DIFFERENT = {("\\==", 2), ("\\=", 2)}


class Effects(NamedTuple):
    """Solves the bodies of effects for one operator, whose pattern has the variables `move`."""

    compiler: Compiler
    codes: MoveCodes
    operator: int
    move: Sequence[Var]

    def deleted(self, body: Term, fluent: Term) -> Relation:
        """A clause may delete `cell(Square, _)`, meaning whatever is there."""
        algebra, declared = self.compiler.algebra, self.compiler.layout.shape(fluent)
        try:
            found = self.affected(body, among(declared.columns, variables(body)))
        except UnboundVariableError:
            return self._solved(conjoin([fluent, body]), declared.columns)
        if found.columns == declared.columns:
            return found
        return algebra.project(algebra.join(declared, found), declared.columns)

    def affected(self, body: Term, wanted: Sequence[Var], numeric: Sequence[Var] = ()) -> Relation:
        """Solve `cell(X), \\+ captured(Move, X)` without pairing each cell with each move.

        Only one move is made, so each test that involves it can be worked out on its own.
        """
        goals = conjuncts(body)
        if tests := [i for i in range(len(goals)) if self._is_test(goals, i, wanted)]:
            with suppress(UnboundVariableError):
                rest = conjoin(goal for i, goal in enumerate(goals) if i not in tests)
                relation = self._solved(rest, wanted, numeric)
                for position in tests:
                    relation = self._filtered(relation, goals[position])
                return relation
        return self._solved(body, wanted, numeric)

    def _is_test(self, goals: list[Term], position: int, wanted: Sequence[Var]) -> bool:
        """Whether a goal relates the move only to wanted variables that are already bound."""
        goal, before, after = goals[position], goals[:position], goals[position + 1 :]
        own = set(variables(goal)).difference(self.move)
        shared = own.intersection(variables(*wanted, *before, *after))
        bound = formulas.exposed(conjoin(g for g in before if indicator(g) != formulas.EQUALS))
        return (
            bool(among(self.move, variables(goal)))
            and shared <= set(wanted).intersection(bound)
            and (bool(shared) or negated(goal) is not None)
        )

    def _filtered(self, relation: Relation, test: Term) -> Relation:
        algebra, own = self.compiler.algebra, among(relation.columns, variables(test))
        denied = _denied(test, (*own, *self.move))
        formula = test if denied is None else denied
        given = self.codes.read(self.operator, variables(test))
        if not self._binds(formula, own):
            candidates = algebra.project(algebra.concrete(relation, own).possible(), own)
            given = algebra.join(given, candidates)
        found = self.compiler.relation(formula, own, given)
        return (algebra.join if denied is None else algebra.subtract)(relation, found)

    def _binds(self, formula: Term, wanted: Sequence[Var]) -> bool:
        """Whether a formula lists the values of the wanted variables, rather than needs them."""
        own, modes = frozenset(wanted), self.compiler.layout.theory.modes
        with suppress(UnboundError):
            return modes.flow(formula, frozenset(self.move), own, own) >= own
        return False

    def _solved(
        self, formula: Term, wanted: Sequence[Var], numeric: Sequence[Var] = ()
    ) -> Relation:
        # What a clause ignores of the move would only multiply its rows.
        given = self.codes.read(self.operator, variables(formula))
        if numeric and self.compiler.registers.may_read(formula):
            given = self.compiler.registers.as_choice(given)
        return self.compiler.relation(formula, wanted, given, numeric=numeric)


def _denied(test: Term, bound: Sequence[Var]) -> Term | None:
    """What a test on bound variables denies. Equality has far fewer answers than its opposite."""
    if indicator(test) in _DIFFERENT and set(bound).issuperset(variables(test)):
        return formulas.equation(*arguments(test))
    if formulas.is_disjunction(test):
        parts = [_denied(part, bound) for part in formulas.disjuncts(test)]
        denials = [part for part in parts if part is not None]
        locals_ = [set(variables(part)).difference(bound) for part in denials]
        return conjoin(denials) if len(denials) == len(parts) and not any(locals_) else None
    return negated(test)
