"""Compiling the goals that do not read the state: equations, arithmetic and static predicates."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain, product
from typing import NamedTuple

from zenith.engine.frontend.goals import UnboundVariableError, among
from zenith.engine.relations.algebra import Algebra, TooManyRowsError
from zenith.engine.relations.board import PLAIN
from zenith.engine.relations.computed import merged, tagged
from zenith.engine.relations.relation import COMPUTED, Relation, from_tuples
from zenith.errors import CompileError, TheoryError, TooLargeError
from zenith.logic import formulas
from zenith.logic.printing import write
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    is_ground,
    struct,
    variables,
    variant,
)
from zenith.theory.module import Row, RuleError
from zenith.theory.theory import Theory

_IDENTITY = {formulas.EQUALS: True, ("==", 2): True, ("\\==", 2): False, ("\\=", 2): False}
_MANY_CALLS = 1000


class _Answers(NamedTuple):
    """A static goal's table for some inputs, with what each use of it is charged."""

    table: Relation
    rows: int
    efforts: Mapping[Hashable, int]


class Builtins:
    """Applies a static goal to a relation. Prolog works out what it can, for every tuple."""

    def __init__(self, theory: Theory, algebra: Algebra) -> None:
        self._theory = theory
        self._algebra = algebra
        self._calls: dict[Hashable, _Answers] = {}
        self._facts: dict[tuple[Term, tuple[int, ...]], Relation] = {}

    def apply(self, goal: Term, relation: Relation, needed: Sequence[Var]) -> Relation:
        bound = among(variables(goal), relation.columns)
        if indicator(goal) in _IDENTITY and arguments(goal) == variables(goal):
            if len(bound) == 2:
                return self._identity(relation, bound, same=_IDENTITY[indicator(goal)])
            if bound and indicator(goal) == formulas.EQUALS:
                return _copied(relation, bound[0], variables(goal))
        outputs = [v for v in formulas.exposed(goal) if v not in bound and v in needed]
        if bound and self._is_membership(goal):
            return self._membership(goal, relation, [*bound, *outputs])
        return self._by_prolog(goal, relation, outputs)

    def has_facts(self, goal: Term) -> bool:
        """Whether Prolog can list all the answers to a static goal."""
        answers = self._theory.counted_answers(goal)
        self._algebra.effort.add_cached_call(variant(goal), answers.inferences)
        return answers.rows is not None

    def facts(self, goal: Term, kinds: Mapping[Var, int]) -> Relation:
        """All the answers to a static goal, with its variables on the given axes where known."""
        own = variables(goal)
        key = variant(goal), tuple(kinds.get(variable, PLAIN) for variable in own)
        if key not in self._facts:
            self._facts[key] = self._table(own, self._theory.answers(goal) or (), key[1])
        return self._facts[key].renamed(own)

    def _table(
        self, columns: Sequence[Var], tuples: Sequence[Row], kinds: Sequence[int]
    ) -> Relation:
        board = self._algebra.board
        chosen = [
            kind if kind >= 0 else board.evident_kind([row[i] for row in tuples])
            for i, kind in enumerate(kinds)
        ]
        table = from_tuples(board, columns, chosen, tuples)
        # In `adjacent(X, Y, X2, Y2)` on a known cell, the other two pack best as a cell too.
        axes = sorted(set(chosen) - {PLAIN})
        for i, axis in product((i for i, kind in enumerate(chosen) if kind == PLAIN), axes):
            if 2 * sum(row[i] in board.coordinates[axis] for row in tuples) > len(tuples):
                other = (*table.kinds[:i], axis, *table.kinds[i + 1 :])
                packed = from_tuples(board, columns, other, tuples)
                table = packed if len(packed.rows) < len(table.rows) else table
        return table

    def numbered(self, goal: Term, relation: Relation) -> Relation:
        """Like `apply`, with a column that tells apart the proofs of one binding."""
        proofs, number = fresh("Proofs"), fresh("Number")
        each = [struct("aggregate", "count", goal, proofs), struct("between", 1, proofs, number)]
        outputs = [
            variable
            for variable in variables(*formulas.exposed(goal), number)
            if variable not in relation.columns
        ]
        return self._by_prolog(formulas.conjoin(each), relation, outputs)

    def _by_prolog(self, goal: Term, relation: Relation, outputs: Sequence[Var]) -> Relation:
        """Call the goal on each binding that the relation might give its variables."""
        inputs = among(variables(goal), relation.columns)
        if all(relation.kind(column) != COMPUTED for column in inputs):
            return self._algebra.join(relation, self._called(goal, relation, outputs))
        # Only the inputs are split into cases, so that the relation keeps its numbers.
        algebra, columns = self._algebra, (*relation.columns, *outputs)
        relation, keys = tagged(relation, inputs)
        cases = algebra.concrete(
            algebra.project(relation.possible(), variables(*inputs, *keys)), inputs
        )
        table = self._called(goal, cases, outputs)
        found = algebra.project(algebra.join(cases, table), [*keys, *outputs])
        has_cell = any(cases.kind(key) >= 0 for key in keys)
        if outputs and not has_cell and _is_integer_function(algebra.tuples(table), len(inputs)):
            for column in found.columns:
                found = algebra.retyped(found, column, COMPUTED if column in outputs else PLAIN)
            found = merged(algebra.words, None, found)
        return algebra.project(algebra.join(relation, found), columns)

    def _called(self, goal: Term, relation: Relation, outputs: Sequence[Var]) -> Relation:
        """The goal's answers for the relation's values. A call that recurs is remembered."""
        inputs = among(variables(goal), relation.columns)
        seed = self._algebra.project(relation.possible(), inputs)
        key = variant(struct("call", goal, *inputs, ":", *outputs)), seed.kinds, *seed.rows.items()
        algebra, allowance = self._algebra, self._algebra.allowance
        if (known := self._calls.get(key)) is None:
            with algebra.effort.apart() as account:
                table = self._answers(goal, seed, outputs)
            efforts = algebra.effort.cache(("call", len(self._calls)), account)
            known = self._calls[key] = _Answers(table, allowance - algebra.allowance, efforts)
        else:
            algebra.draw(known.rows)
            algebra.effort.add_cached(known.efforts)
        return known.table.renamed([*inputs, *outputs])

    def _answers(self, goal: Term, seed: Relation, outputs: Sequence[Var]) -> Relation:
        inputs, given = seed.columns, self._algebra.tuples(seed)
        try:
            answers = self._solved(goal, outputs, inputs, given)
        except TheoryError as error:
            # The binding at fault may be one that no state ever gives, so Prolog may still cope.
            kind = TooManyRowsError if isinstance(error, TooLargeError) else CompileError
            raise kind(str(error)) from None
        tuples = [ins + outs for ins, found in zip(given, answers, strict=True) for outs in found]
        self._algebra.spend(len(tuples) // 8)
        if not all(is_ground(value) for found in answers for outs in found for value in outs):
            raise UnboundVariableError(f"{write(goal)} leaves a variable unbound")
        kinds = (*seed.kinds, *[PLAIN] * len(outputs))
        return self._table([*inputs, *outputs], tuples, kinds)

    def _solved(
        self, goal: Term, outputs: Sequence[Var], inputs: Sequence[Var], given: Sequence[Row]
    ) -> list[list[Row]]:
        solve, meter = self._theory.prolog.solve_static, self._algebra.effort.add_inferences
        values = list(dict.fromkeys(chain.from_iterable(given))) if len(given) > _MANY_CALLS else []
        if not any(map(arguments, values)) or len(values) > _MANY_CALLS:
            return solve(goal, outputs, inputs, given, meter)
        # Compound terms are slow to send, so each is sent once and then named by its position.
        table, places = fresh("Values"), [fresh("Place") for _ in inputs]
        lookups = (struct("arg", i, table, v) for i, v in zip(places, inputs, strict=True))
        query = formulas.conjoin(
            [formulas.equation(table, struct("values", *values)), *lookups, goal]
        )
        place_of = {value: place for place, value in enumerate(values, 1)}.__getitem__
        try:
            return solve(
                query, outputs, places, [tuple(map(place_of, row)) for row in given], meter
            )
        except RuleError as error:
            error.cause = error.cause.replace(write(query), write(goal))
            error.args = (str(error).replace(write(query), write(goal)),)
            raise

    def _is_membership(self, goal: Term) -> bool:
        if indicator(goal) != ("member", 2) or self._theory.rules.defines(goal):
            return False
        return is_ground(arguments(goal)[1]) and self.has_facts(goal)

    def _membership(self, goal: Term, relation: Relation, columns: list[Var]) -> Relation:
        """`member/2` as a join with its list, which is shorter than the bindings to test."""
        relation = self._algebra.concrete(relation, among(columns, relation.columns))
        places = list(map(variables(goal).index, columns))
        tuples = [tuple(row[i] for i in places) for row in self._theory.answers(goal) or ()]
        kinds = [relation.kind(c) if c in relation.columns else PLAIN for c in columns]
        return self._algebra.join(relation, self._table(columns, tuples, kinds))

    def _identity(self, relation: Relation, pair: list[Var], *, same: bool) -> Relation:
        kind = max(PLAIN, *map(relation.kind, pair))
        for column in pair:
            relation = self._algebra.retyped(relation, column, kind)
        i, j = map(relation.columns.index, pair)
        return relation.holding(
            row for row in relation.rows.items() if (row[0][i] == row[0][j]) == same
        )


def _is_integer_function(tuples: Sequence[Row], inputs: int) -> bool:
    are_integers = all(isinstance(value, int) for row in tuples for value in row[inputs:])
    return are_integers and len({row[:inputs] for row in tuples}) == len(tuples)


def _copied(relation: Relation, source: Var, pair: Sequence[Var]) -> Relation:
    """The relation with a column for the other variable of the pair, equal to the source."""
    at = relation.columns.index(source)
    rows = {(*key, key[at]): word for key, word in relation.rows.items()}
    columns = variables(*relation.columns, *pair)
    return Relation(columns, (*relation.kinds, relation.kinds[at]), rows)
