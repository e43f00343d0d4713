"""Reading a term, or a formula with its variables, as a user typed it."""

import re

from zenith import limits
from zenith.errors import FormulaError
from zenith.logic.terms import Term
from zenith.theory.lexing import TOO_DEEP, too_deep_at
from zenith.theory.runtime import PrologError, decode, request

_LISTED = re.compile(r"\s*\[([\w\s,]*)\](?!\s*(?:=|\\=|@|is\b))")
"""A list that no operator follows."""
_LONGEST_SHOWN = 300


def parse(text: str) -> Term:
    """A term, as SWI-Prolog reads it. The final full stop is optional."""
    if len(text) > limits.FORMULA_CHARACTERS:
        raise FormulaError(f"longer than the limit of {limits.FORMULA_CHARACTERS:,} characters")
    if not text.strip():
        raise FormulaError("the formula is empty")
    if "\0" in text or text.encode(errors="replace").decode() != text:
        raise FormulaError(f"cannot read {text!r}: it holds bytes that are not text")
    shown = text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}..."
    if too_deep_at(text):
        raise FormulaError(f"cannot read `{shown}`: {TOO_DEEP}")
    try:
        return decode(request("parse", text))
    except PrologError as error:
        raise FormulaError(f"cannot read `{shown}`: {error}") from None


def split_listed(text: str, variables: str) -> tuple[str, list[str]]:
    """The formula and the names of the variables, whichever way those are given."""
    names = re.findall(r"[^\s,\[\]]+", variables)
    if not (prefix := _LISTED.match(text)):
        return text, names
    own = re.findall(r"\w+", prefix[1])
    if names and set(names) != set(own):
        raise FormulaError(f"the formula lists [{','.join(own)}], but {variables} was given too")
    return text[prefix.end() :], own
