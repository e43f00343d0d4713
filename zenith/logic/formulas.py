"""The connectives of a formula, and the built-in predicates that it may call."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce

from zenith.logic.terms import (
    Indicator,
    Struct,
    Term,
    Var,
    arguments,
    indicator,
    struct,
    variables,
)

TRUE = "true"
FALSE = "fail"
CUT = "!"

AND = (",", 2)
OR = (";", 2)
NOT = ("\\+", 1)
IF = ("->", 2)
SOFT_IF = ("*->", 2)
ONCE = ("once", 1)
EQUALS = ("=", 2)
IS = ("is", 2)
LAMBDA = (">>", 2)

COMPARISONS = frozenset((name, 2) for name in ("<", ">", "=<", ">=", "=:=", "=\\="))
ORDERINGS = frozenset((name, 2) for name in ("==", "\\==", "\\=", "@<", "@>", "@=<", "@>="))
AGGREGATES = frozenset({("aggregate_all", 3), ("aggregate_all", 4), ("findall", 3)})
GROUPINGS = frozenset({("bagof", 3), ("setof", 3), ("aggregate", 3)})

GOAL_ARGUMENTS: dict[Indicator, tuple[int, ...]] = {
    AND: (0, 1),
    OR: (0, 1),
    IF: (0, 1),
    NOT: (0,),
    ("not", 1): (0,),
    ONCE: (0,),
    ("forall", 2): (0, 1),
    ("findall", 3): (1,),
    ("aggregate_all", 3): (1,),
    ("aggregate_all", 4): (2,),
}
"""The connectives, each with the positions of its arguments that are goals."""

BUILTIN_MODES: dict[Indicator, tuple[str, ...]] = {
    **dict.fromkeys([(TRUE, 0), (FALSE, 0), ("false", 0)], ("",)),
    **dict.fromkeys(COMPARISONS, ("++",)),
    **dict.fromkeys(ORDERINGS, ("++",)),
    **{(name, 1): ("+",) for name in ("atom", "integer", "number")},
    **{(name, 2): ("+?",) for name in ("length", "last", "reverse", "sort", "msort")},
    **{(name, 2): ("+?",) for name in ("sum_list", "sumlist", "max_list", "min_list")},
    **{(name, 3): ("++?",) for name in ("numlist", "selectchk", "subtract")},
    EQUALS: ("+?", "?+"),
    IS: ("?+",),
    ("succ", 2): ("+?", "?+"),
    ("plus", 3): ("++?", "+?+", "?++"),
    ("between", 3): ("++?",),
    ("member", 2): ("?+",),
    ("memberchk", 2): ("++",),
    ("nth0", 3): ("?+?",),
    ("nth1", 3): ("?+?",),
    ("select", 3): ("?+?",),
    ("nextto", 3): ("??+",),
    ("append", 3): ("++?", "??+"),
    ("divmod", 4): ("++??",),
}
"""The built-ins without side effects, each with its modes. A `+` argument must be bound."""


def _flatten(term: Term, connective: Indicator) -> list[Term]:
    parts, stack = [], [term]
    while stack:
        part = stack.pop()
        if indicator(part) == connective and (connective == AND or is_disjunction(part)):
            stack += arguments(part)[::-1]
        else:
            parts.append(part)
    return parts


def _fold(name: str, parts: list[Term], empty: Term) -> Term:
    if not parts:
        return empty
    return reduce(lambda rest, part: Struct(name, (part, rest)), reversed(parts))


def _either(cases: list[Term]) -> Term:
    """A disjunction. An if-then gets an else, or it would take the later cases for its own."""
    closed = [
        Struct(";", (case, FALSE)) if indicator(case) in (IF, SOFT_IF) else case
        for case in cases[:-1]
    ]
    return _fold(";", [*closed, *cases[-1:]], FALSE)


def conjuncts(formula: Term) -> list[Term]:
    return [part for part in _flatten(formula, AND) if part != TRUE]


def disjuncts(formula: Term) -> list[Term]:
    return [part for part in _flatten(formula, OR) if part != FALSE]


def conjoin(parts: Iterable[Term]) -> Term:
    return _fold(",", [goal for part in parts for goal in conjuncts(part)], TRUE)


def disjoin(parts: Iterable[Term]) -> Term:
    return _either([goal for part in parts for goal in disjuncts(part)])


def negate(formula: Term) -> Term:
    return struct(NOT[0], formula)


def equation(left: Term, right: Term) -> Term:
    return struct(EQUALS[0], left, right)


def conditional(condition: Term, consequence: Term, alternative: Term) -> Term:
    """The inverse of `branches`."""
    if alternative == FALSE:
        return conjoin(
            [condition if condition == TRUE else struct(ONCE[0], condition), consequence]
        )
    return struct(OR[0], struct(IF[0], condition, consequence), alternative)


def is_soft_conditional(goal: Term) -> bool:
    return indicator(arguments(goal)[0] if indicator(goal) == OR else goal) == SOFT_IF


def is_choice(goal: Term) -> bool:
    """Whether the goal keeps only the first answer of something."""
    return is_conditional(goal) or indicator(goal) == ("memberchk", 2)


def is_conditional(goal: Term) -> bool:
    """Whether the goal is an if-then-else, an if-then, or `once/1`, which is one in disguise."""
    if indicator(goal) == OR:
        return indicator(arguments(goal)[0]) == IF
    return indicator(goal) in (IF, ONCE)


def is_disjunction(goal: Term) -> bool:
    return indicator(goal) == OR and indicator(arguments(goal)[0]) not in (IF, SOFT_IF)


def cuts(goal: Term) -> bool:
    """Whether the goal holds a cut that prunes its clause, and not just a part of the goal."""
    if indicator(goal) in (AND, OR):
        return any(map(cuts, arguments(goal)))
    return cuts(arguments(goal)[1]) if indicator(goal) in (IF, SOFT_IF) else goal == CUT


def has_soft_cut(body: Term) -> bool:
    return SOFT_IF in map(indicator, calls(body))


def has_cut(body: Term) -> bool:
    return any(
        goal == CUT or (indicator(goal) == SOFT_IF and any(map(has_cut, arguments(goal))))
        for goal in calls(body)
    )


def branches(conditional: Term) -> tuple[Term, Term, Term]:
    """The condition of a conditional, and its two outcomes."""
    first, *rest = arguments(conditional)
    if indicator(conditional) == OR:
        condition, consequence = arguments(first)
        return condition, consequence, rest[0]
    return first, rest[0] if rest else TRUE, FALSE


def negated(goal: Term) -> Term | None:
    """What the goal denies, if it is a negation under any of its spellings."""
    if indicator(goal) in (NOT, ("not", 1)):
        return arguments(goal)[0]
    if indicator(goal) == ("forall", 2):
        cases, requirement = arguments(goal)
        return conjoin([cases, negate(requirement)])
    return None


def quantified(goal: Term) -> tuple[list[Term], Term]:
    """The terms before each `^` in a goal of `bagof/3`, and the goal after them."""
    existential = []
    while indicator(goal) == ("^", 2):
        term, goal = arguments(goal)
        existential.append(term)
    return existential, goal


def lambda_parts(closure: Term) -> tuple[Term, Term, Term]:
    """Of `Free/Parameters>>Body`, those three. Nothing need be declared free."""
    head, body = arguments(closure)
    declared, parameters = arguments(head) if indicator(head) == ("/", 2) else (TRUE, head)
    return declared, parameters, body


def map_parts(connective: Term, rewrite: Callable[[Term], Term]) -> Term:
    """Rewrite the goals that a connective joins."""
    name, arity = indicator(connective)
    inner = GOAL_ARGUMENTS[name, arity]
    parts = [rewrite(arg) if i in inner else arg for i, arg in enumerate(arguments(connective))]
    if is_disjunction(connective):
        return _either(parts)
    return conjoin(parts) if (name, arity) == AND else struct(name, *parts)


def map_goals(goal: Term, rewrite: Callable[[Term], Term]) -> Term:
    """Rewrite every goal that is not a connective."""
    if indicator(goal) not in GOAL_ARGUMENTS:
        return rewrite(goal)
    return map_parts(goal, lambda part: map_goals(part, rewrite))


def subgoals(formula: Term) -> Iterator[Term]:
    """The formula and every goal within it, connectives included."""
    stack = [formula]
    while stack:
        goal = stack.pop()
        yield goal
        stack += [arguments(goal)[i] for i in GOAL_ARGUMENTS.get(indicator(goal), ())[::-1]]


def calls(formula: Term) -> list[Term]:
    """The goals within a formula that are not connectives."""
    return [goal for goal in subgoals(formula) if indicator(goal) not in GOAL_ARGUMENTS]


def exposed(formula: Term) -> tuple[Var, ...]:
    """The variables that are not local to a negation or an aggregate."""
    if indicator(formula) in AGGREGATES:
        return variables(arguments(formula)[-1])
    if negated(formula) is not None:
        return ()
    if indicator(formula) in GROUPINGS:
        template, goal, result = arguments(formula)
        existential, generator = quantified(goal)
        local = variables(template, *existential)
        return variables(*(v for v in exposed(generator) if v not in local), result)
    if indicator(formula) in GOAL_ARGUMENTS:
        return variables(*(found for part in arguments(formula) for found in exposed(part)))
    closure, *others = arguments(formula) or [TRUE]
    if indicator(closure) == LAMBDA:
        return variables(lambda_parts(closure)[0], *others)
    return variables(formula)


def components(goals: list[Term], ignoring: Iterable[Var] = ()) -> list[list[int]]:
    """The positions of the goals, grouped so that no two groups share a variable."""
    groups: list[tuple[set[Var], list[int]]] = []
    ignored = set(ignoring)
    for position, goal in enumerate(goals):
        shared, members = set(variables(goal)) - ignored, [position]
        for group in [group for group in groups if group[0] & shared]:
            groups.remove(group)
            shared, members = shared | group[0], members + group[1]
        groups.append((shared, members))
    return sorted(sorted(members) for _, members in groups)
