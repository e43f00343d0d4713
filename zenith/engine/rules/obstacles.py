"""Tracing a failure to compile back to a goal in the theory's text, with a rewrite to suggest."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zenith.engine.rules.rewrites import rewrite_for
from zenith.errors import CompileError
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
    return Obstacle(_line(theory, clause, goal), text, reason, rewrite_for(error))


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
