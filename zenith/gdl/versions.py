"""Recognising a run's theory as another version's translation of the same description."""

import hashlib
import re
from collections.abc import Iterable
from pathlib import Path

from zenith.gdl.kif import sentences
from zenith.theory.source import Source

_TITLE = "% Translated from the Game Description Language."
_DIGEST = re.compile(rf"{re.escape(_TITLE)}\n% The description's digest is (\w+)\.")
_CLAUSE = re.compile(r"^[^%:\s].*(?:\n    .*)*", re.MULTILINE)
_CONSTANT = re.compile(r"'(?:[^'\\]|\\.)*'|\b[a-z0-9]\w*")
_VARIABLE = re.compile(r"\b[A-Z_]")
_REWRITTEN = re.compile(
    r"'?(fluent|possible_\w*|to_move|acts_*|legal|deletes|goal|final|outcome|operational)\b"
)
"""The predicates that each version writes in its own way."""
_TURN_AT_FIRST = re.compile(r"initially\(\w+\(([^(),]+)\)\)\.")
_EMPTY_DOMAINS = (":- dynamic base / 1.", ":- dynamic input / 2.")


def header(kif: Source) -> str:
    """A translation's first lines. The digest ignores comments, layout and letter case."""
    digest = hashlib.sha256(repr([each for _, each in sentences(kif)]).encode()).hexdigest()
    return f"{_TITLE}\n% The description's digest is {digest[:16]}."


def is_earlier_translation(stored: Source, current: Source) -> bool:
    """Whether two theories are translations of one description.

    Zenith 0.1 left `base` and `input` empty, which can change all of the text. So its translation
    of a description that reads them is recognised by the file name alone.
    """
    if not stored.text.startswith(_TITLE) or not (digest := _DIGEST.match(current.text)):
        return False
    if earlier := _DIGEST.match(stored.text):
        return earlier[1] == digest[1]
    if any(line in stored.text and line not in current.text for line in _EMPTY_DOMAINS):
        return Path(stored.label).name == Path(current.label).name
    return _is_alike(stored.text, current.text)


def _is_alike(old: str, new: str) -> bool:
    """Compare with a translation that has no digest, by what every version keeps.

    No fact may have gone, and each new clause's constants must be in one old namesake.
    """
    (old_facts, old_rules), (new_facts, new_rules) = _parts(old), _parts(new)
    roles = _constants(fact for fact in old_facts if fact.startswith("role("))
    # Versions differ in which fluent becomes `to_move`, and in the cases that they spell out.
    turns = {fact for fact in old_facts | new_facts if _gives_turn(fact, roles)}
    unread = _constants(old_facts) - _constants(old_rules)
    ignored = {"does", *roles, *_constants(turns), *(each for each in unread if not each.isdigit())}
    known = [_signature(clause) for clause in [*old_rules, *old_facts]]
    return old_facts - new_facts <= turns and all(
        any(_signature(clause) - ignored <= each for each in known)
        for clause in [*new_rules, *(new_facts - old_facts)]
    )


def _gives_turn(fact: str, roles: set[str]) -> bool:
    return (found := _TURN_AT_FIRST.fullmatch(fact)) is not None and found[1] in roles


def _parts(text: str) -> tuple[set[str], list[str]]:
    """The ground facts and the rules that come straight from the description."""
    clauses = [clause for clause in _CLAUSE.findall(text) if not _REWRITTEN.match(clause)]
    rules = [c for c in clauses if "\n" in c or "does(" in c or _VARIABLE.search(c)]
    return set(clauses).difference(rules), rules


def _signature(clause: str) -> set[str]:
    head, *others = _CONSTANT.findall(clause)
    return {f"{head} :-", *others}


def _constants(clauses: Iterable[str]) -> set[str]:
    return {constant for clause in clauses for constant in _CONSTANT.findall(clause)}
