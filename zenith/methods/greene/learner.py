"""Greene's Learner: its start, its learning bursts, and its stored form."""

from collections.abc import Generator, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np

from zenith.errors import Warn
from zenith.methods.greene import _greene
from zenith.methods.greene.heuristics import PHASES, Experience, Heuristics
from zenith.methods.greene.player import greene_player, study
from zenith.methods.greene.settings import GreeneSettings, Start, Teacher
from zenith.methods.greene.summary import burst_line, description, phase_summary
from zenith.methods.training.learner import Data, LearningPlayer, TrainingStep
from zenith.play.game import Game
from zenith.play.match import play_match
from zenith.play.players import Player
from zenith.runs.schemas import converted

_STEP_GAMES = 200
_TEST_GAMES, _TEST_OPENING = 200, 4


@dataclass
class Greene(LearningPlayer):
    method = "greene"

    settings: GreeneSettings
    heuristics: Heuristics
    experience: Experience = field(default_factory=Experience)

    @classmethod
    def new(cls, game: Game, asked: Mapping[str, Any], warn: Warn) -> Self:
        settings = GreeneSettings.of(**asked)
        new = cls(settings, Heuristics.initial(pre_weighted=settings.start == Start.PRE_WEIGHTED))
        if paths := list(map(Path, settings.records)):
            new.experience.studied = study(new.policy(), game, paths, warn)
        if not settings.games:
            warn("with --games 0 the player has no practice, and knows only what it starts with")
        return new

    @classmethod
    def untrained(cls) -> Self:
        """A fixed opponent, whose WinMeasures are all zero."""
        return cls(GreeneSettings(), Heuristics.initial(pre_weighted=False))

    @classmethod
    def from_data(cls, data: Data) -> Self:
        settings = converted(data.get("settings"), GreeneSettings, "settings")
        heuristics = Heuristics.from_data(data, pre_weighted=settings.start == Start.PRE_WEIGHTED)
        experience = converted(data.get("experience"), Experience, "experience")
        return cls(settings, heuristics, experience)

    def to_data(self) -> Data:
        own = {"settings": asdict(self.settings), "experience": asdict(self.experience)}
        return own | self.heuristics.to_data()

    def lessons(self, game: Game, warn: Warn) -> Generator[TrainingStep, None, None]:
        total, burst = self.settings.games, self.settings.burst
        yield TrainingStep(self.experience.played, total)
        while (played := self.experience.played) < total:
            burst_end = min(played - played % burst + burst, total)
            self._practise(until := min(played + _STEP_GAMES, burst_end))
            yield TrainingStep(until, total, self._news(game) if until == burst_end else "")

    def player(self, game: Game) -> Player:
        return greene_player(game, self.policy())

    def description(self, top: int | None) -> Iterator[str]:
        return description(self.summary(top))

    def summary(self, top: int | None) -> Data:
        return {
            "settings": asdict(self.settings),
            "played": self.experience.played,
            "experience": asdict(self.experience),
            "thresholds": self.heuristics.thresholds_by_rating(),
            "phases": [phase_summary(each, self.heuristics.used_in(each), top) for each in PHASES],
        }

    def policy(self) -> _greene.Policy:
        known, settings = self.heuristics, self.settings
        arrays = known.win_measures, known.uses, known.thresholds
        return _greene.Policy(*arrays, settings.lookahead, settings.corner_front_end)

    def _practise(self, until: int) -> None:
        policy, self_taught = self.policy(), self.settings.teacher == Teacher.COPY
        for number in range(self.experience.played, until):
            lead, _ = policy.practise(self.settings.seed, number, self_taught)
            self.experience.add(lead)

    def _news(self, game: Game) -> str:
        """Self-play's results say nothing of progress, so a burst ends with a short match."""
        players = self.player(game), self.untrained().player(game)
        rng = np.random.default_rng(self.settings.seed)
        match = play_match(game, players, _TEST_GAMES, _TEST_OPENING, rng)
        return burst_line(self.experience.played, match.score, self.heuristics.numbers_used())
