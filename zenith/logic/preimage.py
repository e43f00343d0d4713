"""Pre-images: what must hold before a legal move for a formula to hold after it."""

from collections.abc import Iterator

from zenith import limits
from zenith.errors import TooLargeError
from zenith.logic import formulas
from zenith.logic.rules import Clause, Rules
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    indicator,
    make_list,
    skeleton,
    struct,
    variables,
    variant,
)

PREIMAGE = ("preimage", 2)
ADDS = ("adds", 2)
DELETES = ("deletes", 2)
_OVER_PROOFS = ("aggregate_all", 3)


def lazy_preimage(rules: Rules, formula: Term, move: Term) -> Term:
    """The pre-image with each changing goal left as a call of `preimage/2`."""

    def regress(goal: Term) -> Term:
        if rules.is_static(goal):
            return goal
        if indicator(goal) == _OVER_PROOFS:
            # A pre-image may prove one fluent twice, so count bindings instead of proofs.
            template, generator, result = arguments(goal)
            goal = struct(
                _OVER_PROOFS[0], template, make_list(variables(generator)), generator, result
            )
        if indicator(goal) in formulas.GOAL_ARGUMENTS:
            return formulas.map_parts(goal, regress)
        return struct("preimage", move, goal)

    return regress(formula)


def preimage(rules: Rules, formula: Term, move: Term, *, undisturbed: bool = False) -> Term:
    """The pre-image unfolded, but for recursive goals, whose unfolding would never end.

    Those stay calls of `preimage/2`. If `undisturbed`, the move is supposed to leave them alone.
    """
    room = limits.PREIMAGE_GOALS

    def unfold(goal: Term) -> Term:
        nonlocal room
        if (room := room - 1) < 0:
            raise TooLargeError("its pre-image has too many cases")
        if indicator(goal) not in (PREIMAGE, ADDS, DELETES):
            return goal
        subject = arguments(goal)[1]
        if indicator(goal) == PREIMAGE and rules.is_recursive(subject):
            return subject if undisturbed else goal
        image = formulas.disjoin(
            formulas.map_goals(case, unfold) for case in rules.definition(goal)
        )
        return subject if _is_definition(rules, subject, image) else image

    return formulas.map_goals(lazy_preimage(rules, formula, move), unfold)


def _is_definition(rules: Rules, goal: Term, formula: Term) -> bool:
    if not rules.is_derived(goal):
        return False
    definition = formulas.disjoin(rules.definition(goal))
    return variant(struct(":-", goal, formula)) == variant(struct(":-", goal, definition))


def can_regress(rules: Rules, formula: Term) -> bool:
    """Whether every changing goal of the formula has a pre-image."""
    return _regressable(rules, formula, _covered(rules))


def derived_preimages(rules: Rules) -> Iterator[Clause]:
    """Clauses of `preimage/2` for each predicate whose pre-image the theory leaves out."""
    move = Var("Move#derived")
    written = _covered(rules)
    for fluent in map(skeleton, sorted(rules.fluents - written)):
        head = struct("preimage", move, fluent)
        yield Clause(
            head, formulas.conjoin([fluent, formulas.negate(struct("deletes", move, fluent))])
        )
        yield Clause(head, struct("adds", move, fluent))
    for predicate in _derivable(rules, written | rules.fluents):
        for clause in rules.clauses[predicate]:
            head = struct("preimage", move, clause.head)
            yield Clause(head, lazy_preimage(rules, clause.body, move))


def _covered(rules: Rules) -> frozenset[Indicator]:
    clauses = rules.clauses.get(PREIMAGE, ())
    return frozenset(indicator(arguments(clause.head)[1]) for clause in clauses)


def _derivable(rules: Rules, covered: frozenset[Indicator]) -> list[Indicator]:
    """The largest set of other predicates that can be regressed clause by clause."""
    candidates = [
        predicate
        for predicate, clauses in rules.clauses.items()
        if predicate not in {*covered, PREIMAGE, ADDS, DELETES}
        and any(rules.is_derived(clause.head) for clause in clauses)
    ]
    while True:
        known = covered.union(candidates)
        kept = [
            predicate
            for predicate in candidates
            if all(_regressable(rules, clause.body, known) for clause in rules.clauses[predicate])
        ]
        if kept == candidates:
            return kept
        candidates = kept


def _regressable(rules: Rules, formula: Term, covered: frozenset[Indicator]) -> bool:
    def has_preimage(goal: Term) -> bool:
        if indicator(goal) == _OVER_PROOFS:
            return all(map(rules.is_fluent, formulas.conjuncts(arguments(goal)[1])))
        if formulas.is_conditional(goal):
            return rules.is_static(formulas.branches(goal)[0])
        if indicator(goal) in formulas.GOAL_ARGUMENTS:
            return indicator(goal) != ("findall", 3)
        return indicator(goal) in covered

    return all(rules.is_static(goal) or has_preimage(goal) for goal in formulas.subgoals(formula))
