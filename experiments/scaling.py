"""Time and memory with ten times the states, the games or the candidate features.

python -m experiments.scaling RUN
"""

import argparse
import re
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from experiments.common import print_table, processor, workers
from zenith.discovery.select.costs import Costs
from zenith.discovery.select.feature_matrix import FeatureMatrix
from zenith.discovery.train.effort import Effort
from zenith.discovery.train.learners import RegressionLearner
from zenith.discovery.train.teachers import self_play
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.perspective import Perspective
from zenith.learning.instances import Instances
from zenith.logic.feature import Feature
from zenith.parallel.interpreter import tuned_interpreter
from zenith.play.games import random_games
from zenith.play.match import play_match
from zenith.play.players import random_player
from zenith.runs.trained import TrainedModel

GAMES = 900
Job = Callable[[], object]


def evaluating(trained: TrainedModel, count: int) -> Job:
    rng = np.random.default_rng(0)
    states = rng.choice(random_games(trained.game, GAMES, rng).states, count)
    return partial(trained.evaluate, states)


def matching(trained: TrainedModel, games: int) -> Job:
    players = trained.player(trained.game), random_player
    return partial(play_match, trained.game, players, games, 6, np.random.default_rng(0))


def fitting(trained: TrainedModel, games: int) -> Job:
    instances, checkpoint = played(trained, games), trained.run.checkpoint
    learner = RegressionLearner(
        len(checkpoint.function.model.weights), checkpoint.function.progress is not None
    )
    return partial(learner.fit, trained.evaluate(instances.states), instances)


def evaluating_candidates(trained: TrainedModel, count: int) -> Job:
    features, states = candidates(trained, count), played(trained, GAMES).states
    evaluator = Evaluator(trained.game.layout)

    def matrix() -> FeatureMatrix:
        found = FeatureMatrix(evaluator, partial(evaluator.footprint, sample=states[:16]), states)
        found.add(features)
        return found

    return matrix


def selecting(trained: TrainedModel, count: int) -> Job:
    features, matrix = candidates(trained, count), evaluating_candidates(trained, count)()
    lengths, budget = [each.length for each in features], trained.run.settings.budget
    costs = Costs(list(map(matrix.footprint, features)), lengths, budget)
    learner = RegressionLearner(len(trained.run.checkpoint.function.model.weights))
    return partial(learner.select, matrix.values(features), played(trained, GAMES), costs)


def played(trained: TrainedModel, games: int) -> Instances:
    game, checkpoint = trained.game, trained.run.checkpoint
    teach = self_play(game, Perspective(game.layout, checkpoint.role_swap), Effort(games))
    return teach(random_player, (), np.random.default_rng(0)).training


def candidates(trained: TrainedModel, count: int) -> list[Feature]:
    entries = trained.run.checkpoint.features
    drawn = (entries[i] for i in np.random.default_rng(0).permutation(len(entries))[:count])
    return [trained.game.theory.feature(entry.formula, entry.variables) for entry in drawn]


CASES = {
    "Evaluating {:,} states": (evaluating, 100_000),
    "A match of {:,} games": (matching, 3000),
    "Fitting a model to {:,} games": (fitting, GAMES),
    "Compiling and evaluating {:,} candidates": (evaluating_candidates, 150),
    "Selecting among {:,} candidates": (selecting, 150),
}


def expense(prepare: Callable[[TrainedModel, int], Job], run: Path, size: int) -> list[float]:
    """The seconds that a job takes, and the megabytes by which it raises the peak."""
    with threadpool_limits(1), tuned_interpreter():
        job = prepare(TrainedModel(run), size)
        Path("/proc/self/clear_refs").write_text("5")  # Linux then forgets the peak so far.
        before, started = peak(), time.perf_counter()
        job()
        return [time.perf_counter() - started, peak() - before]


def peak() -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def row(run: Path, name: str) -> list[str]:
    prepare, size = CASES[name]
    with workers(1) as pool:
        small, large = (pool.submit(expense, prepare, run, n).result() for n in (size, 10 * size))
    both = (f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in (small, large))
    return [name.format(size), *both, f"{large[0] / small[0]:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", type=Path, help="a default run with 1,500 features or more")
    rows = map(partial(row, parser.parse_args().run), CASES)
    print_table(processor(), ["Job", "As named", "Ten times as many", "Ratio of times"], rows)


if __name__ == "__main__":
    main()
