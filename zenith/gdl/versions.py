"""Recognising the theory that Zenith 0.1 made of a description, so that its runs still resume."""

import re
from pathlib import Path

from zenith.gdl.translation import HEADER
from zenith.theory.source import Source

_CLAUSE = re.compile(r"^[^%:\s].*(?:\n    .*)*", re.MULTILINE)
_NEEDS_IMPOSSIBLE_FLUENT = re.compile(r"^    fail[,.]$", re.MULTILINE)
_DENIES_IMPOSSIBLE_FLUENT = re.compile(r"^    \\\+ fail[,.]$", re.MULTILINE)
_FINAL_IN_GOAL = re.compile(r"^(goal\(.*\) :-\n.*),\n    final\.$")
_EMPTY_DOMAINS = (":- dynamic base / 1.", ":- dynamic input / 2.")


def is_earlier_translation(stored: Source, current: Source) -> bool:
    """Whether a stored theory differs from a translation only as that of Zenith 0.1 would.

    That version left `base` and `input` empty, which can change all of the text. So a description
    that reads them is recognised by its file name alone.
    """
    if not (stored.text.startswith(HEADER) and current.text.startswith(HEADER)):
        return False
    if any(line in stored.text and line not in current.text for line in _EMPTY_DOMAINS):
        return Path(stored.label).name == Path(current.label).name
    old, new = _comparable(stored.text), _comparable(current.text)
    # It missed the cases of `(not (true ?f))` in which no rule names the fluent.
    return old == [
        each for each in new if not _DENIES_IMPOSSIBLE_FLUENT.search(each) or each in old
    ]


def _comparable(text: str) -> list[str]:
    """The clauses that can apply, with no `final` in the goals."""
    clauses = (each for each in _CLAUSE.findall(text) if not _NEEDS_IMPOSSIBLE_FLUENT.search(each))
    return [_FINAL_IN_GOAL.sub(r"\1.", clause) for clause in clauses]
