"""GDL's keywords, and the parts of a rule."""

from zenith.logic.formulas import conjuncts, negated
from zenith.logic.rules import Clause
from zenith.logic.terms import Term

ROLE, INIT, TRUE, NEXT = ("role", 1), ("init", 1), ("true", 1), ("next", 1)
LEGAL, DOES, GOAL, TERMINAL = ("legal", 2), ("does", 2), ("goal", 2), ("terminal", 0)
BASE, INPUT, DISTINCT = ("base", 1), ("input", 2), ("distinct", 2)


def atom_of(literal: Term) -> Term:
    denied = negated(literal)
    return literal if denied is None else denied


def body_atoms(rule: Clause) -> list[Term]:
    return list(map(atom_of, conjuncts(rule.body)))
