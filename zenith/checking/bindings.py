"""Faults of binding: unsafe negation, unbound inputs, and clauses that break their modes."""

from collections.abc import Iterator
from typing import NamedTuple

from zenith.checking.fault import Fault
from zenith.logic import formulas
from zenith.logic.modes import UnboundError
from zenith.logic.rules import Clause, Rules
from zenith.logic.terms import Indicator, arguments, indicator, skeleton, variables
from zenith.theory.theory import Theory

_ASKED_BY_ZENITH = {
    ("to_move", 1): ["-"],
    ("legal", 2): ["+-"],
    ("adds", 2): ["+-"],
    ("deletes", 2): ["+?"],
    ("goal", 1): ["+"],
    ("outcome", 2): ["+-"],
}


class _Failure(NamedTuple):
    clause: Clause
    message: str
    error: UnboundError | None = None


def binding_faults(theory: Theory) -> list[Fault]:
    """Each faulty clause's first fault. A caller is not blamed for what its callee gets wrong."""
    calls = _calls(theory.rules)
    failures = []
    for predicate, mode in calls:
        for failure in _failures(theory, predicate, mode):
            failures.append(failure)
            if (
                failure.error
                and (call := _inferred_call(theory.rules, failure.error))
                and call not in calls
            ):
                calls.append(call)
    faulty = {indicator(failure.clause.head) for failure in failures}
    messages = {
        clause.line: message
        for clause, message, error in reversed(failures)
        if not error or indicator(error.goal) not in faulty - {indicator(clause.head)}
    }
    return [Fault(*item) for item in messages.items()]


def _calls(rules: Rules) -> list[tuple[Indicator, str]]:
    """The modes to try. Static helpers may be any Prolog, so only declared ones are tried."""
    calls = []
    for predicate in rules.clauses:
        modes = [*rules.modes.get(predicate, ()), *_ASKED_BY_ZENITH.get(predicate, ())]
        if not modes and not rules.is_static(skeleton(predicate)):
            modes = ["+" * predicate[1]]
        calls += [(predicate, mode) for mode in modes]
    return calls


def _inferred_call(rules: Rules, error: UnboundError) -> tuple[Indicator, str] | None:
    """The call that went wrong, if its predicate declares no mode that forbids it."""
    predicate = indicator(error.goal)
    if predicate in rules.modes or predicate not in rules.clauses or rules.table_modes(error.goal):
        return None
    signs = ("?" if error.variable in variables(arg) else "+" for arg in arguments(error.goal))
    return predicate, "".join(signs)


def _failures(theory: Theory, predicate: Indicator, mode: str) -> Iterator[_Failure]:
    written = theory.rules.written.get(predicate, theory.rules.clauses[predicate])
    for clause in (clause for clause in written if clause.line):
        signs = list(zip(mode, arguments(clause.head), strict=True))
        inputs = variables(*(arg for sign, arg in signs if sign == "+"))
        outputs = variables(*(arg for sign, arg in signs if sign == "-"))
        try:
            bound = theory.modes.clause_flow(clause, frozenset(inputs), frozenset(outputs))
        except UnboundError as error:
            unsafe = "" if formulas.negated(error.goal) is None else "unsafe negation: "
            yield _Failure(clause, f"{unsafe}{error}", error)
            continue
        for variable in (variable for variable in outputs if variable not in bound):
            call = f"{predicate[0]}({', '.join(mode)})"
            yield _Failure(
                clause, f"this clause leaves {variable.stem} unbound when called as {call}"
            )
