"""Compiling `aggregate_all`: counts, sums and extremes, for each binding of the outer variables."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from zenith.engine import numbers
from zenith.engine.algebra import Algebra
from zenith.engine.board import PLAIN
from zenith.engine.numbers import Number
from zenith.engine.relation import COMPUTED, Key, Relation
from zenith.errors import CompileError
from zenith.logic.formulas import conjoin, equation, negate
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    renaming,
    struct,
    substitute,
    variables,
)


def totals(
    algebra: Algebra, groups: Relation, parts: Iterable[Relation], weight: Var | None, result: Var
) -> Relation:
    """The groups, each with the number of its tuples in the parts, or the sum of their weights."""
    terms: dict[Key, list[Number]] = defaultdict(list)
    for part in parts:
        relation = plain(algebra, part, [*groups.columns, *([weight] if weight else [])])
        relation = algebra.concrete(relation, relation.columns)
        places = [relation.columns.index(column) for column in groups.columns]
        for key, word in relation.rows.items():
            factor = numbers.evaluate(
                algebra.circuit, weight or 1, dict(zip(relation.columns, key, strict=True))
            )
            term = numbers.apply(algebra.circuit, "*", algebra.size(key, word), factor)
            terms[tuple(key[i] for i in places)].append(term)
    rows = {(*key, numbers.total(algebra.circuit, terms[key])): w for key, w in groups.rows.items()}
    return Relation((*groups.columns, result), (*groups.kinds, COMPUTED), rows)


def only_value(algebra: Algebra, relation: Relation) -> Number:
    """The integer in a relation of one column that holds one tuple at a time."""
    (column,) = relation.columns
    if relation.kind(column) != COMPUTED:
        relation = algebra.retyped(relation, column, PLAIN)
    terms = (
        numbers.apply(
            algebra.circuit,
            "*",
            numbers.evaluate(algebra.circuit, column, {column: key[0]}),
            algebra.size(key, word),
        )
        for key, word in relation.rows.items()
    )
    return numbers.total(algebra.circuit, terms)


def plain(algebra: Algebra, relation: Relation, columns: Iterable[Var]) -> Relation:
    for column in columns:
        relation = algebra.retyped(relation, column, PLAIN)
    return relation


def extreme(aggregate: Term, bound: Sequence[Var]) -> Term:
    """A `max` or `min` aggregate as a formula: a value that no other value beats."""
    template, *_, generator, result = arguments(aggregate)
    if indicator(template) not in (("max", 1), ("min", 1)):
        raise CompileError(f"aggregate_all has no compiled form for {indicator(template)[0]}")

    def candidate(value: Var) -> Term:
        case = conjoin([generator, struct("is", value, arguments(template)[0])])
        return substitute(
            case, renaming(v for v in variables(template, generator) if v not in bound)
        )

    best, other = fresh("Best"), fresh("Other")
    beats = struct(">" if indicator(template)[0] == "max" else "<", other, best)
    return conjoin(
        [candidate(best), negate(conjoin([candidate(other), beats])), equation(result, best)]
    )


def as_count(goals: list[Term], wanted: Sequence[Var]) -> list[Term]:
    """Goals that begin `findall(_, Goal, List), length(List, N)`, with the two made one count."""
    _, generator, items = arguments(goals[0])
    if len(goals) > 1 and indicator(goals[1]) == ("length", 2):
        measured, size = arguments(goals[1])
        others = variables(*wanted, generator, size, *goals[2:])
        if isinstance(items, Var) and measured == items and items not in others:
            return [struct("aggregate_all", "count", generator, size), *goals[2:]]
    raise CompileError("findall/3 builds a list; aggregate_all can count without one")
