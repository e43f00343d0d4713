"""Files of formulas: one a line, as Zenith prints them, which goes on while it is open."""

import re
from collections.abc import Iterator
from pathlib import Path

from zenith import limits
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.layout import Layout
from zenith.errors import InputError, Warn, ZenithError
from zenith.logic.feature import Feature

_QUOTED = r"""0'.|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*\""""
_COMMENTS = re.compile(rf"({_QUOTED})|%.*|^[^\S\n]*#.*|/\*(?s:.*?)(?:\*/|\Z)", re.MULTILINE)
_OPEN_END = re.compile(r"(?:[,;]|->|\\\+|^\[[\w\s,]*\])$")
_OPEN_START = (",", ";", "->")


def read_features(layout: Layout, path: Path, text: str, warn: Warn) -> list[Feature]:
    """Each is tried, so that a fault is found while its line is known."""
    theory, evaluator, features = layout.theory, Evaluator(layout), list[Feature]()
    sample = layout.pack([theory.initial])
    for number, formula in _formulas(text):
        if len(features) == limits.GIVEN_FEATURES:
            warn(f"{path}:{number}: only the {len(features):,} formulas before this one are read")
            break
        try:
            features.append(theory.typed(formula).named())
            evaluator.footprint(features[-1], sample)
        except ZenithError as error:
            raise InputError(f"{path}:{number}: {error}") from None
    if not features:
        raise InputError(f"{path} holds no formulas")
    return features


def _formulas(text: str) -> Iterator[tuple[int, str]]:
    """Each after the number of its first line."""
    first, formula, depth = 0, "", 0
    bare = _COMMENTS.sub(lambda found: found[1] or " " + "\n" * found[0].count("\n"), text)
    for number, untrimmed in enumerate(bare.replace("\ufeff", "").split("\n"), 1):
        if not (line := untrimmed.strip()):
            continue
        goes_on = depth > 0 or _OPEN_END.search(formula) or line.startswith(_OPEN_START)
        if formula and not (goes_on and len(formula) <= limits.FORMULA_CHARACTERS):
            yield first, formula
            formula, depth = "", 0
        first, formula = (first, f"{formula} {line}") if formula else (number, line)
        unquoted = re.sub(_QUOTED, "", line)
        depth += sum(map(unquoted.count, "([")) - sum(map(unquoted.count, ")]"))
    if formula:
        yield first, formula
