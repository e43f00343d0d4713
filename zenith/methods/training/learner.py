"""The interface of a player that learns by playing, and its folder (see docs/runs.md)."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Self

from zenith.errors import Warn
from zenith.play.game import Game
from zenith.play.games import Contestant
from zenith.runs.checksummed_json import FileSchema, load_checksummed, save_checksummed
from zenith.runs.kinds import PLAYER_FILE
from zenith.runs.schemas import at_key, converted, require
from zenith.theory.source import Source

Data = dict[str, Any]
"""What JSON can hold."""


class TrainingStep(NamedTuple):
    """A pause in training, with the number of games played so far."""

    played: int
    total: int
    news: str = ""
    """A line for the user, if there is something to tell."""


class LearningPlayer(ABC):
    """A player's settings and learned knowledge, which are stored and shown without Prolog."""

    method: ClassVar[str]
    """The method's name in `zenith train`, and the name of its subpackage."""
    settings: Any

    @classmethod
    @abstractmethod
    def new(cls, game: Game, asked: Mapping[str, Any], warn: Warn) -> Self:
        """An untrained player. `asked` holds the settings that the user gave."""

    @classmethod
    @abstractmethod
    def from_data(cls, data: Data) -> Self: ...

    @abstractmethod
    def to_data(self) -> Data: ...

    def resume(self, asked: Mapping[str, Any]) -> None:
        """Adopt the settings for resuming, or raise an error if they may not change."""
        self.settings = self.settings.resumed(**asked)

    @abstractmethod
    def training_steps(self, game: Game, warn: Warn) -> Generator[TrainingStep, None, None]:
        """Train, yielding wherever a stored copy would resume exactly as this player continues.

        The first step comes before any learning, and after every check that could fail.
        """

    @abstractmethod
    def player(self, game: Game) -> Contestant:
        """The trained player for matches, in which it learns nothing."""

    @abstractmethod
    def description(self, top: int | None) -> Iterator[str]:
        """The lines of `zenith show`. `top` bounds each list, in place of its usual length."""

    @abstractmethod
    def summary(self, top: int | None) -> Data:
        """The contents of `description` as data, for `--json`."""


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
