"""Query rewriting: how the compiler reorders and rewrites its goals before it runs the next.

`bound` holds the variables that have values by now, and `wanted` those needed after the last goal.
"""

from collections.abc import Callable, Sequence

from zenith.errors import CompileError
from zenith.logic import formulas
from zenith.logic.formulas import conjoin, conjuncts, equation, negate
from zenith.logic.normal.comprehensions import ASCENDING, DESCENDING, DISTINCT, ORDER_BY
from zenith.logic.normal.fusion import EscapingListError
from zenith.logic.normal.normaliser import Normaliser
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.normal.traversals import TRAVERSALS, by_cases
from zenith.logic.normal.walk import normalised
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    Struct,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    renaming,
    split_list,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import unify

_PRECEDES = {ASCENDING: "@<", DESCENDING: "@>"}
_BEATS = {"max": "@>", "min": "@<"}
_CONSTRAINTS = {
    *((name, 2) for name in ("dif", "in", "ins", "#=", "#\\=", "#<", "#>", "#=<", "#>=")),
    *((name, 1) for name in ("all_different", "all_distinct")),
}


class UnboundVariableError(CompileError):
    """A variable is needed that the goals so far have not bound."""


class UnboundListError(UnboundVariableError):
    """A list of answers is needed, and only the goals that use it can stand in for it."""


def normal_step(
    normaliser: Normaliser,
    goals: list[Term],
    bound: Sequence[Var],
    wanted: Sequence[Var],
    demand: Demand = Demand.ANSWERS,
) -> list[Term] | None:
    """The goals with the first rewritten, if it is an idiom outside the core language."""
    goal, rules = goals[0], normaliser.rules
    scope = Scope(frozenset(bound), frozenset(wanted), demand=demand, is_compiled=True)
    try:
        rewritten = normaliser.step(goals, scope)
    except EscapingListError as error:
        raise UnboundListError(str(error)) from None
    if rewritten is None:
        is_loop = indicator(goal) in TRAVERSALS and not (
            rules.defines(goal) or rules.is_static(goal)
        )
        return [by_cases(goal), *goals[1:]] if is_loop else None
    if not rules.is_static(goal):
        return rewritten
    # A static goal's table is packed by the fluents after it, so loops over its list unroll first.
    return conjuncts(normalised(conjoin(rewritten), scope._replace(is_compiled=False), normaliser))


def unsorted(goals: list[Term], bound: Sequence[Var], wanted: Sequence[Var]) -> list[Term] | None:
    """Goals with the same first answer, if the first goal sorts its answers or drops repeats."""
    goal, *rest = goals
    if indicator(goal) not in (DISTINCT, ORDER_BY):
        return None
    key, generator = arguments(goal)
    if indicator(goal) == DISTINCT:
        others = [v for v in variables(generator) if v not in (*bound, *variables(key))]
        return None if among(others, variables(*wanted, *rest)) else [*conjuncts(generator), *rest]
    (order, *further), _ = split_list(key)
    if further or indicator(order)[0] not in _PRECEDES:
        return None
    (mine,), apart = arguments(order), renaming(v for v in variables(*goals) if v not in bound)
    precedes = struct(_PRECEDES[indicator(order)[0]], substitute(mine, apart), mine)
    rival = [substitute(generator, apart), precedes, *(substitute(g, apart) for g in rest)]
    return [*conjuncts(generator), negate(conjoin(rival)), *rest]


def distinguishing(goal: Term, needed: Sequence[Var]) -> Sequence[Var]:
    """The variables that tell apart the proofs of a goal that does not branch."""
    if indicator(goal) == DISTINCT and arguments(arguments(goal)[1]):
        return variables(arguments(goal)[0])
    own = formulas.exposed(goal)
    return among(own, needed) if indicator(goal) == formulas.ONCE else own


def among(candidates: Sequence[Var], allowed: Sequence[Var]) -> list[Var]:
    return [variable for variable in candidates if variable in allowed]


def independent(goals: list[Term], bound: Sequence[Var]) -> list[int]:
    """The positions of the first goal and those linked to it, if none has a bound variable."""
    if not bound or among(variables(goals[0]), bound):
        return []
    group = formulas.components(goals)[0]
    return [] if among(variables(*(goals[i] for i in group)), bound) else group


def reordered(
    goals: list[Term], bound: Sequence[Var], is_tabulable: Callable[[Term], bool]
) -> list[Term]:
    """The goals, with a tabulable goal that has a bound variable before those that have none."""
    for position, goal in enumerate(goals):
        if not bound or not is_tabulable(goal):
            break
        if among(variables(goal), bound):
            return [goal, *goals[:position], *goals[position + 1 :]]
    return goals


def cases(rules: Rules, goal: Term) -> list[Term]:
    """The formulas of which a disjunction, a conditional or a derived goal is the disjunction."""
    if formulas.is_disjunction(goal):
        return formulas.disjuncts(goal)
    if formulas.is_conditional(goal):
        condition, consequence, alternative = formulas.branches(goal)
        met, unmet = struct("once", condition), negate(condition)
        return [conjoin([met, consequence]), conjoin([unmet, alternative])]
    if rules.is_derived(goal):
        return rules.definition(goal)
    name, arity = formulas.SOFT_IF if indicator(goal) == formulas.OR else indicator(goal)
    if name in ("", "call"):
        raise CompileError("it calls a goal that is not known until the rule runs")
    if not rules.defines(goal):
        raise CompileError(f"{name}/{arity} reads the state and has no compiled form")
    raise CompileError(f"{name}/{arity} reads the state, is tabled, and has a cut")


