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
    """How far training has come."""

    played: int
    total: int
    news: str = ""
    """A line for the user, if there is something to tell."""


class LearningPlayer(ABC):
    """Its settings and all that it has learned. It can be stored and described without Prolog."""

    method: ClassVar[str]
    """Its name in `zenith train`, and its subpackage."""

    @classmethod
    @abstractmethod
    def new(cls, game: Game, asked: Mapping[str, Any], warn: Warn) -> Self:
        """One that has yet to play. `asked` holds the settings that were given."""

    @classmethod
    @abstractmethod
    def from_data(cls, data: Data) -> Self: ...

    @abstractmethod
    def to_data(self) -> Data: ...

    @abstractmethod
    def resume(self, asked: Mapping[str, Any]) -> None:
        """Take the settings for going on, or refuse them."""

    @abstractmethod
    def lessons(self, game: Game, warn: Warn) -> Generator[TrainingStep, None, None]:
        """Learn, pausing wherever a stored copy would go on exactly as this one does.

        The first pause comes before any learning, and after whatever could be refused.
        """

    @abstractmethod
    def player(self, game: Game) -> Contestant:
        """It learns nothing from its games."""

    @abstractmethod
    def description(self, top: int | None) -> Iterator[str]:
        """The lines of `zenith show`. `top` bounds each list, in place of its usual length."""

    @abstractmethod
    def summary(self, top: int | None) -> Data:
        """The same, for `--json`."""
