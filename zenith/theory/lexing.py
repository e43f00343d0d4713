"""Prolog text as tokens, for what must be known or changed before Prolog reads it."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from zenith import limits

TOO_DEEP = f"a term is nested deeper than the limit of {limits.TERM_DEPTH}"
_COMMENT = r"%[^\n]* | /\*(?s:.*?)(?:\*/|\Z)"
_PUNCTUATION = rf"""
      {_COMMENT}
    | \b0'(?:\\.|''|.) | \b\d+'\w          # A character's code, or a number with a radix.
    | (?P<quote>['"`])(?:\\(?:x[0-9a-fA-F]+\\?|[0-7]+\\?|(?s:.))|(?!(?P=quote))[^\\])*+(?P=quote)?
    | (?P<opening>[(\[{{]) | (?P<closing>[)\]}}]) | (?P<stop>\.(?=\s|%|\Z))
    | [-+*/\\^<>=~:.?@\#&$]+               # The dots of `=..` end nothing.
    """
_TOKEN = re.compile(_PUNCTUATION, re.VERBOSE)
_NAME = re.compile(
    rf"(?:\b(?P<qualifier>[a-z]\w*)\s*:\s*(?=[a-z(']))? (?:\b(?P<name>[a-z]\w*)|{_PUNCTUATION})",
    re.VERBOSE,
)
_LAYOUT = re.compile(rf"(?:\s+|\A\#![^\n]*|{_COMMENT})*+", re.VERBOSE)
_SKIPPED = re.compile(r"[:?]-\s*(encoding|begin_tests|end_tests)\(")


class ClauseSpan(NamedTuple):
    """A clause or a directive, by its offsets in the text. The full stop is included."""

    start: int
    end: int


def too_deep_at(text: str) -> int | None:
    """The line of the first bracket past the limit, if any. Prolog's reader would crash there."""
    depth = 0
    for token in _TOKEN.finditer(text):
        match token.lastgroup:
            case "opening":
                depth += 1
            case "closing":
                depth = max(depth - 1, 0)
            case "stop":
                depth = 0
        if depth > limits.TERM_DEPTH:
            return line_at(text, token.start())
    return None


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def sentences(text: str) -> Iterator[ClauseSpan]:
    """The text's clauses and directives. The last may lack its full stop."""
    start = _after_layout(text, 0)
    for token in _TOKEN.finditer(text, start):
        if token.lastgroup == "stop":
            yield ClauseSpan(start, token.end())
            start = _after_layout(text, token.end())
    if start < len(text):
        yield ClauseSpan(start, len(text))


def loadable(text: str) -> str:
    """The text without its plunit tests and `:- encoding`, and with every other line in its place.

    The text is already decoded, and plunit would put the tests in a module that all theories share.
    """
    if not _SKIPPED.search(text):
        return text
    parts, kept_from, first = [], 0, None
    for sentence in sentences(text):
        directive = found[1] if (found := _SKIPPED.match(text, sentence.start)) else None
        if directive == "begin_tests" or (directive == "encoding" and first is None):
            start, first = sentence.start, first or directive
        if (first, directive) in (("begin_tests", "end_tests"), ("encoding", "encoding")):
            parts += [text[kept_from:start], "\n" * text.count("\n", start, sentence.end)]
            kept_from, first = sentence.end, None
    return "".join([*parts, text[kept_from:]])


def names(text: str) -> Iterator[str]:
    """Each unquoted atom of letters, other than a module's name before a colon."""
    return (token["name"] for token in _NAME.finditer(text) if token["name"])


def renamed(text: str, rename: Callable[[str, str], tuple[str, str]]) -> str:
    """The text with each `qualifier:name` replaced. Either part may be empty."""

    def replacement(token: re.Match[str]) -> str:
        old = token["qualifier"] or "", token["name"] or ""
        if not any(old) or (new := rename(*old)) == old:
            return token[0]
        rest = new[1] or token[0].partition(":")[2].lstrip()
        return "\n" * token[0].count("\n") + (f"{new[0]}:{rest}" if new[0] else rest)

    return _NAME.sub(replacement, text)


def _after_layout(text: str, offset: int) -> int:
    found = _LAYOUT.match(text, offset)
    return found.end() if found else offset
