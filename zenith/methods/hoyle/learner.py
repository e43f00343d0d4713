"""Hoyle as a learning player: its settings, its stored form, and its contests against experts."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from statistics import mean
from typing import Annotated, Any, ClassVar, Self

import msgspec
import numpy as np

from zenith import limits
from zenith.errors import InputError, Warn
from zenith.logic.printing import write
from zenith.methods.hoyle.board import ROLES, HoyleBoard, HoyleRules, read_board
from zenith.methods.hoyle.contest import ContestHistory, play_contest
from zenith.methods.hoyle.forr import SecondTier, StoredAdvisors, hoyle_player
from zenith.methods.hoyle.geometry import with_geometry
from zenith.methods.hoyle.knowledge import Knowledge, StoredKnowledge
from zenith.methods.hoyle.learning import HEAVIEST, SWEEP, study
from zenith.methods.hoyle.plans import Planner, WinningLine, always_wins, winning_lines
from zenith.methods.hoyle.situation import DecisionContext
from zenith.methods.hoyle.summary import USUAL_TOP, advisors_summary, description, progress_line
from zenith.methods.players import open_player
from zenith.methods.training.learner import Data, LearningPlayer, TrainingStep
from zenith.play.game import Game
from zenith.play.games import Contestant
from zenith.play.minimax import perfect_player
from zenith.play.players import Player
from zenith.runs.schemas import at_key, converted
from zenith.runs.settings import LARGEST_SEED, require_no_fewer, require_same, require_within

_PROGRESS_LINES = 20
_NARROW = 12
"""With more moves than this to a position, a search of four plies is slow."""


def default_expert(rules: HoyleRules) -> str:
    """The perfect player if the game is small enough, and otherwise alpha-beta."""
    try:
        perfect_player(rules.game)
    except InputError:
        breadth = mean(position.mobility for position in rules.samples)
        return "alphabeta:4" if breadth <= _NARROW else "alphabeta:2"
    return "perfect"


@dataclass(frozen=True)
class HoyleSettings:
    """The options of `zenith train hoyle`."""

    expert: list[str]
    """The opponents, each of which plays two contests in turn."""
    contests: int = 200
    patterns: bool = True
    min_weight: int | float = 0  # With `int`, a stored 0 is written back as 0, and not as 0.0.
    """The least weight with which an Advisor votes in matches. In training every Advisor votes."""
    seed: int = 0

    def __post_init__(self) -> None:
        if not self.expert or not all(isinstance(name, str) for name in self.expert):
            raise InputError(f"--expert must name one player or more, not {self.expert!r}")
        require_within("contests", self.contests, 1, limits.CONTESTS)
        require_within("seed", self.seed, 0, LARGEST_SEED)
        if not 0 <= self.min_weight <= HEAVIEST:
            raise InputError(f"--min-weight must be from 0 to {HEAVIEST}, not {self.min_weight:g}")

    def resumed(self, **asked: Any) -> "HoyleSettings":
        """The settings for resuming. `contests` may be raised, and `min_weight` changed."""
        require_same(self, asked, but=("contests", "min_weight"))
        resumed = replace(self, **asked)
        require_no_fewer("contests", resumed.contests, self.contests)
        return resumed


class _Schema(msgspec.Struct):
    settings: Data
    board: HoyleBoard
    lines: list[Annotated[str, msgspec.Meta(pattern=r"^[0-9a-f]+ [01] [01]\Z")]]
    knowledge: StoredKnowledge
    advisors: StoredAdvisors
    record: Annotated[str, msgspec.Meta(pattern=r"^[WDL]*\Z")]


@dataclass
class Hoyle(LearningPlayer):
    method: ClassVar[str] = "hoyle"

    settings: HoyleSettings
    board: HoyleBoard
    lines: list[WinningLine]
    knowledge: Knowledge
    tier: SecondTier
    history: ContestHistory

    @classmethod
    def new(cls, game: Game, asked: Mapping[str, Any], warn: Warn) -> Self:
        rules = HoyleRules(game, board := read_board(game))
        experts = asked.get("expert") or [default_expert(rules)]
        settings = HoyleSettings(**{**asked, "expert": experts})
        if not (lines := winning_lines(rules)):
            warn("the game has no winning lines, so the Advisors that make plans will be silent")
        board, tier = with_geometry(board, lines), SecondTier.new(patterns=settings.patterns)
        return cls(settings, board, lines, Knowledge(board, {}), tier, ContestHistory())

    @classmethod
    def from_data(cls, data: Data) -> Self:
        stored = converted(data, _Schema)
        settings, board = converted(stored.settings, HoyleSettings, "settings"), stored.board
        with at_key("lines"):
            lines = [WinningLine.read(line, board) for line in stored.lines]
        with at_key("knowledge"):
            knowledge = Knowledge(board, stored.knowledge)
        with at_key("advisors"):
            tier = SecondTier.from_data(board, stored.advisors)
        return cls(settings, board, lines, knowledge, tier, ContestHistory(stored.record))

    def to_data(self) -> Data:
        return {
            "settings": asdict(self.settings),
            "board": asdict(self.board),
            "lines": list(map(str, self.lines)),
            "knowledge": self.knowledge.to_data(),
            "advisors": self.tier.to_data(),
            "record": self.history.letters,
        }

    def training_steps(self, game: Game, warn: Warn) -> Generator[TrainingStep, None, None]:
        context, total = self.context(game), self.settings.contests
        with ExitStack() as stack:
            opened = (open_player(game, name, warn) for name in self.settings.expert)
            experts = list(map(stack.enter_context, opened))
            yield TrainingStep(len(self.history), total)
            while len(self.history) < total:
                self._learn_from_contest(context, experts)
                yield TrainingStep(len(self.history), total, self._news())

    def player(self, game: Game) -> Player:
        return hoyle_player(self.context(game), self.tier, self.settings.min_weight)

    def context(self, game: Game) -> DecisionContext:
        """Hoyle's knowledge joined to a game's rules. Any game but the one learned is refused."""
        if set(map(write, game.theory.fluents)) == set(self.board.fluents):
            rules = HoyleRules(game, self.board)
            if all(always_wins(rules, line) for line in self.lines):
                return DecisionContext(rules, Planner(self.board, self.lines), self.knowledge)
        raise game.theory.fault("this Hoyle player has learned another game")

    def description(self, top: int | None) -> Iterator[str]:
        return description(self.summary(top or USUAL_TOP), self.board)

    def summary(self, top: int | None) -> Data:
        return {
            "settings": asdict(self.settings),
            "contests": len(self.history),
            **self.history.tally()._asdict(),
            "last_loss": self.history.last_loss,
            "knowledge": {"winning_lines": len(self.lines), **self.knowledge.sizes()},
            "voters": len(self.tier.members(self.settings.min_weight)),
            **advisors_summary(self.tier, self.board, top),
        }

    def _learn_from_contest(self, context: DecisionContext, experts: Sequence[Contestant]) -> None:
        """Play and study one contest. Seeding by its number makes resuming exact."""
        played = len(self.history)
        rng = np.random.default_rng([self.settings.seed, played])
        pair, role = divmod(played, len(ROLES))
        players = hoyle_player(context, self.tier), experts[pair % len(experts)]
        contest = play_contest(context.rules, *players, role, rng)
        study(context, self.tier, contest, played + 1, patterns=self.settings.patterns)
        self.history = self.history.after(contest.outcome(role))

    def _news(self) -> str:
        played, total = len(self.history), self.settings.contests
        period = SWEEP * max(1, total // (SWEEP * _PROGRESS_LINES))
        if played % period and played < total:
            return ""
        lately = self.history.tally(since=(played - 1) // period * period)
        return progress_line(played, lately, self.knowledge, self.tier)
