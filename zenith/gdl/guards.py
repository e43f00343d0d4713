"""Unfolding helpers such as `different_cells`, which only compare their arguments.

GDL demands that a positive literal binds each variable, so such a helper also has guards that say
what kind of thing each argument is. Where the caller's domains imply a guard, it can go.
"""

from collections.abc import Iterator

from zenith.gdl.description import Description
from zenith.gdl.domains import Domains, domain_of, meet
from zenith.gdl.kif import DISTINCT, DOES, TRUE
from zenith.logic.formulas import conjoin, conjuncts
from zenith.logic.rules import Clause
from zenith.logic.terms import Indicator, Term, Var, arguments, indicator, occurrences, substitute

_MOST_CASES = 32


def with_plain_tests(description: Description, domains: Domains, rule: Clause) -> list[Clause]:
    """Rules that together mean the same, with comparisons unfolded and implied guards dropped."""
    waiting, unfolded = [rule], []
    for each in waiting:
        if len(waiting) > _MOST_CASES:
            return [rule]
        helpers = (g for g in conjuncts(each.body) if _is_comparison(description, indicator(g)))
        if (helper := next(helpers, None)) is None:
            unfolded.append(each)
        else:
            waiting += _resolvents(description, each, helper)
    return [_unguarded(description, domains, each) for each in unfolded]


def _is_comparison(description: Description, relation: Indicator) -> bool:
    """Whether a relation is defined by `distinct` and guards alone, with no recursion."""
    called = description.reaches.get(relation)
    return bool(called) and all(
        each[1] == 1 if each in description.facts else _is_plain(description, each)
        for each in description.reaches[relation] - {DISTINCT}
    )


def _is_plain(description: Description, relation: Indicator) -> bool:
    return bool(description.defining(relation)) and not description.is_recursive(relation)


def _resolvents(description: Description, rule: Clause, helper: Term) -> Iterator[Clause]:
    literals = conjuncts(rule.body)
    at = literals.index(helper)
    for unifier, body in description.resolve(helper):
        goals = conjoin([*literals[:at], body, *literals[at + 1 :]])
        yield Clause(substitute(rule.head, unifier), substitute(goals, unifier), rule.line)


def _unguarded(description: Description, domains: Domains, rule: Clause) -> Clause:
    literals = conjuncts(rule.body)
    given = domains.bindings(each for each in literals if indicator(each) in (TRUE, DOES)) or {}

    def is_implied(literal: Term) -> bool:
        facts = description.facts.get(indicator(literal))
        if not facts or len(arguments(literal)) != 1:
            return False
        (subject,), allowed = arguments(literal), domain_of(arguments(fact)[0] for fact in facts)
        if isinstance(subject, Var) and occurrences(rule.head, rule.body).count(subject) == 1:
            return True
        if not isinstance(subject, Var) or subject not in given or any(allowed.values()):
            return literal in facts
        return meet(given[subject], allowed) == given[subject]

    kept = [literal for literal in literals if not is_implied(literal)]
    # What a dropped guard bound is now bound by the state or the move, so those go first.
    kept.sort(key=lambda literal: indicator(literal) not in (TRUE, DOES))
    return rule._replace(body=conjoin(kept))
