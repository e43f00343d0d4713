"""The presets: each is a choice of teacher, control rules, learner and cost."""

from zenith.discovery import teachers
from zenith.discovery.columns import board_rows
from zenith.discovery.contents import find_contents
from zenith.discovery.control import paper_control, quota_control
from zenith.discovery.learners import RegressionLearner, ThresholdUnitLearner, TreeLearner
from zenith.discovery.method import Method, Sparring
from zenith.discovery.progress import find_progress
from zenith.discovery.prospects import Prospector
from zenith.discovery.state import State
from zenith.discovery.transformations import TRANSFORMATIONS
from zenith.engine.game import Game
from zenith.engine.packing import Integers
from zenith.engine.perspective import Perspective
from zenith.othello.board import OthelloBoard
from zenith.othello.players import expert, orfeo
from zenith.play.games import survey
from zenith.play.players import random_player
from zenith.play.symmetry import Symmetries, find_symmetries
from zenith.runs.settings import LearnerName, Preset, Settings
from zenith.workers.base import ALONE, Workers

_INSTANCES_A_TASK = 13_500
"""With fewer, the time that Python takes for each ply would outweigh the time in C."""
_PAIRS_A_DECISION = 8
_PROGRESS_SHARE = 10
_STRONG_ROUNDS = 18
_RECORDED_ROUNDS = 72
"""A round of recorded games is far quicker than one of self-play."""


def method_for(
    game: Game,
    settings: Settings,
    state: State,
    records: Integers | None,
    jobs: int = 1,
    workers: Workers = ALONE,
) -> Method:
    """The preset's method. A new state is first given what its models will rest on."""
    symmetries = find_symmetries(game)
    if not state.cycles:
        _prepare(game, settings, state, symmetries)
    perspective = Perspective(game.layout, state.role_swap)
    if settings.preset == Preset.PAPER:
        return _paper(game, perspective, settings)
    is_strong, motions = settings.preset == Preset.STRONG, symmetries.motions
    if records is None:
        games, breadth = teachers.effort(game, settings.instances)
        rounds = _STRONG_ROUNDS if is_strong else teachers.ROUNDS
        tasks = min(-(-settings.instances // _INSTANCES_A_TASK), games // teachers.FEWEST_GAMES)
        teacher = teachers.self_play(game, perspective, games, breadth, rounds, tasks, workers)
        trial_games = 150 if breadth else max(150, min(games // 2, 1000))
    else:
        rounds = _RECORDED_ROUNDS if is_strong else teachers.ROUNDS
        decisions, trial_games = settings.instances // _PAIRS_A_DECISION, 0
        teacher = teachers.recorded_games(game, perspective, records, decisions, rounds)
    return Method(
        teacher=teacher,
        repertoire=list(TRANSFORMATIONS.values()),
        control=quota_control(240),
        learner=RegressionLearner(perspective.views, state.progress is not None, jobs, workers),
        sparring=Sparring("random", random_player, games=200, opening=0),
        budget=settings.budget,
        reserve=150,
        counts_inferences=False,
        ceiling=max(2 * settings.budget, 6000),
        orbits=symmetries.orbits,
        trial_games=trial_games,
        motions=motions,
        prospector=Prospector(game.layout, state, motions) if is_strong else None,
    )


def _prepare(game: Game, settings: Settings, state: State, symmetries: Symmetries) -> None:
    state.role_swap, state.board = symmetries.role_swap, board_rows(game.layout)
    if settings.preset == Preset.PAPER:
        return
    games = survey(game)
    state.progress = find_progress(game.layout, games, settings.budget // _PROGRESS_SHARE)
    if settings.preset == Preset.STRONG:
        state.contents = find_contents(game.layout, games.states[:: len(games.states) // 1000 + 1])


def _paper(game: Game, perspective: Perspective, settings: Settings) -> Method:
    OthelloBoard(game, "the paper preset, which learns from an expert,")
    is_tree = settings.learner == LearnerName.TREE
    return Method(
        teacher=teachers.expert_opponent(game, perspective, expert(game), settings.instances),
        repertoire=[each for each in TRANSFORMATIONS.values() if not each.extra],
        control=paper_control(settings.budget),
        learner=TreeLearner() if is_tree else ThresholdUnitLearner(perspective.views),
        sparring=Sparring("orfeo", orfeo(game), games=10, opening=teachers.RANDOM_OPENING),
        budget=settings.budget,
        reserve=20,
        counts_inferences=True,
        keeps_frame_cases=True,
    )
