"""The rewrites that depend on what is bound, applied to goals from left to right."""

from collections.abc import Callable

from zenith.errors import CompileError
from zenith.logic import formulas
from zenith.logic.formulas import FALSE, TRUE, conjoin, conjuncts, disjoin, equation, negate
from zenith.logic.modes import Modes
from zenith.logic.normal import closures, comprehensions, traversals
from zenith.logic.normal.comprehensions import Comprehension
from zenith.logic.normal.consumers import CONSUMERS, filtered
from zenith.logic.normal.cuts import closed, first_answer, is_semideterministic
from zenith.logic.normal.fusion import fused
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.normal.shapes import LONGEST, Shapes, StaticSolver
from zenith.logic.printing import write
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    CONS,
    NIL,
    Indicator,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    is_ground,
    renaming,
    skeleton,
    split_list,
    struct,
    substitute,
    subterms,
    variables,
)
from zenith.logic.unify import unify

_MEMBER = ("member", 2)
_LIST_MAKERS = {comprehensions.FINDALL, ("bagof", 3), ("setof", 3), *traversals.FILTERS}
_INTRODUCED = (_MEMBER, ("memberchk", 2), comprehensions.DISTINCT, comprehensions.ORDER_BY)
"""The library predicates that rewrites call, and that a theory may define for itself."""
_Rewrite = Callable[[Term, list[Term], Scope], Term | None]


