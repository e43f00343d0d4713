"""GDL's keywords, and a parser from KIF, its syntax, to terms."""

import re
from collections.abc import Iterator

from zenith import limits
from zenith.errors import TheoryError
from zenith.logic.formulas import conjuncts, negated
from zenith.logic.rules import Clause
from zenith.logic.terms import Term, Var, arguments, indicator, struct
from zenith.theory.source import Source

ROLE, INIT, TRUE, NEXT = ("role", 1), ("init", 1), ("true", 1), ("next", 1)
LEGAL, DOES, GOAL, TERMINAL = ("legal", 2), ("does", 2), ("goal", 2), ("terminal", 0)
BASE, INPUT, DISTINCT = ("base", 1), ("input", 2), ("distinct", 2)
BECOMES = {INIT: TRUE, NEXT: TRUE, LEGAL: DOES}
"""What holds by one keyword may later be read by the other."""
_TOKEN = re.compile(r"[()]|[^\s()]+")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


def atom_of(literal: Term) -> Term:
    denied = negated(literal)
    return literal if denied is None else denied


def body_atoms(rule: Clause) -> list[Term]:
    return list(map(atom_of, conjuncts(rule.body)))


def is_frame_rule(rule: Clause) -> bool:
    """Whether a rule only keeps a fluent that is true already."""
    kept = struct(TRUE[0], *arguments(rule.head))
    return indicator(rule.head) == NEXT and kept in conjuncts(rule.body)


def fault(source: Source, line: int, message: str) -> TheoryError:
    return TheoryError(
        f"{source.label}:{line}: {message}" if line else f"{source.label}: {message}"
    )


def sentences(source: Source) -> Iterator[tuple[int, Term]]:
    """Each sentence with the line on which it begins. KIF ignores letter case."""
    open_lists: list[tuple[int, list[Term]]] = []
    for number, line in enumerate(source.text.lower().split("\n"), 1):
        for token in _TOKEN.findall(line.partition(";")[0]):
            if token == "(":
                if len(open_lists) == limits.GDL_DEPTH:
                    raise fault(
                        source, number, f"nested deeper than the limit of {limits.GDL_DEPTH}"
                    )
                open_lists.append((number, []))
                continue
            start, term = (
                _closed(source, number, open_lists) if token == ")" else (number, _word(token))
            )
            if open_lists:
                open_lists[-1][1].append(term)
            else:
                yield start, term
    if open_lists:
        raise fault(source, open_lists[0][0], "this ( is never closed")


def _closed(
    source: Source, line: int, open_lists: list[tuple[int, list[Term]]]
) -> tuple[int, Term]:
    if not open_lists:
        raise fault(source, line, "this ) closes nothing")
    start, items = open_lists.pop()
    if not items or not isinstance(items[0], str | int):
        raise fault(source, start, "a list must begin with a name")
    return start, struct(str(items[0]), *items[1:])


def _word(token: str) -> Term:
    if token.startswith("?"):
        # The whole name follows the #, as `?a-b` and `?a_b` would otherwise become one variable.
        return Var(f"{re.sub(r'[^a-z0-9]', '', token).capitalize()}#{token}")
    return int(token) if _INTEGER.fullmatch(token) else token
