"""The presets: each is a choice of teacher, control rules, learner and cost."""

from zenith.discovery import teachers
from zenith.discovery.control import paper_control, quota_control
from zenith.discovery.method import Method, Sparring
from zenith.discovery.selection import RegressionLearner, ThresholdUnitLearner, TreeLearner
from zenith.engine.game import Game
from zenith.engine.packing import Integers
from zenith.engine.perspective import Perspective
from zenith.othello.board import OthelloBoard
from zenith.othello.players import expert, orfeo
from zenith.play.players import random_player
from zenith.runs.settings import LearnerName, Preset, Settings


def method_for(game: Game, settings: Settings, records: Integers | None) -> Method:
    build = _paper if settings.preset == Preset.PAPER else _default
    return build(game, Perspective(game.layout), settings, records)


def _paper(
    game: Game, perspective: Perspective, settings: Settings, records: Integers | None
) -> Method:
    OthelloBoard(game, "the paper preset, which learns from an expert,")
    is_tree = settings.learner == LearnerName.TREE
    return Method(
        teacher=teachers.expert_opponent(game, perspective, expert(game)),
        control=paper_control(settings.budget),
        learner=TreeLearner() if is_tree else ThresholdUnitLearner(perspective.views),
        sparring=Sparring("orfeo", orfeo(game), games=10, opening=teachers.RANDOM_OPENING),
        budget=settings.budget,
        reserve=20,
        counts_inferences=True,
    )


def _default(
    game: Game, perspective: Perspective, settings: Settings, records: Integers | None
) -> Method:
    return Method(
        teacher=(
            teachers.self_play(game, perspective, games=1200)
            if records is None
            else teachers.recorded_games(game, perspective, records, decisions=7000)
        ),
        control=quota_control(300),
        learner=RegressionLearner(perspective.views),
        sparring=Sparring("random", random_player, games=200, opening=0),
        budget=settings.budget,
        reserve=150,
        counts_inferences=False,
    )
