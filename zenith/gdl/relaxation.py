"""What a game might ever reach, if nothing that changes were ever denied."""

from typing import NamedTuple

from zenith.gdl.description import (
    DISTINCT,
    DOES,
    GOAL,
    INIT,
    LEGAL,
    NEXT,
    TRUE,
    Description,
    atom_of,
)
from zenith.gdl.writing import clause_text, directives
from zenith.logic.formulas import conjuncts, negate, negated
from zenith.logic.terms import Indicator, Term, arguments, indicator, skeleton, struct
from zenith.theory.module import Module, Row
from zenith.theory.source import Source


class Reach(NamedTuple):
    fluents: list[Term]
    moves: list[Row]
    """Roles with their moves."""
    rewards: list[Row]
    """Roles with their goal values."""


def relax(description: Description) -> Reach:
    """Run the relaxed rules to their fixpoint. `base` and `input` are optional, and often wrong."""
    relations = dict.fromkeys([*description.reaches, TRUE, INIT, DOES])
    lines = directives("table", ((f"gdl {name}", arity) for name, arity in relations))
    lines += [clause_text(_prefixed(skeleton(relation)), "fail") for relation in relations]
    for head, body in ((TRUE, INIT), (TRUE, NEXT), (DOES, LEGAL)):
        goal = skeleton(body)
        lines.append(clause_text(_prefixed(struct(head[0], *arguments(goal))), _prefixed(goal)))
    for rule in description.rules:
        kept = (each for each in conjuncts(rule.body) if not _denies_change(description, each))
        lines.append(clause_text(_prefixed(rule.head), *map(_relaxed, kept)))
    module = Module(Source(description.source.label, "\n".join(lines)))
    module.refuse((0, message) for _, message in module.faults)

    def answers(relation: Indicator) -> list[Row]:
        goal = skeleton(relation)
        # Tables give their answers in no fixed order.
        return sorted(module.findall(_prefixed(goal), *arguments(goal)), key=repr)

    return Reach([fluent for (fluent,) in answers(TRUE)], answers(LEGAL), answers(GOAL))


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
