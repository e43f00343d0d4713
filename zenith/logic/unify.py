"""Unification, matching and generalisation."""

from zenith.logic.terms import (
    Struct,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    occurrences,
    substitute,
)


def _alike(left: Term, right: Term) -> bool:
    return (
        isinstance(left, Struct)
        and isinstance(right, Struct)
        and indicator(left) == indicator(right)
    )


def unify(left: Term, right: Term) -> dict[Var, Term] | None:
    """The most general unifier, or None. Of two variables it binds the one from `left`."""
    bindings: dict[Var, Term] = {}
    pending = [(left, right)]
    while pending:
        first, second = (substitute(term, bindings) for term in pending.pop())
        if first == second:
            continue
        if _alike(first, second):
            pending += reversed(list(zip(arguments(first), arguments(second), strict=True)))
            continue
        variable, value = (first, second) if isinstance(first, Var) else (second, first)
        if not isinstance(variable, Var) or variable in occurrences(value):
            return None
        bindings = {old: substitute(term, {variable: value}) for old, term in bindings.items()}
        bindings[variable] = value
    return bindings


def clash(left: Term, right: Term) -> bool:
    """A quick test that two terms cannot unify, whatever their variables are called."""
    if isinstance(left, Struct) and _alike(left, right):
        return any(map(clash, left.args, arguments(right)))
    return left != right and not isinstance(left, Var) and not isinstance(right, Var)


def match(pattern: Term, term: Term) -> dict[Var, Term] | None:
    """The substitution that makes `pattern` equal to `term`, or None."""
    bindings: dict[Var, Term] = {}

    def fits(part: Term, target: Term) -> bool:
        if isinstance(part, Var):
            return bindings.setdefault(part, target) == target
        if _alike(part, target):
            return all(map(fits, arguments(part), arguments(target)))
        return part == target

    return bindings if fits(pattern, term) else None


def generalise(left: Term, right: Term) -> Term:
    """A term of which both are instances, with a variable wherever they differ."""
    if isinstance(left, Struct) and _alike(left, right):
        return Struct(left.name, tuple(map(generalise, left.args, arguments(right))))
    if isinstance(left, Var):
        return fresh(left.stem)
    return left if left == right else fresh("X")
