"""The delete relaxation: what any moves might add or delete, as conditions on the present state.

Every step only weakens a condition, so whatever can really happen still satisfies the result.
"""

from collections.abc import Iterator, Sequence

from zenith import limits
from zenith.errors import TooLargeError
from zenith.logic import formulas
from zenith.logic.formulas import conjoin, conjuncts, negate
from zenith.logic.modes import Bound, Modes, UnboundError
from zenith.logic.persistence import persists
from zenith.logic.preimage import ADDS, DELETES, PREIMAGE
from zenith.logic.rules import Clause, Rules
from zenith.logic.terms import (
    Indicator,
    Term,
    fresh,
    indicator,
    is_ground,
    skeleton,
    struct,
    variables,
    variant,
)
from zenith.logic.unify import Case, solve_equations

_OPERATORS = (("legal", 2), ADDS, DELETES)


class Relaxation:
    """Relaxes the moves' effects on one family of fluents.

    A fluent of that family at the top of a relaxed body means that it may come to hold. Every other
    goal is about the present.
    """

    def __init__(self, rules: Rules, modes: Modes, family: Indicator) -> None:
        self._rules = rules
        self._modes = modes
        self._family = family

    def effects(self, effect: Indicator, roles: Sequence[Term]) -> list[Clause]:
        """The fluents that moves may add, or delete, each with its condition."""
        fluent, move = skeleton(self._family), fresh("Move")
        effected = struct(effect[0], move, fluent)
        cases = [(fluent, [effected, struct("legal", role, move)]) for role in roles]
        clauses = (Clause(head, self._body(head, goals)) for head, goals in self._unfolded(cases))
        return list({variant(struct(":-", c.head, c.body)): c for c in clauses}.values())

    def _unfolded(self, queue: list[Case]) -> Iterator[Case]:
        """The cases in disjunctive normal form, with their equations solved."""
        for head, goals in queue:
            if len(queue) > limits.RELAXED_CASES:
                raise TooLargeError("its effects have too many cases")
            for at, goal in enumerate(goals):
                if (options := self._options(goal)) is not None:
                    opened = ([*goals[:at], *conjuncts(way), *goals[at + 1 :]] for way in options)
                    queue += (case for each in opened if (case := solve_equations(head, each)))
                    break
            else:
                yield head, goals

    def _options(self, goal: Term) -> list[Term] | None:
        """The formulas of which a goal is the disjunction, or None if it is to stay folded."""
        rules = self._rules
        if indicator(goal) in _OPERATORS:
            return rules.definition(goal)
        if goal == formulas.FALSE or (formulas.is_disjunction(goal) and not rules.is_static(goal)):
            return formulas.disjuncts(goal)
        if rules.is_derived(goal) and not rules.is_recursive(goal) and not self._only_fades(goal):
            return rules.definition(goal)
        return None

    def _only_fades(self, goal: Term) -> bool:
        """Whether no move can bring a goal about, so that it holds now if it ever will."""
        rules, move = self._rules, fresh("Move")
        if rules.is_fluent(goal):
            return not rules.definition(struct(ADDS[0], move, goal))
        ways = rules.definition(struct(PREIMAGE[0], move, goal))
        return bool(ways) and all(goal in conjuncts(way) for way in ways)

    def _body(self, head: Term, goals: list[Term]) -> Term:
        """The relaxed body: the goals that are kept, while the rest are taken to hold."""
        outer = frozenset(variables(head, *formulas.exposed(conjoin(goals))))
        kept = self._runnable([g for g in dict.fromkeys(goals) if self._is_kept(g, outer)], outer)
        parts = [[kept[i] for i in part] for part in formulas.components(kept)]
        # A part that says only that something exists somewhere costs more than it tells.
        relevant = [
            self._with_test(part, head)
            for part in parts
            if is_ground(part[0]) or set(variables(head)) & set(variables(*part))
        ]
        # The static parts go first, as they may rule the clause out. The domain binds what is
        # still loose, and stops a counter from growing for ever.
        relevant.sort(key=lambda part: not self._rules.is_static(part))
        return conjoin([*relevant, struct("fluent", head)])

    def _is_kept(self, goal: Term, outer: Bound) -> bool:
        if (denied := formulas.negated(goal)) is not None:
            return persists(self._rules, denied, outer)
        is_own = indicator(goal) == self._family
        return is_own or self._rules.is_static(goal) or self._only_fades(goal)

    def _runnable(self, goals: list[Term], outer: Bound) -> list[Term]:
        """The goals that still get their inputs: tests first, then linked from the family's."""
        kept: list[Term] = []
        bound: Bound = frozenset()

        def rank(goal: Term) -> tuple[bool, bool, bool]:
            binds = not bound.issuperset(formulas.exposed(goal))
            return binds, bound.isdisjoint(variables(goal)), indicator(goal) != self._family

        while ready := [g for g in goals if g not in kept and self._is_ready(g, bound, outer)]:
            kept.append(min(ready, key=rank))
            bound = bound.union(formulas.exposed(kept[-1]))
        return kept

    def _is_ready(self, goal: Term, bound: Bound, outer: Bound) -> bool:
        """Whether a goal binds all its variables, and can do without those still unbound."""
        try:
            after = self._modes.flow(goal, bound, outer, outer - bound)
        except UnboundError:
            return False
        return after.issuperset(formulas.exposed(goal))

    def _with_test(self, goals: list[Term], head: Term) -> Term:
        """Linked goals, with those that follow the recursion and the head's variables as one test.

        The test is compiled on its own, and so outside the recursion's loop.
        """
        needed = set(variables(head)).intersection(variables(*goals))
        for position in range(1, len(goals)):
            binding, test = conjoin(goals[:position]), goals[position:]
            is_recursive = self._family in map(indicator, test)
            if needed <= set(formulas.exposed(binding)) and not is_recursive:
                return conjoin([binding, negate(negate(conjoin(test)))])
        return conjoin(goals)
