"""Tabling: each call pattern is compiled once, and a recursive one to its least fixpoint."""

import zlib
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from zenith import limits
from zenith.engine.ir.words import EMPTY, Word
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.broadcast import Origins
from zenith.engine.relations.relation import Relation, empty
from zenith.errors import CompileError, TooLargeError
from zenith.logic.terms import Term, indicator, variables, variant

_Step = Callable[[Relation], Relation]


class _Tabled(NamedTuple):
    relation: Relation
    rests_on: set[Term]
    """The call patterns that compiling the table called, directly or not."""
    origins: Origins
    efforts: Mapping[Hashable, int]
    """The effort that is charged for each use of the table."""


class Tabling:
    """The relations of the goals compiled so far.

    What a formula compiles to must not depend on the formulas before it, since each worker meets
    them in an order of its own. So a table is used only where compiling it again would be no
    different, and it leaves no other trace.
    """

    def __init__(self, algebra: Algebra) -> None:
        self._algebra = algebra
        self._finished: dict[Term, _Tabled] = {}
        self._assumed: dict[Term, Relation] = {}
        self._called: set[Term] = set()
        self._negated: frozenset[Term] = frozenset()

    def relation(self, goal: Term, derive: Callable[[Term], Relation]) -> Relation:
        """The goal's relation. `derive` makes one pass over its clauses, and may call back."""
        pattern = variant(goal)
        if pattern in self._negated:
            name, arity = indicator(goal)
            raise CompileError(f"{name}/{arity} is recursive through a negation or a count")
        self._called.add(pattern)
        if pattern in self._assumed:
            return self._assumed[pattern].renamed(variables(goal))
        table = self._finished.get(pattern)
        if table is None or not table.rests_on.isdisjoint(self._assumed):
            table = self._compiled(pattern, lambda: derive(pattern))
        if self._assumed:
            self._called |= table.rests_on
        self._algebra.words.origins |= table.origins
        self._algebra.effort.add_cached(table.efforts)
        return table.relation.renamed(variables(goal))

    @contextmanager
    def closed(self) -> Iterator[None]:
        """A scope, such as a negation, that needs complete tables."""
        before, self._negated = self._negated, frozenset(self._assumed)
        try:
            yield
        finally:
            self._negated = before

    def _compiled(self, pattern: Term, derive: Callable[[], Relation]) -> _Tabled:
        if len(self._assumed) > limits.INLINE_DEPTH // 2:
            raise TooLargeError("its calls are nested too deeply")

        def step(assumed: Relation) -> Relation:
            self._assumed[pattern] = assumed
            return derive()

        algebra, words = self._algebra, self._algebra.words
        outer = self._called, words.origins, algebra.allowance
        self._called, words.origins, algebra.allowance = set(), {}, limits.COMPILE_WORK
        try:
            with algebra.effort.apart() as account:
                relation = step(empty(variables(pattern)))
                if pattern in self._called:
                    label = zlib.crc32(repr(pattern).encode())
                    relation = _least_fixpoint(algebra, relation, step, label)
            origins = {w: words.origins[w] for w in relation.rows.values() if w in words.origins}
            table, left = _Tabled(relation, self._called, origins, {}), algebra.allowance
        finally:
            del self._assumed[pattern]
            self._called, words.origins, algebra.allowance = outer
        if table.rests_on.isdisjoint(self._assumed):
            # It serves every later formula, so its rows come out of no formula's allowance.
            table = table._replace(efforts=algebra.effort.cache(pattern, account))
            self._finished[pattern] = table
        else:
            algebra.draw(limits.COMPILE_WORK - left)
        return table


def _least_fixpoint(algebra: Algebra, table: Relation, step: _Step, label: int) -> Relation:
    """Unroll the recursion while it reaches new tuples, and emit a loop if it is not yet stable."""
    shape = empty(table.columns)
    while (grown := _widened(algebra, shape, table)) != shape:
        shape, before = grown, algebra.concrete(table, table.columns)
        table = step(before)
        if table == before:
            return table
    return _loop(algebra, shape, step, label)


def _loop(algebra: Algebra, shape: Relation, step: _Step, label: int) -> Relation:
    def filled(nodes: list[int]) -> Relation:
        rows = zip(shape.rows.items(), nodes, strict=True)
        return shape.holding((key, Word(node, 0, word.mask)) for (key, word), node in rows)

    loop, unknowns = algebra.circuit.open_loop([word.mask for word in shape.rows.values()], label)
    table = step(filled(unknowns))
    if (grown := _widened(algebra, shape, table)) != shape:
        return _loop(algebra, grown, step, label)
    rows = algebra.harmonised([shape, table], shape.columns)[1].rows
    bodies = [algebra.words.node(rows.get(key, EMPTY)) for key in shape.rows]
    return filled(algebra.circuit.close_loop(loop, bodies))


def _widened(algebra: Algebra, shape: Relation, table: Relation) -> Relation:
    return algebra.union([shape, algebra.concrete(table, table.columns).possible()])
