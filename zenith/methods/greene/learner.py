"""Greene's Learner: its play through the C policy, its training, and its stored form."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np

from zenith.arrays import Bitboards, Integers
from zenith.engine.game import Moves
from zenith.errors import InputError, Warn
from zenith.methods.greene import _greene
from zenith.methods.greene.heuristics import PHASES, Experience, Heuristics
from zenith.methods.greene.settings import GreeneSettings, GreeneTeacher, Start
from zenith.methods.greene.summary import burst_line, description, phase_summary
from zenith.methods.training.learner import Data, LearningPlayer, TrainingStep
from zenith.othello.board import PASS, OthelloBoard
from zenith.othello.records import read_games, record_files
from zenith.play.game import Game
from zenith.play.match import play_match
from zenith.play.players import Player
from zenith.runs.schemas import converted


def othello_board(game: Game) -> OthelloBoard:
    return OthelloBoard(game, "Greene's player")


def greene_player(game: Game, policy: _greene.Policy) -> Player:
    """The theory says which moves are legal, and the policy chooses among them."""
    board = othello_board(game)
    bit_of = np.array([*(1 << square for square in range(PASS)), 0], np.uint64)

    def square(own: int, other: int, allowed: int, seed: int) -> int:
        return policy.choose(own, other, allowed, seed) if allowed else PASS

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        firsts = np.searchsorted(moves.parents, np.arange(len(states)))
        movers = game.movers(moves.ids[firsts])
        own, other = board.discs(states, movers), board.discs(states, 1 - movers)
        allowed = np.bitwise_or.reduceat(bit_of[board.squares(moves.ids)], firsts)
        seeds = rng.integers(2**64, size=len(states), dtype=np.uint64)
        squares = map(square, *(each.tolist() for each in (own, other, allowed, seeds)))
        chosen: Integers = board.moves[movers, list(squares)]
        return chosen

    return choose


def study(policy: _greene.Policy, game: Game, paths: Sequence[Path], warn: Warn) -> int:
    """Reward both sides' moves in each finished recorded game, and count those games."""
    finished = list(map(policy.study, _recorded_games(game, paths, warn)))
    if not any(finished):
        raise InputError("--records holds no finished game, and only a final score can reward")
    if unfinished := finished.count(False):
        warn(f"passed over {unfinished:,} of {len(finished):,} recorded games as unfinished")
    return sum(finished)


def _recorded_games(game: Game, paths: Sequence[Path], warn: Warn) -> Iterator[bytes]:
    """The squares played in each recorded game, without its passes."""
    board = othello_board(game)
    for transcripts in read_games(game, record_files(paths, warn), warn):
        squares = board.squares(transcripts).astype(np.uint8)
        yield from (row[row != PASS].tobytes() for row in squares)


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

    def training_steps(self, game: Game, warn: Warn) -> Generator[TrainingStep, None, None]:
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
        policy, self_taught = self.policy(), self.settings.teacher == GreeneTeacher.COPY
        for number in range(self.experience.played, until):
            lead, _ = policy.practise(self.settings.seed, number, self_taught)
            self.experience.add(lead)

    def _news(self, game: Game) -> str:
        """Self-play's results say nothing of progress, so a burst ends with a short match."""
        players = self.player(game), self.untrained().player(game)
        rng = np.random.default_rng(self.settings.seed)
        match = play_match(game, players, _TEST_GAMES, _TEST_OPENING, rng)
        return burst_line(self.experience.played, match.score, self.heuristics.numbers_used())
