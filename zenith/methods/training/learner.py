"""The interface of a player that learns by playing."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Mapping
from typing import Any, ClassVar, NamedTuple, Self

from zenith.errors import Warn
from zenith.play.game import Game
from zenith.play.games import Contestant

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
    def lessons(self, game: Game, warn: Warn) -> Generator[TrainingStep, None, None]:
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
