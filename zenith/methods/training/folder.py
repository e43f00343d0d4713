"""The folder of a trained player, whose format docs/runs.md describes."""

from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from zenith.methods.training.learner import Data, LearningPlayer
from zenith.runs.checksummed_json import load_checksummed, save_checksummed
from zenith.runs.kinds import PLAYER_FILE
from zenith.theory.source import Source

FORMAT = 1
_LEARNERS = {"greene": "Greene", "hoyle": "Hoyle"}


class Training(NamedTuple):
    theory: Source
    learner: LearningPlayer


def learner_class(method: str) -> type[LearningPlayer]:
    """A method is loaded only if it is named."""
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
    learner = learner_class(data["method"]).from_data(data["learner"])
    return Training(Source(**data["theory"]), learner)
