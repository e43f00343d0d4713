"""What `--features` may name: a file of formulas, a specification, or mined patterns."""
# ruff: noqa: PLC0415 - each method is loaded only if it is named

from collections.abc import Sequence
from pathlib import Path

from zenith import limits
from zenith.errors import InputError, Warn
from zenith.files import read_text
from zenith.logic.feature import Feature
from zenith.methods.compilation.source import SUFFIX, is_specification
from zenith.methods.mining import PATTERNS_FILE
from zenith.play.game import Game
from zenith.runs.feature_files import read_features
from zenith.runs.kinds import MINING_FILE


def offered(paths: Sequence[Path], warn: Warn, game: Game) -> list[Feature]:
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
    return read_features(game.layout, path, text, warn)
