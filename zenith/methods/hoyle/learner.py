"""Hoyle as a learner: its settings, what it knows, and its contests against experts."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass
from typing import Annotated, Any, ClassVar, Self

import msgspec
import numpy as np

from zenith.errors import Warn
from zenith.logic.printing import write
from zenith.methods.hoyle import portrait, text
from zenith.methods.hoyle.board import ROLES, Board
from zenith.methods.hoyle.contest import play_contest
from zenith.methods.hoyle.council import Council, StoredAdvisors
from zenith.methods.hoyle.experts import default_expert
from zenith.methods.hoyle.forr import hoyle_player
from zenith.methods.hoyle.geometry import with_geometry
from zenith.methods.hoyle.knowledge import Knowledge, StoredKnowledge
from zenith.methods.hoyle.lines import Line, always_wins, winning_lines
from zenith.methods.hoyle.outcomes import Record
from zenith.methods.hoyle.plans import Planner
from zenith.methods.hoyle.reading import read_board
from zenith.methods.hoyle.rules import Rules
from zenith.methods.hoyle.settings import Settings
from zenith.methods.hoyle.situation import Mind
from zenith.methods.hoyle.study import SWEEP, study
from zenith.methods.players import open_player
from zenith.methods.training.learner import Data, LearningPlayer, TrainingStep
from zenith.play.game import Game
from zenith.play.games import Contestant
from zenith.play.players import Player
from zenith.runs.schemas import at_key, converted

_BULLETINS = 20


class _Schema(msgspec.Struct):
    settings: Data
    board: Board
    lines: list[Annotated[str, msgspec.Meta(pattern=r"^[0-9a-f]+ [01] [01]\Z")]]
    knowledge: StoredKnowledge
    advisors: StoredAdvisors
    record: Annotated[str, msgspec.Meta(pattern=r"^[WDL]*\Z")]


@dataclass
class Hoyle(LearningPlayer):
    method: ClassVar[str] = "hoyle"

    settings: Settings
    board: Board
    lines: list[Line]
    knowledge: Knowledge
    council: Council
    record: Record

    @classmethod
    def new(cls, game: Game, asked: Mapping[str, Any], warn: Warn) -> Self:
        rules = Rules(game, board := read_board(game))
        settings = Settings(**{**asked, "expert": asked.get("expert") or [default_expert(rules)]})
        if not (lines := winning_lines(rules)):
            warn("the game has no winning lines, so the Advisors that make plans will be silent")
        board, council = with_geometry(board, lines), Council.new(patterns=settings.patterns)
        return cls(settings, board, lines, Knowledge(board, {}), council, Record())

    @classmethod
    def from_data(cls, data: Data) -> Self:
        stored = converted(data, _Schema)
        settings, board = converted(stored.settings, Settings, "settings"), stored.board
        with at_key("lines"):
            lines = [Line.read(line, board) for line in stored.lines]
        with at_key("knowledge"):
            knowledge = Knowledge(board, stored.knowledge)
        with at_key("advisors"):
            council = Council.from_data(board, stored.advisors)
        return cls(settings, board, lines, knowledge, council, Record(stored.record))

    def to_data(self) -> Data:
        return {
            "settings": asdict(self.settings),
            "board": asdict(self.board),
            "lines": list(map(str, self.lines)),
            "knowledge": self.knowledge.to_data(),
            "advisors": self.council.to_data(),
            "record": self.record.letters,
        }

    def resume(self, asked: Mapping[str, Any]) -> None:
        self.settings = self.settings.resumed(**asked)

    def lessons(self, game: Game, warn: Warn) -> Generator[TrainingStep, None, None]:
        mind, total = self.mind(game), self.settings.contests
        with ExitStack() as stack:
            opened = (open_player(game, name, warn) for name in self.settings.expert)
            experts = list(map(stack.enter_context, opened))
            yield TrainingStep(len(self.record), total)
            while len(self.record) < total:
                self._learn_from_contest(mind, experts)
                yield TrainingStep(len(self.record), total, self._news())

    def player(self, game: Game) -> Player:
        return hoyle_player(self.mind(game), self.council, self.settings.min_weight)

    def mind(self, game: Game) -> Mind:
        """What it has learned would be false of another game, even one with the same board."""
        if set(map(write, game.theory.fluents)) == set(self.board.fluents):
            rules = Rules(game, self.board)
            if all(always_wins(rules, line) for line in self.lines):
                return Mind(rules, Planner(self.board, self.lines), self.knowledge)
        raise game.theory.fault("this Hoyle player has learned another game")

    def description(self, top: int | None) -> Iterator[str]:
        return text.description(self.summary(top or text.USUAL_TOP), self.board)

    def summary(self, top: int | None) -> Data:
        return {
            "settings": asdict(self.settings),
            **portrait.of_record(self.record),
            "knowledge": {"winning_lines": len(self.lines), **self.knowledge.sizes()},
            "voters": len(self.council.members(self.settings.min_weight)),
            **portrait.of_council(self.council, self.board, top),
        }

    def _learn_from_contest(self, mind: Mind, experts: Sequence[Contestant]) -> None:
        """Each contest has lots of its own, so that it is the same wherever training stopped."""
        played = len(self.record)
        rng = np.random.default_rng([self.settings.seed, played])
        pair, role = divmod(played, len(ROLES))
        players = hoyle_player(mind, self.council), experts[pair % len(experts)]
        contest = play_contest(mind.rules, *players, role, rng)
        study(mind, self.council, contest, played + 1, patterns=self.settings.patterns)
        self.record = self.record.after(contest.outcome(role))

    def _news(self) -> str:
        played, total = len(self.record), self.settings.contests
        period = SWEEP * max(1, total // (SWEEP * _BULLETINS))
        if played % period and played < total:
            return ""
        lately = self.record.tally(since=(played - 1) // period * period)
        return text.bulletin(played, lately, self.knowledge, self.council)
