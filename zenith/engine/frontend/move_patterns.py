"""The forms that a role's moves take. The more of a form is known, the better its cells pack."""

from collections.abc import Iterator
from functools import reduce
from itertools import chain

from zenith.logic import formulas
from zenith.logic.terms import (
    Struct,
    Term,
    Var,
    arguments,
    indicator,
    is_ground,
    renaming,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import generalise, unify
from zenith.theory.theory import Theory

_DEEPEST = 3
_MOST_FORMS = 32


def move_patterns(theory: Theory, role: Term) -> list[Term]:
    """Terms that cover the role's moves between them, and of which no two share a move."""
    patterns: list[Term] = []
    for clause in theory.rules.clauses["legal", 2]:
        apart = renaming(variables(clause.head, clause.body))
        mover, move = arguments(substitute(clause.head, apart))
        if (unifier := unify(mover, role)) is not None:
            body = substitute(substitute(clause.body, apart), unifier)
            for form in _forms(theory, substitute(move, unifier), body, _DEEPEST):
                _add(patterns, substitute(form, renaming(variables(form))))
    return _merged(patterns)


def _forms(theory: Theory, move: Term, body: Term, depth: int) -> Iterator[Term]:
    """Instances of a move that cover a body's answers, found by unfolding what builds it."""
    goals, own = formulas.conjuncts(body), set(variables(move))
    for position, goal in enumerate(goals if depth else ()):
        unseen = own.difference(variables(*goals[:position]))
        cases = _cases(theory, goal) if not unseen.isdisjoint(variables(goal)) else []
        # The call is made with the form filled in, which must only filter what the body finds.
        changed = {v for unifier, _ in cases for v in own if not isinstance(unifier.get(v, v), Var)}
        forms = [
            (substitute(move, unifier), substitute(inner, unifier)) for unifier, inner in cases
        ]
        builds = any(_is_built(theory, unifier.get(v)) for unifier, _ in cases for v in changed)
        if builds and changed <= unseen:
            for form, inner in forms:
                yield from _forms(theory, form, inner, depth - 1)
            return
    yield move


def _cases(theory: Theory, goal: Term) -> list[tuple[dict[Var, Term], Term]]:
    """The unifier and the body of each clause that a goal may use, if it is a pure relation."""
    if indicator(goal) == formulas.EQUALS:
        return [(found, formulas.TRUE) for found in [unify(*arguments(goal))] if found is not None]
    clauses = theory.rules.clauses.get(indicator(goal), ())
    if len(clauses) > _MOST_FORMS or not clauses or not theory.modes.is_relation(goal):
        return []
    rules = (struct(":-", clause.head, clause.body) for clause in clauses)
    parts = (arguments(substitute(rule, renaming(variables(rule)))) for rule in rules)
    return [(found, body) for head, body in parts if (found := unify(head, goal)) is not None]


def _is_built(theory: Theory, term: Term | None) -> bool:
    """Whether a term has variable parts, and is not a cell such as `X-Y`, which packs whole."""
    if not isinstance(term, Struct) or is_ground(term):
        return False
    values = (value for fluent in theory.fluents for value in arguments(fluent))
    return indicator(term) not in map(indicator, values)


def _add(patterns: list[Term], pattern: Term) -> None:
    """Add a pattern, generalised with any that it overlaps."""
    while (other := next((p for p in patterns if unify(p, pattern) is not None), None)) is not None:
        patterns.remove(other)
        pattern = generalise(other, pattern)
    patterns.append(pattern)


def _merged(patterns: list[Term]) -> list[Term]:
    """The patterns with those that are alike made one, unless that would hide another's form."""
    kinds: dict[Term, list[Term]] = {}
    for pattern in patterns:
        kinds.setdefault(_outline(pattern) if arguments(pattern) else pattern, []).append(pattern)
    merged: list[Term] = []
    waiting = list(kinds.values())
    while waiting:
        general = reduce(generalise, alike := waiting.pop(0))
        others = (*merged, *chain.from_iterable(waiting))
        merged += [general] if all(unify(general, other) is None for other in others) else alike
    return merged


def _outline(term: Term) -> Term:
    own = arguments(term)
    return struct(indicator(term)[0], *map(_outline, own)) if own else "_"
