"""The ways to say one goal: a subject, and then what is said of it."""

import re
from collections.abc import Set

from zenith.logic import formulas
from zenith.logic.permanence import PERMANENT
from zenith.logic.phrases import FixedText, Phrase, Phrasebook
from zenith.logic.printing import write
from zenith.logic.terms import NIL, Term, Var, arguments, indicator, is_ground, split_list

_RELATIONS = {
    **dict.fromkeys(("=", "==", "is", "=:="), "is"),
    **dict.fromkeys(("\\=", "\\==", "=\\="), "is not"),
    "<": "is less than",
    ">": "is more than",
    "=<": "is at most",
    ">=": "is at least",
    "@<": "comes before",
    "@>": "comes after",
}
NUMERIC = formulas.COMPARISONS | {formulas.IS, ("between", 3)}
_MOST_LISTED = 8
_AUXILIARIES = {"is": "is not", "are": "are not", "can": "cannot", "would": "would not"}


def clauses(book: Phrasebook, goal: Term, singletons: Set[Var]) -> list[Phrase]:
    """The phrases for a goal, if it has any. `singletons` occur once, and may go unsaid."""
    (name, arity), own = indicator(goal), arguments(goal)
    if declared := list(book.phrases(goal, singletons)):
        return declared
    if (name, arity) == PERMANENT:
        return [[*each, FixedText("for good")] for each in clauses(book, own[0], singletons)]
    if arity == 2 and name in _RELATIONS:
        return [[own[0], FixedText(_RELATIONS[name]), own[1]]]
    if (name, arity) == ("between", 3):
        return [[own[2], FixedText("is a number from"), own[0], FixedText("to"), own[1]]]
    if (name, arity) == ("member", 2) and is_ground(own[1]):
        return _membership(own[0], split_list(own[1])[0])
    return []


def verbatim(goal: Term, verb: str = "holds") -> Phrase:
    return [FixedText(write(goal)), FixedText(verb)]


def denied(clause: Phrase) -> Phrase | None:
    """The clause with its verb negated, or None if the verb is not of a form that is handled."""
    if len(clause) < 2 or not isinstance(clause[1], FixedText):
        return None
    verb, _, rest = clause[1].text.partition(" ")
    if rest.split()[:1] == ["not"] or verb in ("has", "was"):
        return None
    if not (opposite := _AUXILIARIES.get(verb)):
        if not verb.endswith("s"):
            return None
        stem = re.sub(r"(?<=\w\w)ies$", "ys", re.sub(r"(sh|ch|ss|x|o)es$", r"\1s", verb))[:-1]
        opposite = f"does not {stem}"
    return [clause[0], FixedText(f"{opposite} {rest}".strip()), *clause[2:]]


def adjective(clause: Phrase) -> str | None:
    """The one word that a clause such as "the disc is black" says of its subject."""
    text = clause[1].text if len(clause) == 2 and isinstance(clause[1], FixedText) else ""
    return text[3:] if re.fullmatch(r"is [^\W\d]+", text) else None


def enumerated(items: list[str], conjunction: str = "and") -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _membership(item: Term, options: list[Term]) -> list[Phrase]:
    if not options:
        return []
    parts, tail = split_list(item)
    if tail == NIL:
        first, others = enumerated(list(map(write, split_list(options[0])[0]))), len(options) - 1
        more = f" (or {'one of ' * (others > 1)}{others} other such choice{'s' * (others > 1)})"
        return [
            [item, FixedText(f"{'are' if len(parts) > 1 else 'is'} {first}{more * bool(others)}")]
        ]
    shown = list(map(write, options))
    if len(shown) > _MOST_LISTED:
        shown[3:] = [f"one of {len(shown) - 3} others"]
    return [[item, FixedText(f"is {enumerated(shown, 'or')}")]]
