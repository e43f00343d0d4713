"""Closures: `call/N` and yall's lambdas, reduced to the goals that they call."""

from zenith.logic import formulas
from zenith.logic.formulas import conjoin, equation
from zenith.logic.normal.cuts import closed
from zenith.logic.normal.scope import Scope
from zenith.logic.terms import (
    NIL,
    Term,
    Var,
    arguments,
    indicator,
    renaming,
    split_list,
    struct,
    substitute,
    variables,
)


def call(closure: Term, *extra: Term) -> Term:
    return struct("call", closure, *extra)


def reduced(goal: Term, scope: Scope) -> Term | None:
    """The goal that a `call/N` calls, or None if that is not known."""
    closure, *extra = arguments(goal)
    if indicator(closure) == formulas.LAMBDA:
        return _beta_reduced(closure, extra, scope)
    name = indicator(closure)[0]
    return closed(struct(name, *arguments(closure), *extra)) if name else None


def shared_variables(closure: Term, scope: Scope) -> list[Var]:
    """The variables that a call of the closure might bind for the calls after it."""
    if indicator(closure) == formulas.LAMBDA and scope.is_known(closure):
        closure = formulas.lambda_parts(closure)[0]
    return [variable for variable in variables(closure) if variable not in scope.bound]


def _beta_reduced(closure: Term, extra: list[Term], scope: Scope) -> Term | None:
    """yall copies a lambda before each call, but for the variables that it declares free."""
    declared, parameters, body = formulas.lambda_parts(closure)
    own = [v for v in variables(parameters, body) if v not in variables(declared)]
    apart = renaming(filter(scope.is_free, own))
    formal, tail = split_list(substitute(parameters, apart))
    if tail != NIL or len(formal) > len(extra) or not scope.is_known(*own):
        return None
    passed: dict[Var, Term] = {}
    equations = []
    for parameter, argument in zip(formal, extra, strict=False):
        if isinstance(parameter, Var) and parameter in apart.values() and parameter not in passed:
            passed[parameter] = argument
        else:
            equations.append(equation(argument, parameter))
    rest = call(substitute(body, apart), *extra[len(formal) :])
    return substitute(conjoin([*equations, rest]), passed)
