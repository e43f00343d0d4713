"""The compiler. It runs a formula as Prolog would, but on every binding and state at once.

A relation holds the bindings so far. Each goal joins, filters or extends it, and a variable is
projected away as soon as no later goal needs it.
"""

from collections.abc import Iterator, Sequence

from zenith import limits
from zenith.engine import aggregates, numbers
from zenith.engine.algebra import Algebra
from zenith.engine.builtins import Builtins, UnboundVariableError
from zenith.engine.circuit import Node
from zenith.engine.layout import Layout
from zenith.engine.relation import Relation, empty, unit
from zenith.engine.tables import Tables
from zenith.errors import CompileError, TooLargeError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, conjuncts, equation, negate
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import unify

_ONCE = ("once", 1)
_PROVED_ONCE = {formulas.EQUALS, formulas.IS, *formulas.COMPARISONS, *formulas.GOAL_ARGUMENTS}


class Compiler:
    """Compiles the formulas of one theory into one circuit, so that they share their work."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.algebra = Algebra(layout.board)
        self.circuit = self.algebra.circuit
        self._theory = layout.theory
        self._rules = layout.theory.rules
        self._tables = Tables(self.algebra)
        self._builtins = Builtins(layout.theory, self.algebra)
        self._depth = 0

    def value(self, feature: Feature, allowance: int = limits.COMPILE_WORK) -> Node:
        """The node that holds the feature's value."""
        rows = self.bindings(feature, allowance).rows
        return numbers.total(self.circuit, (self.algebra.size(*row) for row in rows.items())).node

    def bindings(self, feature: Feature, allowance: int = limits.COMPILE_WORK) -> Relation:
        """The bindings of the feature's variables that satisfy its formula."""
        relation = self.relation(feature.formula, feature.variables, allowance=allowance)
        return self.algebra.concrete(relation, feature.variables)

    def relation(
        self,
        formula: Term,
        wanted: Sequence[Var],
        given: Relation | None = None,
        allowance: int = limits.COMPILE_WORK,
    ) -> Relation:
        """The wanted variables' bindings. `given` binds some variables beforehand."""
        self.algebra.allowance = allowance
        return self._solve(formula, given or unit(self.layout.board), wanted)

    def _solve(self, formula: Term, relation: Relation, wanted: Sequence[Var]) -> Relation:
        """The wanted variables' bindings, once the formula has run on those of the relation."""
        if self._depth > limits.INLINE_DEPTH:
            raise TooLargeError("a recursion that depends on its inputs goes too deep")
        self._depth += 1
        try:
            goals = conjuncts(formula)
            while goals and relation.rows:
                relation, goals = self._advance(goals, relation, wanted)
                needed = variables(*wanted, *goals)
                relation = self.algebra.project(relation, _among(relation.columns, needed))
        finally:
            self._depth -= 1
        if not relation.rows:
            return empty(wanted)
        for variable in wanted:
            if variable not in relation.columns:
                raise UnboundVariableError(f"{variable.stem} can be left unbound")
        return self.algebra.project(relation, wanted)

    def _advance(
        self, goals: list[Term], relation: Relation, wanted: Sequence[Var]
    ) -> tuple[Relation, list[Term]]:
        """Run or rewrite the next goal. Gives the new relation and the goals that are left."""
        if apart := _independent(goals, relation):
            rest = [goal for i, goal in enumerate(goals) if i not in apart]
            part = conjoin(goals[i] for i in apart)
            found = self._solve(
                part, unit(self.layout.board), _among(wanted, formulas.exposed(part))
            )
            return self.algebra.join(relation, found), rest
        goal, *rest = goals = self._reordered(goals, relation)
        if (rewritten := self._rewritten(goals, relation, wanted)) is not None:
            return relation, rewritten
        needed = variables(*wanted, *rest)
        if self._is_table(goal) or (
            self._rules.is_static(goal) and not formulas.is_disjunction(goal)
        ):
            return self._call(goal, relation, needed), rest
        if (denied := formulas.negated(goal)) is not None:
            return self._negation(denied, relation), rest
        if indicator(goal) in formulas.AGGREGATES:
            relation, result = self._aggregate(goal, relation)
            return relation, [result, *rest]
        if indicator(goal) == _ONCE:
            return self._once(arguments(goal)[0], relation, needed), rest
        cases = self._cases(goal)
        try:
            kept = _among(needed, (*relation.columns, *formulas.exposed(goal)))
            return self._any_of(cases, relation, kept), rest
        except UnboundVariableError:
            if not rest:
                raise
            # The cases bind different variables, so each must meet the later goals by itself.
            return self._any_of([conjoin([case, *rest]) for case in cases], relation, wanted), []

    def _reordered(self, goals: list[Term], relation: Relation) -> list[Term]:
        """The goals, with a table that shares a variable brought before those that do not."""
        for position, goal in enumerate(goals):
            if not relation.columns or not self._is_table(goal):
                break
            if _among(variables(goal), relation.columns):
                return [goal, *goals[:position], *goals[position + 1 :]]
        return goals

    def _rewritten(
        self, goals: list[Term], relation: Relation, wanted: Sequence[Var]
    ) -> list[Term] | None:
        """The goals with the first one put in simpler terms, if it can be."""
        goal, *rest = goals
        if indicator(goal) == formulas.EQUALS:
            return _unified(goal, rest, relation, wanted)
        if self._rules.is_static(goal):
            return None
        if indicator(goal) == ("findall", 3):
            return aggregates.as_count(goals, wanted)
        if indicator(goal) in formulas.AGGREGATES and indicator(arguments(goal)[0])[0] not in (
            "count",
            "sum",
        ):
            return [*conjuncts(aggregates.extreme(goal, relation.columns)), *rest]
        return None

    def _cases(self, goal: Term) -> list[Term]:
        if formulas.is_disjunction(goal):
            return formulas.disjuncts(goal)
        if formulas.is_conditional(goal):
            condition, consequence, alternative = formulas.branches(goal)
            return [
                conjoin([struct("once", condition), consequence]),
                conjoin([negate(condition), alternative]),
            ]
        if self._rules.is_derived(goal):
            return self._rules.definition(goal)
        name, arity = indicator(goal)
        reason = "has a cut" if self._rules.defines(goal) else "is not a connective that it knows"
        raise CompileError(f"{name or 'call'}/{arity} reads the state and {reason}")

    def _any_of(self, cases: list[Term], relation: Relation, wanted: Sequence[Var]) -> Relation:
        return self.algebra.union(
            [empty(wanted), *(self._solve(c, relation, wanted) for c in cases)]
        )

    def _is_table(self, goal: Term) -> bool:
        """Whether the goal can be compiled once for all callers."""
        if not self._rules.defines(goal) or not self._theory.modes.is_relation(goal):
            return False
        if self._rules.is_static(goal):
            return self._theory.answers(goal) is not None
        return self._rules.is_fluent(goal) or self._rules.is_derived(goal)

    def _call(self, goal: Term, relation: Relation, needed: Sequence[Var]) -> Relation:
        if not self._is_table(goal):
            return self._builtins.apply(goal, relation, needed)
        table = self._tables.relation(goal, self._derive)
        table = self.algebra.project(table, _among(table.columns, (*relation.columns, *needed)))
        return self.algebra.join(relation, table)

    def _derive(self, goal: Term) -> Relation:
        if self._rules.is_static(goal):
            return self._builtins.table(variables(goal), self._theory.answers(goal) or ())
        if self._rules.is_fluent(goal):
            stored = self.layout.packing.read(
                self.algebra, self.layout.families.index(indicator(goal))
            )
            return self._solve(
                conjoin(map(equation, arguments(goal), stored.columns)), stored, variables(goal)
            )
        return self._any_of(self._rules.definition(goal), unit(self.layout.board), variables(goal))

    def _negation(self, denied: Term, relation: Relation) -> Relation:
        shared = _among(relation.columns, variables(denied))
        with self._tables.closed():
            found = self._solve(denied, self.algebra.project(relation.possible(), shared), shared)
        return self.algebra.subtract(relation, found)

    def _once(self, condition: Term, relation: Relation, needed: Sequence[Var]) -> Relation:
        kept = _among(needed, (*relation.columns, *formulas.exposed(condition)))
        if not self._theory.modes.determined(condition, relation.columns).issuperset(kept):
            raise CompileError("a condition picks the first of several answers in the state")
        return self._solve(condition, relation, kept)

    def _aggregate(self, goal: Term, relation: Relation) -> tuple[Relation, Term]:
        """The relation with a column for the total, and the equation that delivers it."""
        template, *witness, generator, result = arguments(goal)
        shared = _among(relation.columns, variables(template, *witness, generator))
        groups = aggregates.plain(
            self.algebra, self.algebra.project(relation.possible(), shared), shared
        )
        weight, total = fresh("Weight") if arguments(template) else None, fresh("Total")
        if weight:
            generator = conjoin([generator, struct("is", weight, *arguments(template))])
        with self._tables.closed():
            if witness:
                counted = variables(*shared, *witness, template, weight or 0)
                parts = [self._solve(generator, groups, counted)]
            else:
                parts = list(self._proofs(conjuncts(generator), groups, 0))
        totals = aggregates.totals(self.algebra, groups.possible(), parts, weight, total)
        return self.algebra.join(relation, totals), equation(result, total)

    def _proofs(self, goals: list[Term], relation: Relation, depth: int) -> Iterator[Relation]:
        """Relations that hold, between them, a tuple for each proof of the goals."""
        if depth > limits.INLINE_DEPTH:
            raise TooLargeError("it counts the proofs of a recursion that goes too deep")
        while goals and relation.rows:
            goal, *rest = goals
            if indicator(goal) in (formulas.OR, formulas.IF) or self._rules.is_derived(goal):
                for case in self._cases(goal):
                    yield from self._proofs([*conjuncts(case), *rest], relation, depth + 1)
                return
            settled = (
                _unified(goal, rest, relation, ()) if indicator(goal) == formulas.EQUALS else None
            )
            if settled is None:
                relation, goals = self._proved(goal, relation, variables(*rest)), rest
            else:
                goals = settled
        if relation.rows:
            yield relation

    def _proved(self, goal: Term, relation: Relation, needed: Sequence[Var]) -> Relation:
        """A tuple for each proof of a goal that does not branch."""
        bound = formulas.exposed(goal)
        if indicator(goal) == _ONCE:
            bound = tuple(_among(bound, needed))
        elif self._rules.is_static(goal) and indicator(goal) not in _PROVED_ONCE:
            return self._builtins.numbered(goal, relation)
        return self._solve(goal, relation, variables(*relation.columns, *bound))


