"""Cut elimination: a cut becomes `once/1` in its own clause, and a negation in the later ones.

The result has the same answers, in the same order, however it is called.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zenith.logic import formulas
from zenith.logic.formulas import CUT, FALSE, conjoin, conjuncts, disjoin, equation, negate
from zenith.logic.rules import Clause
from zenith.logic.terms import (
    Struct,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    renaming,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import clash, match

_SEMIDETERMINISTIC = {
    *formulas.COMPARISONS,
    *formulas.ORDERINGS,
    *formulas.AGGREGATES,
    *((name, 1) for name in ("var", "nonvar", "atom", "integer", "number")),
    *(formulas.EQUALS, formulas.IS, formulas.ONCE, (FALSE, 0), ("false", 0)),
}


class _Split(NamedTuple):
    answers: Term
    """What some goals mean, without their cuts."""
    commitment: Term
    """What holds if running them reaches a cut."""


def cut_free(clauses: Sequence[Clause]) -> list[Clause]:
    """The clauses of one predicate, each denying that an earlier one has committed."""
    done, committing = [], list[Clause]()
    for head, body, line in clauses:
        answers, commitment = _split(conjuncts(body))
        general = _generalisation([head, *(each.head for each in committing)])
        guards = [negate(_under(general, each.head, each.body)) for each in committing]
        done.append(Clause(general, conjoin([*guards, _under(general, head, answers)]), line))
        if commitment != FALSE:
            committing.append(Clause(head, commitment))
    return done


def cut_free_by_input(clauses: Sequence[Clause]) -> list[Clause]:
    """Like `cut_free`, for calls `p(+Input, -Output)` alone, so that each head stays as it is."""
    done, committing = [], list[Clause]()
    for head, body, line in clauses:
        answers, commitment = _split(conjuncts(body))
        given = arguments(head)[0]
        rivals = (each for each in committing if not clash(each.head, given))
        guards = [negate(_under(given, each.head, each.body)) for each in rivals]
        done.append(Clause(head, conjoin([*guards, answers]), line))
        if commitment != FALSE:
            committing.append(Clause(given, commitment))
    return done


def with_cuts(clause: Clause) -> Clause:
    """A rule written with `=>`, as a clause that tests its arguments and cuts after its guard."""
    own = [fresh(a.stem if isinstance(a, Var) else "X") for a in arguments(clause.head)]
    seen: dict[Var, Term] = {}
    pairs = zip(own, arguments(clause.head), strict=True)
    tests = [test for pair in pairs for test in _matching(*pair, seen)]
    goals = conjuncts(substitute(clause.body, seen))
    body = conjoin([*tests, *([] if CUT in goals else [CUT]), *goals])
    return Clause(struct(indicator(clause.head)[0], *own), body, clause.line)


def closed(goal: Term) -> Term:
    """A goal that is called on its own, so that its cuts are local, without them."""
    return _split(conjuncts(goal)).answers


def first_answer(goals: Sequence[Term]) -> Term:
    """`once/1` of the goals, with those that leave no choice taken out at the front."""
    start = next((i for i, g in enumerate(goals) if not is_semideterministic(g)), len(goals))
    chosen = [struct("once", conjoin(goals[start:]))] if goals[start:] else []
    return conjoin([*goals[:start], *chosen])


def is_semideterministic(goal: Term) -> bool:
    """Whether a goal's form shows that it has at most one proof."""
    return indicator(goal) in _SEMIDETERMINISTIC or formulas.negated(goal) is not None


def _split(goals: list[Term]) -> _Split:
    at = next((i for i, goal in enumerate(goals) if formulas.cuts(goal)), None)
    before = [_locally_closed(goal) for goal in goals[:at]]
    if at is None:
        return _Split(conjoin(before), FALSE)
    goal, *rest = goals[at:]
    if goal == CUT:
        after = _split(rest).answers
        answers = FALSE if after in (FALSE, "false") else conjoin([first_answer(before), after])
        return _Split(answers, conjoin(before))
    answers, commitment = _split_branches(goal, rest)
    if _always_cuts(goal) and not all(map(is_semideterministic, before)):
        chosen = first_answer([*before, negate(negate(commitment))])
    else:
        chosen = conjoin(_until(g, [*before[i + 1 :], commitment]) for i, g in enumerate(before))
    return _Split(conjoin([chosen, answers]), conjoin([*before, commitment]))


def _until(goal: Term, commitment: list[Term]) -> Term:
    """A goal's answers, up to and including the first after which a cut is reached."""
    if is_semideterministic(goal):
        return goal
    number, last = fresh("Number"), fresh("Last")
    numbered = struct("call_nth", goal, number)
    first = struct("aggregate_all", struct("min", number), conjoin([numbered, *commitment]), last)
    return formulas.conditional(first, conjoin([numbered, struct("=<", number, last)]), goal)


