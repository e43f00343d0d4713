"""Reading the extra candidates of `--features`: formulas, a specification, or mined patterns."""
# ruff: noqa: PLC0415 - each method is loaded only if it is named

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from zenith import limits
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.layout import Layout
from zenith.errors import InputError, Warn, ZenithError
from zenith.files import read_text
from zenith.logic.feature import Feature
from zenith.methods.compilation.source import SUFFIX, is_specification
from zenith.methods.mining import PATTERNS_FILE
from zenith.play.game import Game
from zenith.runs.kinds import MINING_FILE

_QUOTED = r"""0'.|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*\""""
_COMMENTS = re.compile(rf"({_QUOTED})|%.*|^[^\S\n]*#.*|/\*(?s:.*?)(?:\*/|\Z)", re.MULTILINE)
_OPEN_END = re.compile(r"(?:[,;]|->|\\\+|^\[[\w\s,]*\])$")
_OPEN_START = (",", ";", "->")


def read_given_features(paths: Sequence[Path], warn: Warn, game: Game) -> list[Feature]:
    """The features of all the paths, in order, and each once."""
    return list(dict.fromkeys(each for path in paths for each in _features(path, game, warn)))


def _features(path: Path, game: Game, warn: Warn) -> list[Feature]:
    if path.name == MINING_FILE or (path / MINING_FILE).exists():
        path = path.with_name(PATTERNS_FILE) if path.is_file() else path / PATTERNS_FILE
        if not path.exists():
            raise InputError(f"{path.parent}: its mining is unfinished; end it with --resume")
    is_bundled = path.suffix == SUFFIX and not path.exists()
    if is_bundled or is_specification(text := read_text(path, limits.FEATURES_BYTES)):
        from zenith.methods.compilation.lifting import formulas_of

        return formulas_of(path, game, warn)
    return _read_formulas(game.layout, path, text, warn)


def _read_formulas(layout: Layout, path: Path, text: str, warn: Warn) -> list[Feature]:
    """The features of a file. Each is evaluated once, so that a fault is reported with its line."""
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
    """Each formula and its first line. An open bracket or an operator continues a formula."""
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