def _among(candidates: Sequence[Var], allowed: Sequence[Var]) -> list[Var]:
    return [variable for variable in candidates if variable in allowed]


def _independent(goals: list[Term], relation: Relation) -> list[int]:
    """The positions of the first goal and those linked to it, if none uses the relation."""
    if not relation.columns or _among(variables(goals[0]), relation.columns):
        return []
    group = formulas.components(goals)[0]
    return [] if _among(variables(*(goals[i] for i in group)), relation.columns) else group


def _unified(
    goal: Term, rest: list[Term], relation: Relation, wanted: Sequence[Var]
) -> list[Term] | None:
    """The goals without a first equation that can be settled now, or None if it must be run."""
    left, right = arguments(goal)
    unifier = unify(left, right)
    if unifier is None:
        return [formulas.FALSE]
    if not unifier or not (isinstance(left, Var) or isinstance(right, Var)):
        return [*(equation(*pair) for pair in unifier.items()), *rest]
    if not _is_open(goal, relation):
        return None
    # Both sides are open: give later goals the binding, and make it again once they have run.
    later = [substitute(other, unifier) for other in rest]
    if not _among(list(unifier), wanted):
        return later
    if all(_is_open(other, relation) for other in later):
        raise UnboundVariableError(f"{next(iter(unifier)).stem} can be left unbound")
    return [*later, goal]


def _is_open(goal: Term, relation: Relation) -> bool:
    """Whether the goal is an equation with an unbound variable on each side."""
    unbound = (set(variables(side)).difference(relation.columns) for side in arguments(goal))
    return indicator(goal) == formulas.EQUALS and all(unbound)
