"""Tabling: each call pattern is compiled once, and a recursive one to its least fixpoint."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from zenith import limits
from zenith.engine.algebra import Algebra
from zenith.engine.relation import Relation, empty
from zenith.engine.words import EMPTY, Word
from zenith.errors import CompileError, TooLargeError
from zenith.logic.terms import Term, indicator, variables, variant


class Tables:
    """The relations of the goals compiled so far."""

    def __init__(self, algebra: Algebra) -> None:
        self._algebra = algebra
        self._finished: dict[Term, Relation] = {}
        self._assumed: dict[Term, Relation] = {}
        self._consulted: set[Term] = set()
        self._negated: frozenset[Term] = frozenset()

    def relation(self, goal: Term, derive: Callable[[Term], Relation]) -> Relation:
        """The goal's relation. `derive` makes one pass over its clauses, and may call back."""
        pattern = variant(goal)
        if pattern in self._negated:
            name, arity = indicator(goal)
            raise CompileError(f"{name}/{arity} is recursive through a negation or a count")
        if pattern in self._assumed:
            self._consulted.add(pattern)
            table = self._assumed[pattern]
        else:
            table = self._finished.get(pattern) or self._compiled(pattern, lambda: derive(pattern))
        return table.renamed(variables(goal))

    @contextmanager
    def closed(self) -> Iterator[None]:
        """A scope, such as a negation, that needs complete tables."""
        before, self._negated = self._negated, frozenset(self._assumed)
        try:
            yield
        finally:
            self._negated = before

    def _compiled(self, pattern: Term, derive: Callable[[], Relation]) -> Relation:
        if len(self._assumed) > limits.INLINE_DEPTH // 2:
            raise TooLargeError("its calls are nested too deeply")

        def step(assumed: Relation) -> Relation:
            self._assumed[pattern] = assumed
            return derive()

        outer, self._consulted = self._consulted, set()
        # A table serves every later formula, so the first to ask for it does not pay.
        allowance, is_outermost = self._algebra.allowance, not self._assumed
        if is_outermost:
            self._algebra.allowance = limits.COMPILE_WORK
        try:
            table = step(empty(variables(pattern)))
            if pattern in self._consulted:
                table = _least_fixpoint(self._algebra, table, step)
            # A table that rests on another's unfinished one must be compiled again.
            if self._consulted <= {pattern}:
                self._finished[pattern] = table
        finally:
            del self._assumed[pattern]
            if is_outermost:
                self._algebra.allowance = allowance
            self._consulted = outer | (self._consulted - {pattern})
        return table


def _least_fixpoint(
    algebra: Algebra, table: Relation, step: Callable[[Relation], Relation]
) -> Relation:
    """Unroll the recursion while it reaches new tuples. If it has not settled by then, loop."""
    shape = empty(table.columns)
    while (grown := _widened(algebra, shape, table)) != shape:
        shape, before = grown, algebra.concrete(table, table.columns)
        table = step(before)
        if table == before:
            return table
    return _loop(algebra, shape, step)


def _loop(algebra: Algebra, shape: Relation, step: Callable[[Relation], Relation]) -> Relation:
    def filled(nodes: list[int]) -> Relation:
        rows = zip(shape.rows.items(), nodes, strict=True)
        return shape.holding((key, Word(node, 0, word.mask)) for (key, word), node in rows)

    loop, unknowns = algebra.circuit.open_loop([word.mask for word in shape.rows.values()])
    table = step(filled(unknowns))
    if (grown := _widened(algebra, shape, table)) != shape:
        return _loop(algebra, grown, step)
    rows = algebra.harmonised([shape, table], shape.columns)[1].rows
    bodies = [algebra.words.node(rows.get(key, EMPTY)) for key in shape.rows]
    return filled(algebra.circuit.close_loop(loop, bodies))


def _widened(algebra: Algebra, shape: Relation, table: Relation) -> Relation:
    return algebra.union([shape, algebra.concrete(table, table.columns).possible()])
