"""Compiling a condition, of which Prolog keeps only the first answer."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from zenith import limits
from zenith.engine.frontend.goals import among, cases, normal_step, unified, unsorted
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.board import PLAIN
from zenith.engine.relations.relation import COMPUTED, Key, Relation, axes_of, empty, from_tuples
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError, TooLargeError
from zenith.logic import formulas
from zenith.logic.formulas import conjoin, conjuncts, negate
from zenith.logic.normal.scope import Demand
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, fresh, indicator, struct, substitute, variables


class Conditions(NamedTuple):
    """Compiles `once/1`. `solve` is the compiler, which runs the condition's goals.

    Prolog tries clauses and disjuncts in order, and fluents in the order of `fluent/1`. So a
    conjunction's first answer starts with the first answer of its first goal that the rest accept.
    """

    layout: Layout
    algebra: Algebra
    solve: Callable[[Term, Relation, Sequence[Var]], Relation]

    def once(self, condition: Term, relation: Relation, kept: Sequence[Var]) -> Relation:
        return self._first(conjuncts(condition), relation, kept, 0)

    def _first(
        self, goals: list[Term], relation: Relation, kept: Sequence[Var], depth: int
    ) -> Relation:
        if depth > limits.INLINE_DEPTH:
            raise TooLargeError("a condition has a recursion that goes too deep")
        theory = self.layout.theory
        while goals and relation.rows and not self._is_settled(goals, relation, kept):
            self.algebra.effort.add_goals(goals)
            goal, *rest = goals
            if (rewritten := self._rewritten(goals, relation.columns, kept)) is not None:
                goals = rewritten
            elif self._branches(goal):
                options = [conjoin([case, *rest]) for case in cases(theory.rules, goal)]
                return self._first_of(options, relation, kept, depth)
            else:
                relation, goals = self._first_accepted(goal, rest, relation, kept), rest
        return self.solve(conjoin(goals), relation, kept)

    def _rewritten(
        self, goals: list[Term], bound: Sequence[Var], kept: Sequence[Var]
    ) -> list[Term] | None:
        normaliser = self.layout.theory.normaliser
        rewritten = None if normaliser.rules.defines(goals[0]) else unsorted(goals, bound, kept)
        if rewritten is None:
            rewritten = normal_step(normaliser, goals, bound, kept, Demand.ORDER)
        return unified(goals, bound, kept) if rewritten is None else rewritten

    def _is_settled(self, goals: list[Term], relation: Relation, kept: Sequence[Var]) -> bool:
        """Whether it makes no difference which answer of the goals comes first."""
        return self.layout.theory.modes.determined(conjoin(goals), relation.columns) >= set(kept)

    def _branches(self, goal: Term) -> bool:
        rules = self.layout.theory.rules
        if indicator(goal) in (formulas.OR, formulas.IF):
            return not rules.is_static(goal)
        return rules.is_derived(goal) and not rules.is_tabled(goal)

    def _first_of(
        self, options: list[Term], relation: Relation, kept: Sequence[Var], depth: int
    ) -> Relation:
        """The first answer of the first option that has one."""
        parts = [empty(kept)]
        for position, option in enumerate(options):
            if position:
                relation = self.solve(negate(options[position - 1]), relation, relation.columns)
            parts.append(self._first(conjuncts(option), relation, kept, depth + 1))
        return self.algebra.union(parts)

    def _first_accepted(
        self, goal: Term, rest: list[Term], relation: Relation, kept: Sequence[Var]
    ) -> Relation:
        """The relation, extended by the goal's first answer for which the rest succeeds."""
        rules, inputs = self.layout.theory.rules, relation.columns
        outputs = among(formulas.exposed(goal), variables(*kept, *rest))
        found = self.solve(goal, relation, variables(*inputs, *outputs))
        if _is_single(found, len(inputs)) or self._is_function(goal, inputs, outputs):
            return found
        rank, accepted = fresh("Rank"), negate(negate(conjoin(rest)))
        if rules.is_static(goal):
            numbered = conjoin([struct("call_nth", goal, rank), accepted])
            ranked = self.solve(numbered, relation, [*found.columns, rank])
        elif rules.is_fluent(goal):
            ranked = self.solve(conjoin([goal, accepted]), relation, variables(*inputs, goal))
            ranked = self._with_positions(ranked, goal, rank)
        else:
            raise CompileError(f"a condition picks the first of {write(goal)}, which has no order")
        return self._least(ranked, rank, inputs, found.columns)

    def _is_function(self, goal: Term, inputs: Sequence[Var], outputs: Sequence[Var]) -> bool:
        determined = self.layout.theory.modes.determined(goal, inputs)
        return indicator(goal) == formulas.ONCE or determined.issuperset(outputs)

    def _with_positions(self, relation: Relation, fluent: Term, rank: Var) -> Relation:
        """The relation, with the position of each tuple's fluent among all the fluents."""
        own = variables(fluent)
        relation = self.algebra.concrete(relation, own)
        seed = self.algebra.project(relation.possible(), own)
        tuples = [
            (
                *values,
                *self.layout.theory.state(
                    [substitute(fluent, dict(zip(own, values, strict=True)))]
                ),
            )
            for values in self.algebra.tuples(seed)
        ]
        positions = from_tuples(self.layout.board, [*own, rank], [*seed.kinds, PLAIN], tuples)
        return self.algebra.join(relation, positions)

    def _least(
        self, ranked: Relation, rank: Var, inputs: Sequence[Var], columns: Sequence[Var]
    ) -> Relation:
        """For each binding of the inputs, the tuple of the lowest rank."""
        ranked = self.algebra.retyped(ranked, rank, PLAIN)
        at, by_rank = ranked.columns.index(rank), defaultdict(list)
        for key, word in ranked.rows.items():
            by_rank[key[at]].append((key, word))
        parts, answered = [empty(columns)], empty(inputs)
        for value in sorted(each for each in by_rank if isinstance(each, int)):
            part = self.algebra.project(ranked.holding(by_rank[value]), columns)
            parts.append(self.algebra.subtract(part, answered))
            answered = self.algebra.union([answered, self.algebra.project(part, inputs)])
        return self.algebra.union(parts)


def _is_single(relation: Relation, inputs: int) -> bool:
    """Whether no state can give two tuples that agree in the first few columns."""
    if len(relation.columns) == inputs:
        return True
    # Two rows may spell one computed number differently, so such columns tell nothing apart.
    plain = [i for i, kind in enumerate(relation.kinds[:inputs]) if kind != COMPUTED]
    lanes: dict[Key, int] = defaultdict(int)
    for key, word in relation.rows.items():
        given = tuple(key[i] for i in plain)
        if axes_of(key) != axes_of(given) or lanes[given] & word.mask:
            return False
        lanes[given] |= word.mask
    return True
