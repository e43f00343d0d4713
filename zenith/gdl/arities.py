"""Finding a keyword, relation, fluent or action that has the wrong number of arguments.

GDL reads such a slip as another name, so the rule that holds it would silently never apply.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from zenith.gdl.kif import (
    DISTINCT,
    DOES,
    GOAL,
    INIT,
    LEGAL,
    NEXT,
    ROLE,
    TERMINAL,
    TRUE,
    body_atoms,
    is_frame_rule,
)
from zenith.logic.rules import Clause
from zenith.logic.terms import Indicator, Term, arguments, indicator

_KEYWORDS = dict([ROLE, INIT, TRUE, NEXT, LEGAL, DOES, GOAL, TERMINAL, DISTINCT, ("not", 1)])
_VARIABLE = ("", 0)

_Occurrence = tuple[Term, int]
"""A term, and the line of its sentence."""


class _Namespace(NamedTuple):
    """The first line on which each name of one kind is defined, and on which it is used."""

    kind: str
    defined: dict[Indicator, int]
    used: dict[Indicator, int]


def arity_faults(rules: Sequence[Clause]) -> Iterator[tuple[int, str]]:
    """Each fault's line and cause. A name may have two arities if both are defined and used."""
    heads = [(rule.head, rule.line) for rule in rules]
    bodies = [(atom, rule.line) for rule in rules for atom in body_atoms(rule)]
    relations = _Namespace("relation", _first_lines(heads), _first_lines(bodies))
    yield from _keyword_faults(relations)
    # A rule that only keeps a fluent cannot make one of a new arity.
    sources = [(rule.head, rule.line) for rule in rules if not is_frame_rule(rule)]
    fluents = _Namespace("fluent", _subjects(sources, INIT, NEXT), _subjects(bodies, TRUE, INIT))
    actions = _Namespace("action", _subjects(heads, LEGAL), _subjects(bodies, DOES, LEGAL))
    for namespace in (relations, fluents, actions):
        yield from _mismatches(namespace)


def _keyword_faults(relations: _Namespace) -> Iterator[tuple[int, str]]:
    _, defined, used = relations
    for (name, arity), line in (used | defined).items():
        is_own_relation = (name, arity) in defined and (name, arity) in used
        if arity != _KEYWORDS.get(name, arity) and not is_own_relation:
            yield line, f"`{name}` takes {_arguments(_KEYWORDS[name])}, but has {arity} here"


def _mismatches(namespace: _Namespace) -> Iterator[tuple[int, str]]:
    """Uses that no definition fits, and then definitions that no use fits."""
    kind, defined, used = namespace
    for own, others, verb in ((used, defined, "defined"), (defined, used, "used")):
        if _VARIABLE in others:
            continue  # A variable in a fluent's or an action's place fits any arity.
        namesakes = {name: (arity, line) for (name, arity), line in reversed(others.items())}
        for (name, arity), line in own.items():
            is_keyword = kind == "relation" and name in _KEYWORDS
            if (name, arity) not in others and name in namesakes and not is_keyword:
                expected, where = namesakes[name]
                found = f"the {kind} `{name}` has {_arguments(arity)} here"
                yield line, f"{found}, but is {verb} with {expected} on line {where}"


def _first_lines(occurrences: Iterable[_Occurrence]) -> dict[Indicator, int]:
    lines: dict[Indicator, int] = {}
    for term, line in occurrences:
        lines.setdefault(indicator(term), line)
    return lines


def _subjects(atoms: Iterable[_Occurrence], *keywords: Indicator) -> dict[Indicator, int]:
    """The fluents or actions that some keywords have as their last argument."""
    return _first_lines(
        (arguments(atom)[-1], line) for atom, line in atoms if indicator(atom) in keywords
    )


def _arguments(count: int) -> str:
    return f"{count} argument{'' if count == 1 else 's'}"
