"""Arithmetic on numbers that depend on the state, as instructions rather than case by case."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial, reduce

from zenith.engine.ir.circuit import Node
from zenith.engine.ir.words import Word
from zenith.engine.relations import numbers
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.board import PLAIN
from zenith.engine.relations.computed import entry_of
from zenith.engine.relations.numbers import NoInstructionError, Number
from zenith.engine.relations.relation import COMPUTED, Key, Relation, axes_of
from zenith.engine.relations.sums import Addend, weighted_total
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.terms import Term, Var, arguments, indicator, struct, subterms, variables

_BETWEEN = ("between", 3)
_SUCC, _PLUS = ("succ", 2), ("plus", 3)
CALCULATIONS = frozenset({formulas.IS, *formulas.COMPARISONS, _SUCC, _PLUS, _BETWEEN})

_IDENTITIES = {("=", 2): "=:=", ("==", 2): "=:=", ("\\=", 2): "=\\=", ("\\==", 2): "=\\="}
_ON_INTEGERS = _IDENTITIES | {(f"@{name}", 2): name for name in ("<", ">", "=<", ">=")}
"""The tests on terms, each with the comparison that it amounts to on integers."""
_OPPOSITE = {"<": ">=", ">=": "<", ">": "=<", "=<": ">", "=:=": "=\\=", "=\\=": "=:="}
_MIRRORED = {"<": ">", ">": "<", "=<": ">=", ">=": "=<", "=:=": "=:=", "=\\=": "=\\="}


def on_numbers(algebra: Algebra, goal: Term, relation: Relation) -> Relation | None:
    """The relation after an arithmetic goal, if the evaluator has the operations."""
    steps = _steps(goal, relation)
    if steps is None or not all(numbers.is_supported(x) for s in steps for x in arguments(s)):
        return None
    try:
        for step in steps:
            relation = _run(algebra, step, relation)
    except NoInstructionError:
        return None
    return relation


def ranges(feature: Feature) -> Iterator[tuple[Term, list[Var], Term, Term]]:
    """Each `between` whose result is counted and has no other use.

    It is given as the other goals, the other counted variables, and its two limits.
    """
    goals = feature.goals
    for position, goal in enumerate(goals):
        if indicator(goal) == _BETWEEN:
            (low, high, result), others = arguments(goal), goals[:position] + goals[position + 1 :]
            is_counted = result in feature.variables and result not in variables(low, high, *others)
            if is_counted and isinstance(low, int | Var) and isinstance(high, Var):
                listed = [variable for variable in feature.variables if variable != result]
                yield formulas.conjoin(others), listed, low, high


def range_size(
    algebra: Algebra, relation: Relation, listed: Sequence[Var], low: Term, high: Term
) -> Number | None:
    """How many bindings the listed columns have together with a value between two limits."""
    limits = variables(low, high)
    if all(relation.kind(limit) != COMPUTED for limit in limits):
        return None
    for limit in (each for each in limits if relation.kind(each) != COMPUTED):
        relation = algebra.retyped(relation, limit, PLAIN)
    relation = algebra.project(relation, variables(*listed, *limits))
    is_listed = set(limits) <= set(listed)
    relation = algebra.countable(relation) if is_listed else algebra.concrete(relation, listed)
    length = struct("max", 0, struct("-", high, struct("-", low, 1)))
    groups: dict[Key, list[Addend]] = defaultdict(list)
    for key, word, (size,) in _evaluated(algebra, [length], relation)[1]:
        groups[key[: len(listed)]].append((key, word, size))
    sizes = [weighted_total(algebra, (own[0] for own in groups.values() if len(own) == 1))]
    for group, own in (each for each in groups.items() if len(each[1]) > 1):
        if axes_of(group) or isinstance(low, Var):
            return None
        # Ranges with the same start are nested, so their union is the longest.
        lengths = (weighted_total(algebra, [each]) for each in own)
        sizes.append(reduce(partial(numbers.maximum, algebra.circuit), lengths))
    return numbers.total(algebra.circuit, sizes)


def _steps(goal: Term, relation: Relation) -> list[Term] | None:
    """The goal as comparisons, or as `is` or `between` with an unbound result."""
    name, sides = indicator(goal), arguments(goal)
    unbound = [variable for variable in variables(goal) if variable not in relation.columns]
    if (denied := formulas.negated(goal)) is not None:
        tests = None if unbound else _steps(denied, relation)
        if tests is None or len(tests) != 1:
            return None
        return [struct(_OPPOSITE[indicator(tests[0])[0]], *arguments(tests[0]))]
    if name in formulas.COMPARISONS:
        return None if unbound else [goal]
    if name == formulas.IS and isinstance(sides[0], int | Var):
        return _solved(sides[0], sides[1], unbound)
    are_integers = all(isinstance(side, int | Var) for side in sides)
    return _on_integers(goal, relation, unbound) if are_integers else None


def _on_integers(goal: Term, relation: Relation, unbound: list[Var]) -> list[Term] | None:
    """The steps of a built-in that takes integers but not expressions."""
    name, sides = indicator(goal), arguments(goal)
    if name in _ON_INTEGERS:
        return None if unbound else [struct(_ON_INTEGERS[name], *sides)]
    if name == _BETWEEN and not unbound:
        return [struct(">=", sides[2], sides[0]), struct("=<", sides[2], sides[1])]
    if name == _BETWEEN:
        return [goal] if unbound == [sides[2]] and sides[2] not in sides[:2] else None
    if name == _SUCC and _are_natural(sides, relation):
        steps = _sum(sides[0], 1, sides[1], unbound=unbound)
        return steps and [struct(">", sides[1], 0), *steps] if sides[0] in unbound else steps
    return _sum(*sides, unbound=unbound) if name == _PLUS else None


def _solved(result: Term, expression: Term, unbound: list[Var]) -> list[Term] | None:
    if not unbound:
        return [struct("=:=", result, expression)]
    is_function = unbound == [result] and result not in variables(expression)
    return [struct("is", result, expression)] if is_function else None


def _sum(*sides: Term, unbound: list[Var]) -> list[Term] | None:
    """`plus/3`, solved for whichever argument is unbound."""
    a, b, total = sides
    if a in unbound or b in unbound:
        missing, known = (a, b) if a in unbound else (b, a)
        return _solved(missing, struct("-", total, known), unbound)
    return _solved(total, struct("+", a, b), unbound)


def _are_natural(sides: Sequence[Term], relation: Relation) -> bool:
    """Whether `succ/2` can raise no error, as it would for a negative number."""
    places = [relation.columns.index(side) for side in sides if side in relation.columns]
    entries = [
        *(s for s in sides if isinstance(s, int)),
        *(k[i] for k in relation.rows for i in places),
    ]
    lows = (entry.low if isinstance(entry, Number) else entry for entry in entries)
    return all(isinstance(low, int) and low >= 0 for low in lows)


def _run(algebra: Algebra, step: Term, relation: Relation) -> Relation:
    name, sides = indicator(step), arguments(step)
    if name in formulas.COMPARISONS:
        return _compared(algebra, name[0], sides, relation)
    if name == formulas.IS:
        relation, rows = _evaluated(algebra, sides[1:], relation)
        results = {(*key, entry_of(number)): word for key, word, (number,) in rows}
        return _extended(relation, sides[0], COMPUTED, results)
    relation, rows = _evaluated(algebra, sides[:2], relation)
    counted = {
        (*key, value): algebra.words.both(word, algebra.words.truth(test))
        for key, word, (low, high) in rows
        for value, test in _between(algebra, low, high)
    }
    return _extended(relation, sides[2], PLAIN, counted)


def _compared(algebra: Algebra, name: str, sides: Sequence[Term], relation: Relation) -> Relation:
    """The rows that pass a comparison. It narrows their bounds, which may end a recursion."""
    relation, rows = _evaluated(algebra, sides, relation)
    words, passed = algebra.words, defaultdict(list)
    places = [relation.columns.index(side) if isinstance(side, Var) else None for side in sides]
    for key, word, (a, b) in rows:
        word = words.both(word, words.truth(numbers.compare(words.circuit, name, a, b)))
        bounded = numbers.narrowed(name, a, b), numbers.narrowed(_MIRRORED[name], b, a)
        entries = list(key)
        for place, number in zip(places, bounded, strict=True):
            if place is not None:
                entries[place] = entry_of(number)
        if word.mask:
            passed[tuple(entries)].append(word)
    return relation.holding((key, words.either(parts)) for key, parts in passed.items())


def _between(algebra: Algebra, low: Number, high: Number) -> Iterator[tuple[int, Node]]:
    circuit = algebra.circuit
    algebra.spend(max(0, high.high - low.low))
    for value in range(low.low, high.high + 1):
        number = numbers.constant(circuit, value)
        below = numbers.compare(circuit, "=<", number, high)
        yield value, circuit.both(below, numbers.compare(circuit, ">=", number, low))


def _evaluated(
    algebra: Algebra, expressions: Sequence[Term], relation: Relation
) -> tuple[Relation, list[tuple[Key, Word, list[Number]]]]:
    """The relation with the expressions' variables as numbers, and their values in each row."""
    # The evaluator divides only by constants.
    divisors = [
        arguments(e)[1] for e in subterms(*expressions) if indicator(e) in numbers.DIVISIONS
    ]
    relation = algebra.concrete(relation, variables(*divisors))
    for column in variables(*expressions):
        if relation.kind(column) != COMPUTED:
            relation = algebra.retyped(relation, column, PLAIN)
    algebra.spend(len(relation.rows))
    rows = []
    for key, word in relation.rows.items():
        values = dict(zip(relation.columns, key, strict=True))
        rows.append(
            (key, word, [numbers.evaluate(algebra.circuit, e, values) for e in expressions])
        )
    return relation, rows


def _extended(relation: Relation, column: Term, kind: int, rows: dict[Key, Word]) -> Relation:
    assert isinstance(column, Var)
    return Relation((*relation.columns, column), (*relation.kinds, kind), {}).holding(rows.items())
