"""Choosing the relations to table. Plain Prolog is quicker, where it is sure to end promptly."""

from collections.abc import Iterator, Sequence

from zenith.gdl.description import Description
from zenith.gdl.kif import body_atoms
from zenith.gdl.ordering import is_test
from zenith.logic.formulas import conjuncts
from zenith.logic.rules import Clause
from zenith.logic.terms import Indicator, Term, Var, arguments, indicator, variables

_MOST_PROOFS = 2**12


def needs_table(description: Description, relation: Indicator) -> bool:
    """Whether a relation is recursive, unless its recursion only walks along a chain of facts."""
    if not description.is_recursive(relation):
        return False
    recursive = [
        rule
        for rule in description.defining(relation)
        if any(description.depends(indicator(atom), relation) for atom in body_atoms(rule))
    ]
    steps = [set(_steps(description, rule)) for rule in recursive]
    return not any(
        len(recursive) ** len(description.facts[chain]) <= _MOST_PROOFS
        for _, chain, _ in set.intersection(*steps)
    )


def _steps(description: Description, rule: Clause) -> Iterator[tuple[int, Indicator, int]]:
    """Each argument that a linear recursion advances, with the chain and the side it starts from.

    The rule must have one proof for each answer, or else the proofs would multiply with the depth.
    """
    literals, relation = conjuncts(rule.body), indicator(rule.head)
    calls = [each for each in body_atoms(rule) if description.depends(indicator(each), relation)]
    if [indicator(call) for call in calls] != [relation]:
        return
    links = [
        (indicator(literal), side, arguments(literal)[side], arguments(literal)[1 - side])
        for literal in literals[: literals.index(calls[0])]
        if not is_test(literal) and _is_chain(description.facts.get(indicator(literal), ()))
        for side in (0, 1)
    ]
    own = variables(rule.head)
    determined = {*own, *(target for _, _, source, target in links if source in own)}
    if determined.issuperset(variables(rule.body)):
        for position, pair in enumerate(zip(*map(arguments, (rule.head, *calls)), strict=True)):
            for chain, side, source, target in links:
                if pair == (source, target) and isinstance(source, Var):
                    yield position, chain, side


def _is_chain(facts: Sequence[Term]) -> bool:
    """Whether some facts pair values one to one, with no cycle, as a successor relation does."""
    if not facts or len(arguments(facts[0])) != 2:
        return False
    following = {arguments(fact)[0]: arguments(fact)[1] for fact in facts}
    if len(set(following.values())) < len(facts):
        return False
    for value in set(following).difference(following.values()):
        while value in following:
            value = following.pop(value)
    return not following