def _split_branches(goal: Term, rest: list[Term]) -> _Split:
    """Split goals that start with a disjunction or a conditional. Each branch gets the rest."""
    if formulas.is_conditional(goal):
        condition, *outcomes = formulas.branches(goal)
        met, unmet = (_split([*conjuncts(outcome), *rest]) for outcome in outcomes)
        pairs = zip(met, unmet, strict=True)
        return _Split(*(formulas.conditional(closed(condition), *pair) for pair in pairs))
    answers, commitments = [], list[Term]()
    for case in _cases(goal):
        split = _split([*conjuncts(case), *rest])
        answers.append(conjoin([*map(negate, commitments), split.answers]))
        commitments += [] if split.commitment == FALSE else [split.commitment]
    return _Split(disjoin(answers), disjoin(commitments))


def _cases(goal: Term) -> list[Term]:
    """The cases of a disjunction or of a soft cut."""
    if formulas.is_disjunction(goal):
        return formulas.disjuncts(goal)
    condition, consequence, alternative = formulas.branches(goal)
    met = conjoin([closed(condition), consequence])
    return [met] if alternative == FALSE else [met, conjoin([negate(condition), alternative])]


def _always_cuts(formula: Term) -> bool:
    """Whether every proof of the formula passes a cut."""

    def always(goal: Term) -> bool:
        if not formulas.cuts(goal) or goal == CUT:
            return goal in (CUT, FALSE)
        cases = formulas.branches(goal)[1:] if formulas.is_conditional(goal) else _cases(goal)
        return all(map(_always_cuts, cases))

    return formula == FALSE or any(map(always, conjuncts(formula)))


def _locally_closed(goal: Term) -> Term:
    """A goal that does not cut its clause, without soft cuts, and the cuts that are local to it."""
    if formulas.is_soft_conditional(goal):
        return disjoin(map(closed, _cases(goal)))
    if indicator(goal) == formulas.OR and formulas.is_conditional(goal):
        return formulas.conditional(*map(closed, formulas.branches(goal)))
    if indicator(goal) in formulas.GOAL_ARGUMENTS:
        return formulas.map_parts(goal, closed)
    return goal


def _generalisation(terms: Sequence[Term]) -> Term:
    """Plotkin's least general generalisation, with fresh variables."""
    shared: dict[tuple[Term, ...], Var] = {}

    def general(parts: tuple[Term, ...]) -> Term:
        first = parts[0]
        if isinstance(first, Struct) and len(set(map(indicator, parts))) == 1:
            columns = zip(*map(arguments, parts), strict=True)
            return Struct(first.name, tuple(map(general, columns)))
        if not isinstance(first, Var) and len(set(parts)) == 1:
            return first
        stems = (part.stem for part in parts if isinstance(part, Var) and part.stem != "_")
        return shared.setdefault(parts, fresh(next(stems, "X")))

    return general(tuple(terms))


def _under(call: Term, head: Term, body: Term) -> Term:
    """A clause's body, renamed apart, after the equations that unify a call with its head."""
    apart = renaming(variables(head, body))
    head, body = substitute(head, apart), substitute(body, apart)
    if (instance := match(head, call)) is not None:
        return substitute(body, instance)
    aliases: dict[Var, Term] = {}
    equations = []
    for variable, value in dict.fromkeys(_differences(call, head)):
        if isinstance(value, Var) and value not in aliases:
            aliases[value] = variable
        else:
            equations.append(equation(variable, value))
    return substitute(conjoin([*equations, body]), aliases)


def _differences(left: Term, right: Term) -> Iterator[tuple[Term, Term]]:
    if isinstance(left, Struct) and indicator(left) == indicator(right):
        for pair in zip(left.args, arguments(right), strict=True):
            yield from _differences(*pair)
    elif left != right:
        yield left, right


def _matching(subject: Var, pattern: Term, seen: dict[Var, Term]) -> Iterator[Term]:
    """The tests that a pattern subsumes a term. `seen` collects what its variables stand for."""
    if isinstance(pattern, Struct):
        parts = [fresh(a.stem if isinstance(a, Var) else "X") for a in pattern.args]
        yield struct("nonvar", subject)
        yield equation(subject, Struct(pattern.name, tuple(parts)))
        for pair in zip(parts, pattern.args, strict=True):
            yield from _matching(*pair, seen)
    elif isinstance(pattern, Var) and pattern not in seen:
        seen[pattern] = subject
    else:
        yield struct("==", subject, substitute(pattern, seen))
