"""Compiling `aggregate_all`: counts, sums and extremes, for each binding of the outer variables."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from zenith import limits
from zenith.engine.frontend.goals import among, cases, distinguishing, normal_step, unified
from zenith.engine.frontend.tables import Tables
from zenith.engine.relations import numbers
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.board import PLAIN
from zenith.engine.relations.computed import tagged
from zenith.engine.relations.numbers import Number
from zenith.engine.relations.relation import COMPUTED, Key, Relation, axes_of
from zenith.engine.relations.sums import Addend, weighted_total
from zenith.engine.relations.unary_counters import unary_count
from zenith.errors import TooLargeError
from zenith.logic import formulas
from zenith.logic.formulas import conjoin, conjuncts, equation
from zenith.logic.normal.normaliser import Normaliser
from zenith.logic.normal.scope import Demand
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    struct,
    variables,
)

_PROVED_ONCE = {formulas.EQUALS, formulas.IS, *formulas.COMPARISONS, *formulas.GOAL_ARGUMENTS}
_PROVED_ONCE -= {formulas.OR}  # A soft cut keeps every proof of its condition.


class Aggregates(NamedTuple):
    """Compiles counts and sums. `solve` is the compiler, which runs their goals."""

    normaliser: Normaliser
    algebra: Algebra
    tables: Tables
    solve: Callable[[Term, Relation, Sequence[Var]], Relation]

    @property
    def rules(self) -> Rules:
        return self.normaliser.rules

    def apply(self, goal: Term, relation: Relation) -> tuple[Relation, Term]:
        """The relation with a column for the total, and the equation that delivers it."""
        template, *witness, generator, result = arguments(goal)
        shared = among(relation.columns, variables(template, *witness, generator))
        relation, keys = tagged(relation, shared)
        groups = self.algebra.project(relation.possible(), variables(*shared, *keys))
        total, totals = fresh("Total"), None
        if template == "count" and any(map(axes_of, groups.rows)):
            cells = self.algebra.concrete(groups, shared).possible()
            totals = unary_count(self.algebra, cells, self._tuples(goal, cells, 1), total)
        if totals is None:
            totals = self._summed(goal, _plain(self.algebra, groups, keys), keys, total)
        return self.algebra.join(relation, totals), equation(result, total)

    def extreme(self, goal: Term, relation: Relation) -> tuple[Relation, Term] | None:
        """Like `apply`, for `max` or `min`. It is None if that is wanted for each cell."""
        template, *_, generator, result = arguments(goal)
        shared = among(relation.columns, variables(template, generator))
        if any(relation.kind(column) >= 0 for column in shared):
            return None
        algebra, value = self.algebra, fresh("Value")
        relation, keys = tagged(relation, shared)
        groups = algebra.project(relation.possible(), variables(*shared, *keys))
        candidates = conjoin([generator, struct("is", value, *arguments(template))])
        found = self.solve(candidates, groups, [*keys, value])
        found = _plain(algebra, found, [c for c in found.columns if found.kind(c) >= 0])
        members = defaultdict(list)
        for key, word in found.rows.items():
            members[key[:-1]].append(
                (
                    algebra.words.any(word).node,
                    numbers.evaluate(algebra.circuit, value, {value: key[-1]}),
                )
            )
        best = partial(
            numbers.extreme, algebra.circuit, is_greatest=indicator(template)[0] == "max"
        )
        rows = {
            (*key, best(own)): algebra.words.either(algebra.words.truth(test) for test, _ in own)
            for key, own in members.items()
        }
        totals = Relation(found.columns, (*found.kinds[:-1], COMPUTED), rows)
        return algebra.join(relation, totals), equation(result, value)

    def _summed(self, goal: Term, groups: Relation, keys: Sequence[Var], total: Var) -> Relation:
        """The groups' keys, each with an integer for its total."""
        weight = fresh("Weight") if arguments(arguments(goal)[0]) else 1
        sums = _sums(self.algebra, self._tuples(goal, groups, weight), keys, weight)
        groups = self.algebra.project(groups.possible(), keys)
        rows = {
            (*key, weighted_total(self.algebra, sums[key])): word
            for key, word in groups.rows.items()
        }
        return Relation((*groups.columns, total), (*groups.kinds, COMPUTED), rows)

    def _tuples(self, goal: Term, groups: Relation, weight: Term) -> Iterable[Relation]:
        """Relations that hold, between them, a tuple for each thing that an aggregate adds up."""
        template, *witness, generator, _ = arguments(goal)
        if arguments(template):
            generator = conjoin([generator, struct("is", weight, *arguments(template))])
        if not witness:
            return self._proofs(conjuncts(generator), groups, 0)
        wanted = variables(*groups.columns, *witness, template, weight)
        return [self.solve(generator, groups, wanted)]

    def _proofs(self, goals: list[Term], relation: Relation, depth: int) -> Iterator[Relation]:
        """Relations that hold, between them, a tuple for each proof of the goals."""
        if depth > limits.INLINE_DEPTH:
            raise TooLargeError("it counts the proofs of a recursion that goes too deep")
        while goals and relation.rows:
            goal, *rest = goals
            self.algebra.effort.add_goals(goals)
            normal = normal_step(self.normaliser, goals, relation.columns, (), Demand.PROOFS)
            if normal is not None:
                goals = normal
                continue
            if self._branches(goal):
                for case in cases(self.rules, goal):
                    yield from self._proofs([*conjuncts(case), *rest], relation, depth + 1)
                return
            if (settled := unified(goals, relation.columns, ())) is not None:
                goals = settled
            else:
                with self.tables.running(goals):
                    relation, goals = self._proved(goal, relation, variables(*rest)), rest
        if relation.rows:
            yield relation

    def _branches(self, goal: Term) -> bool:
        """Whether the goal's proofs are its cases' proofs. A tabled goal has one per answer."""
        if indicator(goal) in (formulas.OR, formulas.IF):
            is_soft = not (formulas.is_disjunction(goal) or formulas.is_conditional(goal))
            return not (is_soft and self.rules.is_static(goal))
        return self.rules.is_derived(goal) and not self.rules.is_tabled(goal)

    def _proved(self, goal: Term, relation: Relation, needed: Sequence[Var]) -> Relation:
        """A tuple for each proof of a goal that does not branch."""
        if self.rules.is_static(goal) and indicator(goal) not in _PROVED_ONCE:
            return self.tables.builtins.numbered(goal, relation)
        kept = distinguishing(goal, needed)
        return self.solve(goal, relation, variables(*relation.columns, *kept))


def column_sum(algebra: Algebra, relation: Relation, column: Var) -> Number:
    """The sum of a column over the tuples that hold."""
    return weighted_total(algebra, _sums(algebra, [relation], [], column)[()])


def _sums(
    algebra: Algebra, parts: Iterable[Relation], grouping: Sequence[Var], weight: Term
) -> dict[Key, list[Addend]]:
    """For each binding of the grouping variables, what each row adds to its total."""
    terms: dict[Key, list[Addend]] = defaultdict(list)
    for part in parts:
        on_axes = [column for column in variables(weight) if part.kind(column) >= 0]
        relation = algebra.countable(_plain(algebra, part, [*grouping, *on_axes]))
        for key, word in relation.rows.items():
            values = dict(zip(relation.columns, key, strict=True))
            factor = numbers.evaluate(algebra.circuit, weight, values)
            terms[tuple(values[variable] for variable in grouping)].append((key, word, factor))
    return terms


def _plain(algebra: Algebra, relation: Relation, columns: Iterable[Var]) -> Relation:
    for column in columns:
        relation = algebra.retyped(relation, column, PLAIN)
    return relation
