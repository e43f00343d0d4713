"""The folder of a trained player, whose format docs/runs.md describes."""

from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from zenith.methods.training.learner import Data, LearningPlayer
from zenith.runs.checksummed_json import FileSchema, load_checksummed, save_checksummed
from zenith.runs.kinds import PLAYER_FILE
from zenith.runs.schemas import at_key, converted, require
from zenith.theory.source import Source

FORMAT = 1
_LEARNERS = {"greene": "Greene", "hoyle": "Hoyle"}


class Training(NamedTuple):
    theory: Source
    learner: LearningPlayer


class _Schema(FileSchema):
    method: str
    learner: Data


def learner_class(method: str) -> type[LearningPlayer]:
    """The class of a method's learner. Only the named method's package is imported."""
    name = _LEARNERS[method]
    found: type[LearningPlayer] = getattr(import_module(f"zenith.methods.{method}.learner"), name)
    return found


def save(folder: Path, training: Training) -> None:
    theory, learner = training
    contents = {"method": learner.method, "learner": learner.to_data()}
    save_checksummed(folder / PLAYER_FILE, FORMAT, theory, contents, {})


def load(folder: Path) -> Training:
    return load_checksummed(folder / PLAYER_FILE, FORMAT, _decoded)


def _decoded(data: Data) -> Training:
    stored = converted(data, _Schema)
    require(stored.method in _LEARNERS, "method", f"should be {' or '.join(_LEARNERS)}")
    with at_key("learner"):
        learner = learner_class(stored.method).from_data(stored.learner)
    return Training(Source(**stored.theory), learner)
