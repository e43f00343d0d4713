"""What a run's tasks cost, and from that the most that a cluster could gain.

python -m experiments.cluster [THEORY] [--preset NAME] [--cycles N]

The tasks are cut as for sixteen workers, but done here one after another, and timed.
"""

import argparse
import heapq
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from statistics import mean
from typing import Any, NamedTuple

import cloudpickle
from distributed import LocalCluster

from experiments.common import print_table, processor
from experiments.timing import fastest
from zenith.checking.check import checked_game
from zenith.discovery.context import RunContext
from zenith.discovery.cycle import run_cycle
from zenith.gdl.loading import load_source
from zenith.parallel.cluster import connected
from zenith.play.symmetry import find_symmetries
from zenith.runs.presets import config_for, first_checkpoint
from zenith.runs.settings import Settings

COUNTS = (1, 2, 4, 8, 16)
BYTES_A_SECOND = 125e6
"""A gigabit network."""


class Round(NamedTuple):
    """Tasks that are handed out together."""

    seconds: list[float]
    sent: int
    returned: int


class Recorder:
    """An executor that does its tasks in this process, and times them."""

    size = max(COUNTS)

    def __init__(self) -> None:
        self.step, self.seconds = "", 0.0
        self.rounds: dict[str, list[Round]] = defaultdict(list)

    def map(self, function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
        if not items:
            return []
        started, sent = time.perf_counter(), len(cloudpickle.dumps(function))
        results, seconds = zip(*(timed(function, item) for item in items), strict=True)
        own = Round(list(seconds), sent, len(cloudpickle.dumps(results)))
        self.rounds[self.step].append(own)
        self.seconds += time.perf_counter() - started
        return list(results)


def timed(function: Callable, *arguments: object) -> tuple[Any, float]:
    started = time.perf_counter()
    return function(*arguments), time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("theory", nargs="?", default="othello")
    parser.add_argument("--preset", default="default")
    parser.add_argument("--cycles", type=int)
    options = parser.parse_args()
    asked = {"preset": options.preset} | ({"cycles": options.cycles} if options.cycles else {})
    a_round, a_task = dask_overheads()
    recorder = Recorder()
    serial = timed(record, options.theory, Settings.of(**asked), recorder)[1] - recorder.seconds
    print_table(
        f"{processor()}. Dask takes {a_round * 1e3:.0f} ms a round and {a_task * 1e3:.1f} ms a"
        f" task. The main process works alone for {serial:.0f} s",
        ["Step", "Rounds", "Tasks a round", "A task", "Sent, a worker", "Returned, a round"],
        ([step.capitalize(), *summary(rounds)] for step, rounds in recorder.rounds.items()),
    )
    rounds = [each for own in recorder.rounds.values() for each in own]
    alone = serial + sum(sum(each.seconds) for each in rounds)
    times = [serial + sum(least_time(r, n, a_round, a_task) for r in rounds) for n in COUNTS]
    rows = [["At best", *(f"{t:.0f} s" for t in times)]]
    rows.append(["Gain", *(f"{alone / t:.1f}" for t in times)])
    print_table(f"Estimates, beside {alone:.0f} s in one process", ["Workers", *COUNTS], rows)


def record(theory: str, settings: Settings, recorder: Recorder) -> None:
    game = checked_game(load_source(theory))
    symmetries = find_symmetries(game)
    checkpoint = first_checkpoint(game, settings, symmetries)
    config = config_for(game, settings, checkpoint, symmetries, executor=recorder)
    context = RunContext(game, config, checkpoint.role_swap, recorder)
    for _ in range(settings.cycles):
        checkpoint = run_cycle(
            context, checkpoint, settings.seed, partial(setattr, recorder, "step")
        )


def dask_overheads() -> tuple[float, float]:
    """The time of a round of tasks that do nothing, on loopback, and of each further task."""
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, **options) as local, connected(local.scheduler_address) as dask:
        rounds = {"one": lambda: dask.map(abs, [0]), "many": lambda: dask.map(abs, range(101))}
        times = fastest(rounds, 5)
    return times["one"], (times["many"] - times["one"]) / 100


def summary(rounds: list[Round]) -> list[object]:
    tasks = [seconds for each in rounds for seconds in each.seconds]
    sizes = mean(each.sent for each in rounds), mean(each.returned for each in rounds)
    figures = len(rounds), f"{len(tasks) / len(rounds):.0f}", f"{mean(tasks) * 1e3:.0f} ms"
    return [*figures, *(f"{size / 1e6:.1f} MB" for size in sizes)]


def least_time(tasks: Round, workers: int, a_round: float, a_task: float) -> float:
    """Each task goes to the worker that is free first, and no worker repeats another's work."""
    ends = [0.0] * workers
    for seconds in tasks.seconds:
        heapq.heapreplace(ends, ends[0] + seconds + a_task)
    network = (tasks.sent + tasks.returned) / BYTES_A_SECOND
    return a_round + network + max(ends)


if __name__ == "__main__":
    main()