class Normaliser:
    """Rewrites the first of some goals, if it is an idiom, towards the core language.

    The compiler takes a step whenever it meets a goal, since it then knows just what is bound.
    Without `answers`, no rewrite asks Prolog about static goals.
    """

    def __init__(self, rules: Rules, modes: Modes, answers: StaticSolver | None = None) -> None:
        self.rules = rules
        self.modes = modes
        self._redefined = [name for name in _INTRODUCED if rules.defines(skeleton(name))]
        self._shapes = answers and Shapes(rules, modes, answers)
        self._rewrites: dict[Indicator, _Rewrite] = {
            **{("call", arity): self._call for arity in range(1, 9)},
            **dict.fromkeys(traversals.MAPS | traversals.FOLDS, self._loop),
            **dict.fromkeys(traversals.FILTERS, self._filter),
            **dict.fromkeys(formulas.GROUPINGS, self._grouping),
            **dict.fromkeys([formulas.NOT, ("not", 1), ("forall", 2)], self._negation),
            comprehensions.AGGREGATE_ALL: self._aggregate_all,
            comprehensions.DISTINCT: self._distinct,
            comprehensions.ORDER_BY: self._order_by,
            formulas.ONCE: self._once,
            **dict.fromkeys([("phrase", 2), ("phrase", 3)], self._phrase),
            ("call_nth", 2): self._call_nth,
            ("ignore", 1): self._ignore,
            ("^", 2): lambda goal, *_: closed(arguments(goal)[1]),
        }

    def step(self, goals: list[Term], scope: Scope) -> list[Term] | None:
        """The goals after one rewrite, or None if the first is in normal form.

        It raises `CompileError` for an idiom that has no core form.
        """
        goal, *rest = goals
        if indicator(goal) == formulas.EQUALS:
            return _list_equation(goal, rest, scope)
        if self.rules.is_static(goal):
            return self._shapes.spelt_out(goals, scope) if self._shapes and rest else None
        if self.rules.defines(goal):
            meaning = self._unfolded(goal, scope)
            return None if meaning is None else [*conjuncts(meaning), *rest]
        rewritten = self._rewritten(goal, rest, scope)
        for name, arity in self._redefined if rewritten else ():
            if _uses(rewritten or [], (name, arity)) > _uses(goals, (name, arity)):
                raise CompileError(
                    f"{write(goal)} needs the library's {name}/{arity}, not the theory's"
                )
        return rewritten

    def _rewritten(self, goal: Term, rest: list[Term], scope: Scope) -> list[Term] | None:
        if indicator(goal) == comprehensions.FINDALL:
            return fused([goal, *rest], scope, self.rules, self.modes)
        rewrite = self._rewrites.get(indicator(goal))
        meaning = rewrite and rewrite(goal, rest, scope)
        return None if meaning is None else [*conjuncts(meaning), *rest]

    def _unfolded(self, goal: Term, scope: Scope) -> Term | None:
        """A recursion over known lists, or an operator whose clauses are not those of its calls."""
        rules = self.rules
        if not rules.is_disjunctive(goal) or (rules.is_tabled(goal) and scope.demand):
            return None
        lists = rules.structural_arguments(goal) if not rules.is_tabled(goal) else []
        if indicator(goal) in rules.called or (lists and all(map(_is_short_list, lists))):
            return disjoin(rules.as_called(goal))
        return None

    def _call(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        return closures.reduced(goal, scope)

    def _phrase(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        nonterminal, items, *left = arguments(goal)
        called = closures.reduced(closures.call(nonterminal, items, *left or [NIL]), scope)
        return called if called is not None and self.rules.defines(called) else None

    def _call_nth(self, goal: Term, rest: list[Term], scope: Scope) -> Term:
        """A fluent's answers come in the order of `fluent/1`, so a count gives each its number."""
        fluent, number = arguments(goal)
        if not self.rules.is_fluent(fluent) or not scope.is_known(fluent):
            raise CompileError(
                f"a cut in only some branches depends on the order of {write(fluent)}"
            )
        other, mine, theirs = scope.apart(fluent), fresh("Position"), fresh("Position")
        earlier = conjoin([other, _position(other, theirs), struct("=<", theirs, mine)])
        count = struct(comprehensions.AGGREGATE_ALL[0], "count", earlier, number)
        return conjoin([fluent, _position(fluent, mine), count])

    def _ignore(self, goal: Term, rest: list[Term], scope: Scope) -> Term:
        return formulas.conditional(closed(arguments(goal)[0]), TRUE, TRUE)

    def _loop(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        if (calls := traversals.unrolled(goal)) is not None:
            return calls
        closure, *lists = arguments(goal)
        is_test = len(lists) == 1 and scope.demand == Demand.ANSWERS
        if not is_test or not self._can_search(closure, lists[0], scope):
            return None
        item = fresh("Item")
        failure = negate(closures.call(closure, item))
        return negate(conjoin([struct(_MEMBER[0], item, lists[0]), failure]))

    def _filter(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        """A filter as comprehensions, unless a later goal needs the very list."""
        closure, items, *results = arguments(goal)
        users = (g for g in formulas.calls(conjoin(rest)) if set(results) & set(variables(g)))
        if not self._can_search(closure, items, scope) or not all(
            self._may_fuse(user, results) for user in users
        ):
            return None
        if not all(map(scope.is_free, results)) and (_is_short_list(items) or items in results):
            return None
        item = fresh("Item")
        return filtered(goal, Comprehension(item, struct(_MEMBER[0], item, items)))

    def _can_search(self, closure: Term, items: Term, scope: Scope) -> bool:
        """Whether `member/2` can give each item of a list to a closure, as a loop would."""
        is_independent = not closures.shared_variables(closure, scope)
        return scope.is_ground(items) and is_independent and _MEMBER not in self._redefined

    def _may_fuse(self, goal: Term, lists: list[Term]) -> bool:
        if self.rules.defines(goal):
            return not self.rules.structural_arguments(goal)
        if indicator(goal) == formulas.EQUALS:
            return [side in lists for side in arguments(goal) if isinstance(side, Var)] == [True]
        return indicator(goal) in CONSUMERS or indicator(goal) in formulas.GROUPINGS

    def _grouping(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        return comprehensions.from_grouping(goal, scope)

    def _aggregate_all(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        return comprehensions.from_aggregate_all(goal, scope)

    def _distinct(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        witness, generator = arguments(goal)
        others = set(variables(generator)).difference(variables(witness), scope.bound)
        if not all(map(scope.before(*rest).is_spare, others)) or scope.demand == Demand.ORDER:
            raise CompileError("distinct/2 picks the first of several answers in the state")
        return generator if scope.demand == Demand.ANSWERS else None

    def _order_by(self, goal: Term, rest: list[Term], scope: Scope) -> Term:
        if scope.demand == Demand.ORDER:
            raise CompileError("a condition picks the first answer from a sorted list of the state")
        return arguments(goal)[1]

    def _once(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        """`once/1`, with a list that later goals use made after it instead of within it."""
        goals, outer = conjuncts(arguments(goal)[0]), scope.before(*rest)
        escaping = {v for v in scope.free(goal) if v in outer.wanted}
        at = next((i for i, g in enumerate(goals) if self._makes_list(g, escaping)), None)
        if at is None:
            return None
        before, (maker, *after) = goals[:at], goals[at:]
        if at == 0 and (opened := self._opened(maker, [*after, *rest], scope)) is not None:
            return first_answer([*conjuncts(opened), *after])
        if at == 0:
            return first_answer(goals) if is_semideterministic(maker) else None
        *inputs, items = arguments(maker)
        is_fixed = scope.is_ground(*set(variables(*inputs)).intersection(variables(*after)))
        if (
            indicator(maker) != comprehensions.FINDALL
            or items in variables(*before)
            or not is_fixed
        ):
            return None
        assert isinstance(items, Var)
        return conjoin([substitute(goal, renaming([items])), maker])

    def _makes_list(self, goal: Term, candidates: set[Var]) -> bool:
        """Whether a goal may bind one of some variables to a list that depends on the state."""
        if self.rules.is_static(goal) or candidates.isdisjoint(variables(goal)):
            return False
        if self.rules.defines(goal):
            bodies = [] if self.rules.is_recursive(goal) else self.rules.as_called(goal)
            calls = conjuncts(bodies[0]) if len(bodies) == 1 and self.rules.is_derived(goal) else []
            return any(self._makes_list(each, candidates) for each in calls)
        is_listing = indicator(goal) == comprehensions.AGGREGATE_ALL and (
            indicator(arguments(goal)[0]) in (("bag", 1), ("set", 1))
        )
        return (is_listing or indicator(goal) in _LIST_MAKERS) and arguments(goal)[-1] in candidates

    def _opened(self, maker: Term, rest: list[Term], scope: Scope) -> Term | None:
        if self.rules.defines(maker):
            return disjoin(self.rules.as_called(maker))
        rewrite = self._rewrites.get(indicator(maker))
        return rewrite(maker, rest, scope._replace(demand=Demand.ORDER)) if rewrite else None

    def _negation(self, goal: Term, rest: list[Term], scope: Scope) -> Term | None:
        """`\\+ (member(X, [A, B]), p(X))` as `\\+ p(A), \\+ p(B)`."""
        first, *others = conjuncts(formulas.negated(goal) or TRUE) or [TRUE]
        if indicator(first) != _MEMBER or self.rules.defines(first):
            return None
        item, items = arguments(first)
        if not _is_short_list(items) or is_ground(items) or not scope.is_known(item):
            return None
        cases = (_with_value(item, each, others, scope) for each in split_list(items)[0])
        return conjoin(map(negate, cases))


def _uses(goals: list[Term], predicate: Indicator) -> int:
    return sum(indicator(term) == predicate for term in subterms(*goals))


def _position(fluent: Term, position: Var) -> Term:
    """The static goal that finds a ground fluent among the answers of `fluent/1`."""
    each = fresh("Fluent")
    numbered = struct("call_nth", struct("fluent", each), position)
    return struct("once", conjoin([numbered, struct("==", each, fluent)]))


def _is_short_list(term: Term) -> bool:
    elements, tail = split_list(term)
    return tail == NIL and len(elements) <= LONGEST


def _with_value(pattern: Term, value: Term, goals: list[Term], scope: Scope) -> Term:
    if isinstance(pattern, Var) and scope.is_free(pattern):
        return substitute(conjoin(goals), {pattern: value})
    return conjoin([equation(pattern, value), *goals])


def _list_equation(goal: Term, rest: list[Term], scope: Scope) -> list[Term] | None:
    """The goals, with what an equation says of a list passed on to those after it."""
    sides = arguments(goal)
    if not any(side == NIL or indicator(side) == (CONS, 2) for side in sides):
        return None
    if (unifier := unify(*sides)) is None:
        return [FALSE]
    passed = {variable: value for variable, value in unifier.items() if scope.is_spare(variable)}
    if not passed and any(isinstance(side, Var) for side in sides):
        return None
    kept = (equation(*pair) for pair in unifier.items() if pair[0] not in passed)
    return [*kept, *(substitute(other, passed) for other in rest)]
