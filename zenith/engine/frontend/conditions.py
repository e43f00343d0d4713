"""Compiling a condition, of which Prolog keeps only the first answer."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.relation import Relation
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError
from zenith.logic.terms import Term, Var


class Conditions(NamedTuple):
    """Compiles `once/1`. `solve` is the compiler, which runs the condition's goals."""

    layout: Layout
    algebra: Algebra
    solve: Callable[[Term, Relation, Sequence[Var]], Relation]

    def once(self, condition: Term, relation: Relation, kept: Sequence[Var]) -> Relation:
        if not self.layout.theory.modes.determined(condition, relation.columns).issuperset(kept):
            raise CompileError("a condition picks the first of several answers in the state")
        return self.solve(condition, relation, kept)
