"""A theory's clauses in normal form, which means the same however they are called."""

from collections.abc import Iterator
from dataclasses import replace

from zenith.logic import formulas
from zenith.logic.formulas import conjoin, equation
from zenith.logic.modes import Modes
from zenith.logic.normal.comprehensions import FINDALL
from zenith.logic.normal.cuts import cut_free, cut_free_by_input, with_cuts
from zenith.logic.normal.normaliser import Normaliser
from zenith.logic.normal.scope import Demand, Scope
from zenith.logic.normal.shapes import StaticSolver
from zenith.logic.normal.walk import normalised
from zenith.logic.rules import Clause, Rules
from zenith.logic.terms import (
    Indicator,
    Term,
    arguments,
    fresh,
    indicator,
    renaming,
    skeleton,
    struct,
    substitute,
    variables,
)

_LEGAL, _PREIMAGE = ("legal", 2), ("preimage", 2)
_OPERATORS = (_LEGAL, ("adds", 2), ("deletes", 2))


def normal_form(rules: Rules, answers: StaticSolver) -> Rules:
    """The rules without cuts, and with the idioms that depend on no mode rewritten.

    Static predicates stay as they are, since Prolog answers them.
    """
    normaliser = Normaliser(rules, Modes(rules), answers)
    changed = {
        predicate: normal
        for predicate, clauses in rules.clauses.items()
        if predicate in (*_OPERATORS, _PREIMAGE) or not rules.is_static(skeleton(predicate))
        if (normal := _normal_clauses(predicate, normaliser)) not in (None, list(clauses))
    }
    exact = replace(rules, clauses={**rules.clauses, **changed}, written=rules.clauses)
    return _with_operators(exact if changed else rules, rules, answers)


def _normal_clauses(predicate: Indicator, normaliser: Normaliser) -> list[Clause] | None:
    """A predicate's clauses in normal form, or None if they have none."""
    rules = normaliser.rules
    clauses, goal = _as_cuts(rules, predicate), skeleton(predicate)
    if rules.table_modes(goal) or (rules.is_tabled(goal) and _is_pruned_recursion(rules, goal)):
        return None
    if any(formulas.has_cut(c.body) or formulas.has_soft_cut(c.body) for c in clauses):
        clauses = [c for group in _groups(predicate, clauses) for c in cut_free(group)]
    return [_without_idioms(clause, normaliser) for clause in clauses]


def _is_pruned_recursion(rules: Rules, goal: Term) -> bool:
    """A cut then acts on a table that is incomplete, so its effect is not defined."""
    return rules.is_recursive(goal) and not rules.is_disjunctive(goal)


def _as_cuts(rules: Rules, predicate: Indicator) -> list[Clause]:
    is_committed = rules.evaluations.get(predicate) == "committed"
    return [with_cuts(clause) if is_committed else clause for clause in rules.clauses[predicate]]


def _groups(predicate: Indicator, clauses: list[Clause]) -> Iterator[list[Clause]]:
    """The clauses that one call may try. A pre-image is always asked of a known predicate."""
    if predicate != _PREIMAGE:
        yield clauses
        return
    subjects = [indicator(arguments(clause.head)[1]) for clause in clauses]
    for subject in dict.fromkeys(subjects):
        yield [clause for clause, own in zip(clauses, subjects, strict=True) if own == subject]


def _without_idioms(clause: Clause, normaliser: Normaliser) -> Clause:
    rules = normaliser.rules
    goals = formulas.subgoals(clause.body)
    has_list = any(indicator(g) == FINDALL or rules.structural_arguments(g) for g in goals)
    if rules.is_formula(clause.body) and not has_list:
        return clause
    own = frozenset(variables(clause.head))
    scope = Scope(wanted=own, unknown=own, demand=Demand.ORDER)
    return clause._replace(body=normalised(clause.body, scope, normaliser))


def _with_operators(rules: Rules, written: Rules, answers: StaticSolver) -> Rules:
    """The rules, with operators that can be read clause by clause, whatever is bound.

    An operator means what Prolog makes of a call with its second argument unbound.
    """
    normaliser = Normaliser(rules, Modes(rules), answers)
    steadfast = {
        predicate: clauses
        for predicate in _OPERATORS
        if (clauses := _operator_clauses(predicate, written, normaliser)) is not None
    }
    if not steadfast:
        return rules
    called = {predicate: rules.clauses[predicate] for predicate in steadfast}
    return replace(
        rules, clauses={**rules.clauses, **steadfast}, called=called, written=written.clauses
    )


def _operator_clauses(
    predicate: Indicator, written: Rules, normaliser: Normaliser
) -> list[Clause] | None:
    """An operator's steadfast clauses, or None if its own clauses will do."""
    rules, modes = normaliser.rules, normaliser.modes
    goal, clauses = skeleton(predicate), list(rules.clauses[predicate])
    if written.is_disjunctive(goal):
        if predicate == _LEGAL or not rules.may_choose(goal):
            return None
        steadfast = [_steadfast(clause, modes) for clause in clauses]
        return None if steadfast == clauses else steadfast
    if rules.is_disjunctive(goal):
        by_input = cut_free_by_input(_as_cuts(written, predicate))
        return [_steadfast(_without_idioms(each, normaliser), modes) for each in by_input]
    # With table modes there are no separate cases, so the one clause calls the predicate.
    (given, result), found = arguments(goal), fresh("Found")
    body = conjoin([struct(predicate[0], given, found), equation(result, found)])
    return [Clause(goal, body, clauses[0].line)]


def _steadfast(clause: Clause, modes: Modes) -> Clause:
    """A clause that binds its output last, if binding it first might change its answers."""
    given, result = arguments(clause.head)
    inputs = frozenset(variables(given))
    outputs = [v for v in variables(result) if v not in inputs and v in variables(clause.body)]
    if not outputs or modes.only_filters(outputs, clause.body, inputs):
        return clause
    own = renaming(outputs)
    body = conjoin([substitute(clause.body, own), *(equation(*pair) for pair in own.items())])
    return clause._replace(body=body)
