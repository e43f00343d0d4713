"""Relaxed reachability: what a game might reach if no negation of a changing literal failed."""

from typing import NamedTuple

from zenith.gdl.description import Description
from zenith.gdl.kif import DISTINCT, DOES, GOAL, INIT, LEGAL, NEXT, TRUE, atom_of
from zenith.gdl.writing import clause_text, directives
from zenith.logic.formulas import conjuncts, negate, negated
from zenith.logic.terms import Indicator, Term, Var, arguments, indicator, skeleton, struct
from zenith.theory.module import Module, Row
from zenith.theory.source import Source

_DENIED = ("denied fluent", 1)
"""A helper relation. Its name has a space, so it cannot clash with a description's."""


class Reachable(NamedTuple):
    """An upper bound on the fluents, moves and goal values that play can reach."""

    fluents: list[Term]
    moves: list[Row]
    """Roles with their moves."""
    rewards: list[Row]
    """Roles with their goal values."""
    denied: list[Term]
    """The values of `?f` in `(not (true ?f))`, which need not be fluents that can hold."""


def relax(description: Description) -> Reachable:
    """Run the relaxed rules to their fixpoint. `base` and `input` are optional, and often wrong."""
    relations = dict.fromkeys([*description.reaches, TRUE, INIT, DOES, _DENIED])
    lines = directives("table", ((f"gdl {name}", arity) for name, arity in relations))
    lines += [clause_text(_prefixed(skeleton(relation)), "fail") for relation in relations]
    for head, body in ((TRUE, INIT), (TRUE, NEXT), (DOES, LEGAL)):
        goal = skeleton(body)
        lines.append(clause_text(_prefixed(struct(head[0], *arguments(goal))), _prefixed(goal)))
    for rule in description.rules:
        literals = conjuncts(rule.body)
        goals = [_relaxed(each) for each in literals if not _denies_change(description, each)]
        heads = [rule.head, *(struct(_DENIED[0], each) for each in _denied_variables(literals))]
        lines += [clause_text(_prefixed(each), *goals) for each in heads]
    module = Module(Source(description.source.label, "\n".join(lines)))
    module.refuse((0, message) for _, message in module.faults)

    def answers(relation: Indicator) -> list[Row]:
        goal = skeleton(relation)
        # Tables give their answers in no fixed order.
        return sorted(module.findall(_prefixed(goal), *arguments(goal)), key=repr)

    fluents, denied = ([term for (term,) in answers(each)] for each in (TRUE, _DENIED))
    return Reachable(fluents, answers(LEGAL), answers(GOAL), denied)


def _denied_variables(literals: list[Term]) -> list[Term]:
    atoms = (atom_of(literal) for literal in literals if negated(literal) is not None)
    fluents = (arguments(atom)[0] for atom in atoms if indicator(atom) == TRUE)
    return [fluent for fluent in fluents if isinstance(fluent, Var)]


def _denies_change(description: Description, literal: Term) -> bool:
    return negated(literal) is not None and description.depends(
        indicator(atom_of(literal)), TRUE, DOES
    )


def _relaxed(literal: Term) -> Term:
    atom = atom_of(literal)
    goal = struct("\\==", *arguments(atom)) if indicator(atom) == DISTINCT else _prefixed(atom)
    return goal if atom == literal else negate(goal)


def _prefixed(atom: Term) -> Term:
    return struct(f"gdl {indicator(atom)[0]}", *arguments(atom))
