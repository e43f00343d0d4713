"""Turning frame rules, which say when a fluent stays true, into clauses of `deletes/2`.

A fluent is deleted exactly when no frame rule keeps it. That negation is multiplied out for each
kind of move, so that "a blank stays unless it is marked" becomes "a mark deletes the blank".
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zenith.gdl.domains import ANY, Bindings, Domain, build, has
from zenith.gdl.equations import DIFFERENT, opposite, simplified, simplified_case
from zenith.logic.formulas import (
    EQUALS,
    FALSE,
    components,
    conjoin,
    conjuncts,
    equation,
    negate,
    negated,
    subgoals,
)
from zenith.logic.preimage import DELETES
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    make_list,
    renaming,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import Case, subsumes, unify

_MOST_CASES = 48

_Tests = tuple[Term, ...]
"""A conjunction of tests on the variables of a move and a fluent."""


class Pattern(NamedTuple):
    """A term, with the values that its variables can take."""

    term: Term
    bindings: Bindings


def pattern(key: Term | Indicator, parts: Sequence[Domain], example: Term = "") -> Pattern:
    """The least term that covers one key of a domain. Its variables are named as an example's."""
    terms: list[Term] = []
    bindings: Bindings = {}
    examples = arguments(example) if len(arguments(example)) == len(parts) else [""] * len(parts)
    for part, named in zip(parts, examples, strict=True):
        if len(part) == 1 and part is not ANY:
            inner = pattern(*next(iter(part.items())), named)
        else:
            variable = fresh(named.stem if isinstance(named, Var) else "X")
            inner = Pattern(variable, {variable: part})
        terms.append(inner.term)
        bindings |= inner.bindings
    return Pattern(build(key, terms), bindings)


def deletions(
    frames: Sequence[Case], fluent: Pattern, moves: Sequence[Pattern], any_move: Pattern
) -> Iterator[Case]:
    """The clauses that delete one family. A frame's head has a move, and the fluent it keeps."""
    for move in moves if any(map(_tests_action, frames)) else [any_move]:
        head, bindings = struct(DELETES[0], move.term, fluent.term), move.bindings | fluent.bindings
        conditions = [tests for frame in frames if (tests := _condition(frame, head)) is not None]
        cases = _complement(conditions, head, bindings)
        if cases is None:
            cases = [tuple(negate(conjoin(tests)) for tests in conditions)]
        solved = [case for tests in cases if (case := _solved(head, tests, bindings))]
        yield from map(_runnable, _most_general(solved))


def _tests_action(frame: Case) -> bool:
    head, goals = frame
    action = arguments(arguments(head)[0])[1]
    tests = (goal for goal in subgoals(conjoin(goals)) if indicator(goal) in (EQUALS, DIFFERENT))
    return not isinstance(action, Var) or action in variables(*tests)


def _condition(frame: Case, head: Term) -> _Tests | None:
    """When a frame rule applies. Goals that share a variable of their own make one test."""
    apart = renaming(variables(frame[0], *frame[1]))
    own_head, *goals = (substitute(term, apart) for term in (frame[0], *frame[1]))
    if (unifier := unify(make_list(arguments(own_head)), make_list(arguments(head)))) is None:
        return None
    known = variables(head)
    equations = [_match(each, unifier[each], known) for each in known if each in unifier]
    simple = conjuncts(conjoin(simplified(substitute(goal, unifier)) for goal in goals))
    goals = [*equations, *simple]
    if FALSE in goals:
        return None
    parts = (conjoin(goals[i] for i in part) for part in components(goals, known))
    return tuple(
        part if set(known).issuperset(variables(part)) else negate(negate(part)) for part in parts
    )


def _match(variable: Var, term: Term, known: Sequence[Var]) -> Term:
    """That a variable has a term's form. An equation's opposite would suit only a bound term."""
    if set(known).issuperset(variables(term)):
        return equation(variable, term)
    return struct("member", term, make_list([variable]))


def _complement(conditions: list[_Tests], head: Term, bindings: Bindings) -> list[_Tests] | None:
    """That no condition holds, in disjunctive normal form, unless it has too many cases."""
    cases: list[_Tests] = [()]
    for condition in sorted(conditions, key=len):
        longer: list[_Tests] = []
        for case in cases:
            if _solved(head, (*case, *condition), bindings):
                longer += ((*case, *conjuncts(opposite(test))) for test in condition)
            else:
                longer.append(case)
        cases = []
        for case in sorted(longer, key=len):
            is_absorbed = any(set(shorter) <= set(case) for shorter in cases)
            if not is_absorbed and _solved(head, case, bindings):
                cases.append(case)
        if len(cases) > _MOST_CASES:
            return None
    return cases


def _solved(head: Term, tests: _Tests, bindings: Bindings) -> Case | None:
    """A case with its equations applied, or None if no values of the variables satisfy it."""
    case = simplified_case(struct("case", head, *bindings), list(tests))
    if case is None:
        return None
    (solved_head, *values), goals = arguments(case[0]), case[1]
    for value, domain in zip(values, bindings.values(), strict=True):
        if not has(domain, value):
            return None
        excluded = {
            arguments(goal)[1]: goal
            for goal in goals
            if indicator(goal) == DIFFERENT and arguments(goal)[0] == value
        }
        left = [key for key in domain if key not in excluded]
        if not left:
            return None
        if isinstance(value, Var) and len(left) == 1 and isinstance(left[0], str | int):
            return _solved(head, (*tests, equation(value, left[0])), bindings)
    return solved_head, goals


def _most_general(cases: list[Case]) -> list[Case]:
    """The cases that no other subsumes. A negation's own variables must not be captured."""
    kept: list[Case] = []
    for case in cases:
        if not any(_covers(other, case) for other in kept):
            kept = [*(other for other in kept if not _covers(case, other)), case]
    return kept


def _covers(general: Case, specific: Case) -> bool:
    head, goals = general
    return set(variables(head)).issuperset(variables(*goals)) and subsumes(general, specific)


def _runnable(case: Case) -> Case:
    """A clause whose tests are bound: by the move where it can, and otherwise by the state."""
    head, goals = case
    move, fluent = arguments(head)
    calls = [goal for goal in goals if move in arguments(goal) and negated(goal) is None]
    tests = sorted((g for g in goals if g not in calls), key=lambda g: indicator(g) != DIFFERENT)
    unbound = set(variables(fluent)).difference(variables(move, *calls))
    return head, [*calls, *([] if unbound.isdisjoint(variables(*tests)) else [fluent]), *tests]
