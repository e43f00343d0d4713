"""Deforestation: a list of answers is never built, and each goal that uses it asks the generator.

The `findall/3` moves along to the first goal that uses its list, that goal is rewritten, and so on
until none is left.
"""

from zenith.errors import CompileError
from zenith.logic import formulas
from zenith.logic.formulas import conjoin, conjuncts, equation
from zenith.logic.modes import Modes
from zenith.logic.normal import closures, comprehensions
from zenith.logic.normal.comprehensions import FINDALL, Comprehension
from zenith.logic.normal.consumers import TOTALS, Use
from zenith.logic.normal.scope import Scope
from zenith.logic.printing import write
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, Var, arguments, fresh, indicator, substitute, variables


class EscapingListError(CompileError):
    """A list of answers is used after the goals at hand, which must be joined with its users."""


def fused(goals: list[Term], scope: Scope, rules: Rules, modes: Modes) -> list[Term]:
    """One step of deforestation, for goals that start with a `findall/3`."""
    producer, *rest = goals
    source, items = Comprehension.of(producer), arguments(producer)[-1]
    if not isinstance(items, Var):
        items, pattern = fresh("List"), items
        return [source.into(items), equation(items, pattern), *rest]
    if not scope.is_spare(items):
        raise EscapingListError(f"{items.stem} is a list that depends on the state")
    uses = [position for position, goal in enumerate(rest) if items in variables(goal)]
    if not uses:
        return rest
    before, (user, *after) = rest[: uses[0]], rest[uses[0] :]
    is_total = uses == [0] and indicator(user) in TOTALS
    if not is_total and not scope.is_known(source.template, source.generator):
        raise CompileError(f"what {items.stem} holds depends on how its clause is called")
    moved = source.apart(scope)
    if not all(_is_pending(goal, rules) for goal in before):
        return [*before, moved.into(items), user, *after]
    lists = [items, *(arguments(goal)[-1] for goal in before)]
    is_set = rules.is_fluent(source.generator) and (
        set(scope.free(source.generator)) <= set(variables(source.template))
    )
    use = Use(user, items, source.apart(scope), scope.binding(*lists).before(*after), modes, is_set)
    rewritten = conjuncts(_without_list(use, rules))
    is_needed = items in variables(*rewritten, *after)
    return [*before, *([moved.into(items)] if is_needed else []), *rewritten, *after]


def _is_pending(goal: Term, rules: Rules) -> bool:
    """Whether a goal makes another list that is yet to be fused, and binds nothing else."""
    is_list = indicator(goal) == FINDALL and isinstance(arguments(goal)[-1], Var)
    return is_list and not rules.is_static(goal)


def _without_list(use: Use, rules: Rules) -> Term:
    """The goal, a step nearer to doing without the list."""
    goal, scope = use.goal, use.scope
    rewritten: Term | None = None
    if indicator(goal) in formulas.GOAL_ARGUMENTS:
        rewritten = _within(use)
    elif rules.defines(goal):
        is_open = rules.is_disjunctive(goal) and not rules.is_tabled(goal)
        rewritten = formulas.disjoin(rules.as_called(goal)) if is_open else None
    elif indicator(goal)[0] == "call":
        rewritten = closures.reduced(goal, scope)
    elif indicator(goal) in formulas.GROUPINGS:
        rewritten = comprehensions.from_grouping(goal, scope)
    else:
        rewritten = use.fused()
    if rewritten is None:
        raise CompileError(
            f"{write(goal)} needs a list that depends on the state, and such a list compiles only"
            " where it is counted, added up, filtered or searched"
        )
    return rewritten


def _within(use: Use) -> Term | None:
    """A connective, in which each goal that uses the list makes its own."""

    def supplied(goal: Term) -> Term:
        if use.items not in variables(goal):
            return goal
        own = fresh(use.items.stem)
        return conjoin([use.source.apart(use.scope).into(own), substitute(goal, {use.items: own})])

    if indicator(use.goal) == FINDALL:
        inner = Comprehension.of(use.goal)
        inner = inner._replace(generator=formulas.map_goals(inner.generator, supplied))
        rewritten = inner.into(arguments(use.goal)[-1])
    else:
        rewritten = formulas.map_goals(use.goal, supplied)
    return None if use.items in variables(rewritten) else rewritten
