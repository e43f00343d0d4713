"""The rewrites that depend on what is bound, applied to goals from left to right."""

from functools import partial

from zenith.errors import CompileError
from zenith.logic import formulas
from zenith.logic.formulas import TRUE, conjuncts, disjoin
from zenith.logic.modes import Modes
from zenith.logic.normal import closures, comprehensions, sequences, traversals
from zenith.logic.normal.comprehensions import DISTINCT, FINDALL, MEMBER, ORDER_BY
from zenith.logic.normal.constructors import as_equations
from zenith.logic.normal.cuts import closed
from zenith.logic.normal.fusion import Fusion
from zenith.logic.normal.hoisting import Rewrite, hoisted
from zenith.logic.normal.loops import Loops, list_equation
from zenith.logic.normal.scope import Scope
from zenith.logic.normal.shapes import Shapes, StaticSolver, is_short_list
from zenith.logic.printing import write
from zenith.logic.rules import Rules
from zenith.logic.terms import NIL, Indicator, Term, arguments, indicator, skeleton, subterms

_INTRODUCED = (MEMBER, ("memberchk", 2), DISTINCT, ORDER_BY)
"""The library predicates that rewrites call, and that a theory may define for itself."""


class Normaliser:
    """Rewrites the first of some goals, if it is an idiom, towards the core language.

    The compiler takes a step whenever it meets a goal, since it then knows just what is bound.
    """

    def __init__(self, rules: Rules, modes: Modes, answers: StaticSolver) -> None:
        self.rules = rules
        self.modes = modes
        self._redefined = [name for name in _INTRODUCED if rules.defines(skeleton(name))]
        self._shapes = Shapes(rules, modes, answers)
        self._fusion = Fusion(rules, modes, self._meaning)
        loops = Loops(rules)
        self._rewrites: dict[Indicator, Rewrite] = {
            **{("call", arity): _call for arity in range(1, 9)},
            **dict.fromkeys([("phrase", 2), ("phrase", 3)], self._phrase),
            **dict.fromkeys(traversals.MAPS | traversals.FOLDS, loops.map_or_fold),
            **dict.fromkeys(traversals.FILTERS, loops.filter),
            **dict.fromkeys([formulas.NOT, ("not", 1), ("forall", 2)], loops.negation),
            **dict.fromkeys(formulas.GROUPINGS, comprehensions.from_grouping),
            comprehensions.AGGREGATE_ALL: comprehensions.from_aggregate_all,
            DISTINCT: sequences.distinct,
            ORDER_BY: sequences.order_by,
            sequences.CALL_NTH: partial(sequences.call_nth, rules),
            formulas.ONCE: partial(hoisted, rules=rules, rewrite=self._meaning),
            ("ignore", 1): _ignore,
            ("^", 2): _existential,
        }

    def step(self, goals: list[Term], scope: Scope) -> list[Term] | None:
        """The goals after one rewrite, or None if the first is in normal form.

        It raises `CompileError` for an idiom that has no core form.
        """
        goal, *rest = goals
        if indicator(goal) == formulas.EQUALS:
            return list_equation(goal, rest, scope)
        if (equations := as_equations(goal, scope, self.rules)) is not None:
            return _followed(equations, rest)
        if self.rules.is_static(goal):
            return self._shapes.spelt_out(goals, scope)
        if self.rules.defines(goal):
            return _followed(self._unfolded(goal, scope), rest)
        if indicator(goal) == FINDALL:
            return self._checked(goals, self._fusion.step(goals, scope))
        rewritten = _followed(self._meaning(goal, rest, scope), rest)
        return rewritten and self._checked(goals, rewritten)

    def _meaning(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        rewrite = self._rewrites.get(indicator(goal))
        return rewrite(goal, rest, scope) if rewrite else None

    def _checked(self, goals: list[Term], rewritten: list[Term]) -> list[Term]:
        """The rewritten goals, unless they would call the theory where they mean the library."""
        for name, arity in self._redefined:
            if _uses(rewritten, (name, arity)) > _uses(goals, (name, arity)):
                needed = f"the library's {name}/{arity}, but the theory defines its own"
                raise CompileError(f"{write(goals[0])} needs {needed}")
        return rewritten

    def _unfolded(self, goal: Term, scope: Scope) -> Term | None:
        """A recursion over known lists, or an operator whose clauses are not those of its calls."""
        rules = self.rules
        if not rules.is_disjunctive(goal) or (rules.is_tabled(goal) and scope.demand):
            return None
        lists = [] if rules.is_tabled(goal) else rules.structural_arguments(goal)
        if indicator(goal) in rules.called or (lists and all(map(is_short_list, lists))):
            return disjoin(rules.as_called(goal))
        return None

    def _phrase(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        nonterminal, items, *left = arguments(goal)
        called = closures.reduced(closures.call(nonterminal, items, *left or [NIL]), scope)
        return called if called is not None and self.rules.defines(called) else None


def _call(goal: Term, rest: list[Term], scope: Scope) -> Term | None:
    return closures.reduced(goal, scope)


def _ignore(goal: Term, rest: list[Term], scope: Scope) -> Term:
    return formulas.conditional(closed(arguments(goal)[0]), TRUE, TRUE)


def _existential(goal: Term, rest: list[Term], scope: Scope) -> Term:
    return closed(arguments(goal)[1])


def _followed(meaning: Term | None, rest: list[Term]) -> list[Term] | None:
    return None if meaning is None else [*conjuncts(meaning), *rest]


def _uses(goals: list[Term], predicate: Indicator) -> int:
    return sum(indicator(term) == predicate for term in subterms(*goals))
