"""The presets: each is a choice of teacher, control rules, learner and cost."""

from zenith.arrays import Integers
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.context import Benchmark, DiscoveryConfig
from zenith.discovery.function import EvaluationFunction, board_rows
from zenith.discovery.generate.control import paper_control, quota_control
from zenith.discovery.generate.transformations import TRANSFORMATIONS
from zenith.discovery.patterns.contents import find_contents
from zenith.discovery.patterns.proposals import PatternProposer
from zenith.discovery.train import teachers
from zenith.discovery.train.effort import FEWEST_GAMES, Effort, effort
from zenith.discovery.train.learners import RegressionLearner, ThresholdUnitLearner, TreeLearner
from zenith.discovery.train.progress import find_progress
from zenith.engine.states.perspective import Perspective
from zenith.othello.board import OthelloBoard
from zenith.othello.players import expert, orfeo
from zenith.parallel.executor import SERIAL, Executor
from zenith.play.game import Game
from zenith.play.games import survey
from zenith.play.players import random_player
from zenith.play.symmetry import Symmetries
from zenith.runs.goal_budget import room_for_goals
from zenith.runs.settings import LearnerName, Preset, Settings

_INSTANCES_A_TASK = 13_500
"""With fewer instances in a task, Python's time for each ply would outweigh the time in C."""
_PROLOG_TASKS = 8
"""Prolog's time dwarfs Python's, so its tasks can be small."""
_PAIRS_A_DECISION = 8
_PROGRESS_SHARE = 10
_STRONG_ROUNDS = 18
_RECORDED_ROUNDS = 72
"""A round of recorded games is far quicker than one of self-play."""


def first_checkpoint(game: Game, settings: Settings, symmetries: Symmetries) -> Checkpoint:
    """A new run's checkpoint: no features yet, but its phase, its board and its swap of roles."""
    function = EvaluationFunction()
    if settings.preset != Preset.PAPER:
        games = survey(game)
        progress = find_progress(game.layout, games, settings.budget // _PROGRESS_SHARE)
        sample = games.states[:: len(games.states) // 1000 + 1]
        is_strong = settings.preset == Preset.STRONG
        contents = find_contents(game.layout, sample) if is_strong else []
        function = EvaluationFunction(progress=progress, contents=tuple(contents))
    board = board_rows(game.layout)
    return Checkpoint(function=function, board=board, role_swap=symmetries.role_swap)


def config_for(
    game: Game,
    settings: Settings,
    checkpoint: Checkpoint,
    symmetries: Symmetries,
    records: Integers | None = None,
    executor: Executor = SERIAL,
    jobs: int = 1,
) -> DiscoveryConfig:
    """The preset's configuration. `records` are any recorded games to learn from."""
    perspective = Perspective(game.layout, checkpoint.role_swap)
    if settings.preset == Preset.PAPER:
        return _paper(game, perspective, settings)
    is_strong = settings.preset == Preset.STRONG
    is_phased = checkpoint.function.progress is not None
    for_goals = room_for_goals(game, settings)
    play = effort(game, settings.instances, for_goals)
    if records is None:
        teacher = _self_play(game, perspective, settings, play, executor)
    else:
        rounds = _RECORDED_ROUNDS if is_strong else teachers.ROUNDS
        decisions = settings.instances // _PAIRS_A_DECISION
        teacher = teachers.recorded_games(game, perspective, records, decisions, rounds)
    return DiscoveryConfig(
        teacher=teacher,
        transformations=list(TRANSFORMATIONS.values()),
        control=quota_control(240),
        learner=RegressionLearner(perspective.views, is_phased, jobs),
        benchmark=Benchmark("random", random_player, play.benchmark_games, opening=0),
        budget=settings.budget,
        reserve=150,
        counts_inferences=False,
        ceiling=max(2 * (settings.budget - for_goals), 6000),
        orbits=symmetries.orbits,
        gating_games=play.gating_games if records is None else 0,
        plies=play.plies,
        symmetries=symmetries.permutations,
        proposer=PatternProposer(game.layout, checkpoint, symmetries.permutations)
        if is_strong
        else None,
    )


def _self_play(
    game: Game, perspective: Perspective, settings: Settings, play: Effort, executor: Executor
) -> teachers.Teacher:
    rounds = 0 if play.is_too_little else teachers.ROUNDS
    rounds = _STRONG_ROUNDS if settings.preset == Preset.STRONG else rounds
    if game.in_prolog:
        tasks = min(_PROLOG_TASKS, play.games)
    else:
        tasks = min(-(-settings.instances // _INSTANCES_A_TASK), play.games // FEWEST_GAMES)
    return teachers.self_play(game, perspective, play, rounds, tasks, executor)


def _paper(game: Game, perspective: Perspective, settings: Settings) -> DiscoveryConfig:
    OthelloBoard(game, "the paper preset, which learns from an expert,")
    is_tree = settings.learner == LearnerName.TREE
    return DiscoveryConfig(
        teacher=teachers.expert_opponent(game, perspective, expert(game), settings.instances),
        transformations=[each for each in TRANSFORMATIONS.values() if not each.extra],
        control=paper_control(settings.budget),
        learner=TreeLearner() if is_tree else ThresholdUnitLearner(perspective.views),
        benchmark=Benchmark("orfeo", orfeo(game), games=10, opening=teachers.RANDOM_OPENING),
        budget=settings.budget,
        reserve=20,
        counts_inferences=True,
        keeps_frame_cases=True,
    )