def best_answer(rules: Rules, goal: Term, bound: Sequence[Var]) -> list[Term]:
    """A goal tabled with `max` or `min`, rewritten as an answer that no other answer beats."""
    (name, arity), own, modes = indicator(goal), arguments(goal), rules.table_modes(goal)
    assert modes is not None
    (position, *others), order = modes.positions, _BEATS.get(modes.operation)
    has_cut = any(formulas.has_cut(clause.body) for clause in rules.clauses[name, arity])
    if order is None or others or has_cut or rules.is_recursive(goal):
        raise CompileError(
            f"{name}/{arity} reads the state and is tabled with modes, which compiles only for one"
            " max or min, with no recursion or cut"
        )
    before, best, after = own[:position], own[position], own[position + 1 :]
    if not isinstance(best, Var) or best in (*bound, *variables(*before, *after)):
        raise CompileError(f"{name}/{arity} is tabled with modes, and is called with its result")
    other = fresh("Other")
    mine, rival = (
        formulas.disjoin(rules.definition(struct(name, *before, value, *after)))
        for value in (best, other)
    )
    # An answer that leaves another argument open has a table entry of its own, so it is refused.
    closed = [struct("==", v, v) for v in variables(*before, *after) if v not in bound]
    unbeaten = negate(conjoin([rival, struct(order, other, best)]))
    return [*formulas.conjuncts(mine), *closed, unbeaten]


def is_constraint(rules: Rules, formula: Term) -> bool:
    """Whether a formula only posts constraints, such as `dif/2`, whose order is immaterial."""
    goals = formulas.conjuncts(formula)
    return all(indicator(goal) in _CONSTRAINTS and not rules.defines(goal) for goal in goals)


def generalised(rules: Rules, goal: Term) -> list[Term]:
    """A recursive goal without the constants that its recursion changes, then their equations.

    Otherwise each constant would get a table, and those tables would be recursive in each other.
    """
    changing = {
        position
        for clause in rules.clauses[indicator(goal)]
        for call in formulas.calls(clause.body)
        if indicator(call) == indicator(goal)
        for position, pair in enumerate(zip(arguments(clause.head), arguments(call), strict=True))
        if pair[0] != pair[1]
    }
    own = arguments(goal)
    free = {i: fresh("X") for i in sorted(changing) if not isinstance(own[i], Var | Struct)}
    general = struct(indicator(goal)[0], *(free.get(i, argument) for i, argument in enumerate(own)))
    return [general, *(equation(variable, own[i]) for i, variable in free.items())]


def unified(goals: list[Term], bound: Sequence[Var], wanted: Sequence[Var]) -> list[Term] | None:
    """The goals without the first, if that is an equation which rewriting can settle."""
    goal, *rest = goals
    if indicator(goal) != formulas.EQUALS:
        return None
    left, right = arguments(goal)
    unifier = unify(left, right)
    if unifier is None:
        return [formulas.FALSE]
    if not unifier or not (isinstance(left, Var) or isinstance(right, Var)):
        return [*(equation(*pair) for pair in unifier.items()), *rest]
    if not _is_open(goal, bound):
        return None
    # Later goals take the binding now, and it is made again once they have supplied a value.
    later = [substitute(other, unifier) for other in rest]
    if not among(list(unifier), wanted):
        return later
    if all(_is_open(other, bound) for other in later):
        raise UnboundVariableError(f"{next(iter(unifier)).stem} can be left unbound")
    return [*later, goal]


def _is_open(goal: Term, bound: Sequence[Var]) -> bool:
    """Whether the goal is an equation with an unbound variable on each side."""
    unbound = (set(variables(side)).difference(bound) for side in arguments(goal))
    return indicator(goal) == formulas.EQUALS and all(unbound)


def as_totals(goals: list[Term], bound: Sequence[Var], wanted: Sequence[Var]) -> list[Term] | None:
    """The goals rewritten as counts and negations, if the first is a `max` or a `min`."""
    goal, *rest = goals
    if indicator(goal) not in formulas.AGGREGATES:
        return None
    name, _ = indicator(arguments(goal)[0])
    if name in ("max", "min"):
        return [*conjuncts(_extreme(goal, ">" if name == "max" else "<", bound)), *rest]
    if name not in ("count", "sum"):
        raise CompileError(f"aggregate_all has no compiled form for {name}")
    return None


def _extreme(aggregate: Term, beats: str, bound: Sequence[Var]) -> Term:
    """A `max` or `min` as a formula: a value that no other value beats."""
    template, *_, generator, result = arguments(aggregate)
    local = [variable for variable in variables(template, generator) if variable not in bound]

    def candidate(value: Var) -> Term:
        case = conjoin([generator, struct("is", value, *arguments(template))])
        return substitute(case, renaming(local))

    best, other = fresh("Best"), fresh("Other")
    beaten = conjoin([candidate(other), struct(beats, other, best)])
    return conjoin([candidate(best), negate(beaten), equation(result, best)])
