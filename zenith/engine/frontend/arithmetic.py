"""Arithmetic on numbers that depend on the state, as instructions rather than case by case."""

from collections.abc import Iterator, Sequence

from zenith.engine.ir.circuit import Node
from zenith.engine.ir.words import Word
from zenith.engine.relations import numbers
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.board import PLAIN
from zenith.engine.relations.numbers import Number
from zenith.engine.relations.relation import COMPUTED, Key, Relation
from zenith.logic import formulas
from zenith.logic.terms import Term, Var, arguments, indicator, variables


def on_numbers(algebra: Algebra, goal: Term, relation: Relation) -> Relation | None:
    """The relation after a comparison, `is` or `between`, if the evaluator has the operations."""
    name, sides = indicator(goal)[0], arguments(goal)
    outputs = [side for side in sides if isinstance(side, Var) and side not in relation.columns]
    inputs = [side for side in sides if side not in outputs]
    is_bound = set(variables(*inputs)) <= set(relation.columns)
    if not (is_bound and all(map(numbers.is_polynomial, inputs))):
        return None
    if indicator(goal) in (*formulas.COMPARISONS, formulas.IS) and not outputs:
        return _compared(algebra, "=:=" if name == "is" else name, inputs, relation)
    if indicator(goal) == formulas.IS and outputs == [sides[0]]:
        relation, rows = _evaluated(algebra, inputs, relation)
        return _extended(relation, outputs[0], COMPUTED, {(*key, n): w for key, w, (n,) in rows})
    if indicator(goal) == ("between", 3) and outputs == [sides[2]]:
        relation, rows = _evaluated(algebra, inputs, relation)
        counted = {
            (*key, value): algebra.words.both(word, algebra.words.truth(test))
            for key, word, (low, high) in rows
            for value, test in _between(algebra, low, high)
        }
        return _extended(relation, outputs[0], PLAIN, counted)
    return None


def _compared(algebra: Algebra, name: str, sides: Sequence[Term], relation: Relation) -> Relation:
    relation, rows = _evaluated(algebra, sides, relation)
    words = algebra.words
    return relation.holding(
        (key, words.both(word, words.truth(numbers.compare(words.circuit, name, *operands))))
        for key, word, operands in rows
    )


def _between(algebra: Algebra, low: Number, high: Number) -> Iterator[tuple[int, Node]]:
    circuit = algebra.circuit
    algebra.spend(max(0, high.high - low.low))
    for value in range(low.low, high.high + 1):
        number = numbers.constant(circuit, value)
        test = numbers.compare(circuit, "=<", number, high)
        if value < low.high:
            test = circuit.both(test, numbers.compare(circuit, ">=", number, low))
        yield value, test


def _evaluated(
    algebra: Algebra, expressions: Sequence[Term], relation: Relation
) -> tuple[Relation, list[tuple[Key, Word, list[Number]]]]:
    """The relation with the expressions' variables as numbers, and their values in each row."""
    for column in variables(*expressions):
        if relation.kind(column) != COMPUTED:
            relation = algebra.retyped(relation, column, PLAIN)
    rows = []
    for key, word in relation.rows.items():
        values = dict(zip(relation.columns, key, strict=True))
        rows.append(
            (key, word, [numbers.evaluate(algebra.circuit, e, values) for e in expressions])
        )
    return relation, rows


def _extended(relation: Relation, column: Var, kind: int, rows: dict[Key, Word]) -> Relation:
    return Relation((*relation.columns, column), (*relation.kinds, kind), rows)
