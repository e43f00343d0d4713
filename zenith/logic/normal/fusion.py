"""Deforestation: a list of answers is never built, and each goal that uses it asks the generator.

The `findall/3` moves along to the first goal that uses its list, that goal is rewritten, and so on
until none is left.
"""

from typing import NamedTuple

from zenith.errors import CompileError
from zenith.logic import formulas
from zenith.logic.formulas import conjoin, conjuncts, equation
from zenith.logic.modes import Modes
from zenith.logic.normal.comprehensions import FINDALL, Comprehension
from zenith.logic.normal.consumers import TOTALS, Use
from zenith.logic.normal.folds import FOLDL, Folds
from zenith.logic.normal.hoisting import Rewrite
from zenith.logic.normal.scope import Scope
from zenith.logic.normal.shapes import is_short_list
from zenith.logic.printing import write
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, Var, arguments, fresh, indicator, substitute, variables


class EscapingListError(CompileError):
    """A list of answers is used after the goals at hand, which must be joined with its users."""


class Fusion(NamedTuple):
    """Fuses lists with their users. `rewrite` opens up a user that is an idiom itself."""

    rules: Rules
    modes: Modes
    rewrite: Rewrite

    def step(self, goals: list[Term], scope: Scope) -> list[Term]:
        """Goals that start with a `findall/3`, a step nearer to doing without it."""
        producer, *rest = goals
        source, items = self._comprehension(producer), arguments(producer)[-1]
        if not isinstance(items, Var):
            items, pattern = fresh("List"), items
            return [source.into(items), equation(items, pattern), *rest]
        if not scope.is_spare(items):
            raise EscapingListError(f"{items.stem} is a list that depends on the state")
        uses = [position for position, goal in enumerate(rest) if items in variables(goal)]
        if not uses:
            return rest
        before, (user, *after) = rest[: uses[0]], rest[uses[0] :]
        is_total = uses == [0] and indicator(user) in TOTALS and not self.rules.defines(user)
        if not is_total and not scope.is_known(source.template, source.generator):
            raise CompileError(f"what {items.stem} holds depends on how its clause is called")
        moved = source.apart(scope).into(items)
        if not all(map(self._is_pending, before)):
            return [*before, moved, user, *after]
        inner = scope.binding(items, *(arguments(goal)[-1] for goal in before))
        is_set = self._is_set(source, scope)
        use = Use(user, items, source.apart(scope), inner.before(*after), self.modes, is_set)
        rewritten = [*conjuncts(self._without_list(use, after, inner)), *after]
        return [*before, *([moved] if items in variables(*rewritten) else []), *rewritten]

    def _comprehension(self, findall: Term) -> Comprehension:
        template, generator, _ = arguments(findall)
        is_own = self.rules.defines(generator)
        return Comprehension(template, generator) if is_own else Comprehension.of(findall)

    def _is_pending(self, goal: Term) -> bool:
        """Whether a goal makes another list that is yet to be fused, and binds nothing else."""
        is_list = indicator(goal) == FINDALL and isinstance(arguments(goal)[-1], Var)
        return is_list and not self.rules.is_static(goal)

    def _is_set(self, source: Comprehension, scope: Scope) -> bool:
        is_whole = set(scope.free(source.generator)) <= set(variables(source.template))
        return source.is_distinct or (is_whole and self.rules.is_fluent(source.generator))

    def _without_list(self, use: Use, after: list[Term], scope: Scope) -> Term:
        goal, rules = use.goal, self.rules
        if indicator(goal) in formulas.GOAL_ARGUMENTS:
            rewritten = self._within(use)
        elif folded := self._folded(use):
            rewritten = folded
        elif rules.defines(goal):
            rewritten = formulas.disjoin(rules.as_called(goal)) if self._opens(use) else None
        else:
            rewritten = use.fused() or self.rewrite(goal, after, scope)
        if rewritten is None:
            raise CompileError(
                f"{write(goal)} needs a list that depends on the state, and such a list compiles"
                " only where it is counted, added up, filtered or searched"
            )
        return rewritten

    def _opens(self, use: Use) -> bool:
        """Whether to unfold a user. Only known lists, or the compiler's values, end a recursion."""
        goal, rules = use.goal, self.rules
        lists = rules.structural_arguments(goal)
        if not rules.is_disjunctive(goal) or rules.is_tabled(goal) or use.items in lists:
            return False
        ends = use.scope.is_compiled or (bool(lists) and all(map(is_short_list, lists)))
        return ends or not rules.is_recursive(goal)

    def _folded(self, use: Use) -> Term | None:
        goal, own = use.goal, arguments(use.goal)
        if use.items not in own or use.beside(position := own.index(use.items)) is None:
            return None
        folds = Folds(self.rules, self.modes, use.source, use.scope, fresh("Item"), fresh("Tail"))
        if self.rules.defines(goal):
            return folds.recursion(goal, position) if self.rules.is_recursive(goal) else None
        return folds.library(goal) if (indicator(goal), position) == (FOLDL, 1) else None

    def _within(self, use: Use) -> Term | None:
        """A connective, in which each goal that uses the list makes its own."""

        def supplied(goal: Term) -> Term:
            if use.items not in variables(goal):
                return goal
            own = fresh(use.items.stem)
            made = use.source.apart(use.scope).into(own)
            return conjoin([made, substitute(goal, {use.items: own})])

        if indicator(use.goal) == FINDALL:
            inner = self._comprehension(use.goal)
            inner = inner._replace(generator=formulas.map_goals(inner.generator, supplied))
            rewritten = inner.into(arguments(use.goal)[-1])
        else:
            rewritten = formulas.map_goals(use.goal, supplied)
        return None if use.items in variables(rewritten) else rewritten
