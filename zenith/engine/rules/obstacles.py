"""Tracing a failure to compile back to a goal in the theory's text, with a rewrite to suggest."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zenith.engine.frontend.goals import UnboundVariableError
from zenith.errors import CompileError, TooLargeError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.preimage import ADDS, DELETES
from zenith.logic.printing import write
from zenith.logic.rules import Clause
from zenith.logic.terms import Indicator, Term, indicator, skeleton
from zenith.logic.unify import clash
from zenith.theory.module import RuleError
from zenith.theory.theory import Theory

_LONGEST_GOAL = 100
_LISTS = (
    "count or sum with aggregate_all/3, test with \\+ or forall/2, or call the goal itself,"
    " so that no list depends on the state"
)
_REWRITES = {
    **dict.fromkeys(("findall", "bagof", "setof", "aggregate_all", "aggregate"), _LISTS),
    **dict.fromkeys(("maplist", "include", "exclude", "partition", "foldl"), _LISTS),
    **dict.fromkeys(
        ("once", ";", "->", "*->", "!"),
        "say which answer is wanted, with \\+ or aggregate_all(min(X), ...), rather than take"
        " the first",
    ),
}
_RECURSION = (
    "recurse on cells or on bounded numbers under `:- table`, rather than build a list or carry"
    " an accumulator"
)
_TOO_LARGE = (
    "split the rule into predicates that each relate fewer cells or counters, and put the most"
    " selective goal first"
)
_UNBOUND = "bind each variable with an earlier goal, such as the one that lists its values"
_RAISES = "guard the goal with a test, so that it raises no error for any value that it might get"
_PLAIN = "spell the rule out with fluents, `,`, `;`, `\\+` and aggregate_all/3"


class Obstacle(NamedTuple):
    """What keeps a rule in Prolog."""

    line: int
    goal: str
    reason: str
    rewrite: str
    """A way to say the same that would compile."""


def obstacle(theory: Theory, root: Term, error: CompileError) -> Obstacle:
    """The innermost goal of the theory's text that the compiler was running for `root`."""
    trace: list[Term] = [*error.goals, root]
    clause, goal = next(_sites(theory, trace), (Clause(root, root), root))
    cause = error.__context__
    reason = cause.cause if isinstance(cause, RuleError) else str(error)
    text = write(Feature(goal).named().formula)
    text = text if len(text) <= _LONGEST_GOAL else f"{text[: _LONGEST_GOAL - 3]}..."
    return Obstacle(_line(theory, clause, goal), text, reason, _rewrite(theory, goal, error))


def _sites(theory: Theory, trace: Sequence[Term]) -> Iterator[tuple[Clause, Term]]:
    """The written goals that those of the trace may have come from, the likeliest first.

    The compiler runs instances of the normal form, so a goal is sought among its callers' clauses.
    """
    for depth, goal in enumerate(trace):
        for clause in _written(theory, _callers(theory, trace[depth + 1 :])):
            inner = (each for each in formulas.subgoals(clause.body) if _may_be(each, goal))
            yield from ((clause, each) for each in inner)
        for clause in _written(theory, [indicator(goal)]):
            if not clash(clause.head, goal):
                yield clause, clause.head


def _callers(theory: Theory, outer: Sequence[Term]) -> list[Indicator]:
    """The nearest enclosing predicate of the theory's own, and those that it may have inlined."""
    for goal in outer:
        if _written(theory, [indicator(goal)]):
            roots = [goal, skeleton(DELETES)] if indicator(goal) == ADDS else [goal]
            return [*map(indicator, roots), *sorted(theory.rules.reached(formulas.conjoin(roots)))]
    return sorted(theory.rules.reached(formulas.conjoin(outer)))


def _written(theory: Theory, predicates: Sequence[Indicator]) -> list[Clause]:
    clauses = theory.prolog.clauses()
    return [clause for each in predicates for clause in clauses.get(each, ()) if clause.line]


def _may_be(written: Term, running: Term) -> bool:
    if not indicator(written)[0] or indicator(written) == formulas.AND:
        return False
    return indicator(written) == indicator(running) and not clash(written, running)


def _line(theory: Theory, clause: Clause, goal: Term) -> int:
    """The first line of a clause that names the goal. Prolog knows only where clauses begin."""
    name = re.compile(rf"(?<!\w){re.escape(indicator(goal)[0])}(?!\w)")
    lines = theory.source.text.split("\n")[clause.line - 1 :] if clause.line else []
    for offset, line in enumerate(lines):
        code = line.partition("%")[0].rstrip()
        is_head = not offset and goal != clause.head
        if name.search(code.partition(":-")[2] if is_head else code):
            return clause.line + offset
        if code.endswith("."):
            break
    return clause.line


def _rewrite(theory: Theory, goal: Term, error: CompileError) -> str:
    name, rules = indicator(goal)[0], theory.rules
    if not rules.defines(goal) and name in _REWRITES and not isinstance(error, TooLargeError):
        return _REWRITES[name]
    if rules.is_recursive(goal) or "recurs" in str(error):
        return _RECURSION
    if isinstance(error, TooLargeError):
        return _TOO_LARGE
    if isinstance(error, UnboundVariableError):
        return _UNBOUND
    if rules.prunes_answers(goal):
        return _REWRITES["!"]
    return _RAISES if isinstance(error.__context__, RuleError) else _PLAIN
