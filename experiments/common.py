"""What the experiments share."""

import argparse
import json
import platform
import re
import resource
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import chain
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

from zenith.discovery.train.teachers import sampled_preferences
from zenith.engine.states.perspective import Perspective
from zenith.files import write_atomically
from zenith.gdl.loading import load_source
from zenith.learning.accuracy import accuracy
from zenith.learning.instances import Pairs
from zenith.othello.league import league_player
from zenith.othello.records import read_games, record_files
from zenith.play.game import Game, make_game
from zenith.play.players import Player
from zenith.runs.kinds import RUN_FILE
from zenith.runs.running import discover
from zenith.runs.stored_run import StoredRun
from zenith.runs.trained import TrainedModel
from zenith.theory.theory import Theory

TEST_YEARS = (2017, 2018, 2019)
"""The WTHOR years that no experiment trains on."""
_DATA = {
    "wthor": "a folder of WTHOR files, WTH_1977.wtb and so on",
    "gdl": "a folder of GDL files",
    "league": "a folder of Othello League players, *.player",
}


def arguments(description: str | None, *data: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawTextHelpFormatter
    )
    for name in data:
        parser.add_argument(name, type=Path, help=_DATA[name])
    parser.add_argument(
        "--out", type=Path, default=Path("runs/experiments"), help="where runs are kept"
    )
    parser.add_argument("--jobs", type=int, default=2, help="how many runs to make at once")
    return parser


def finished_run(folder: Path, theory: str = "othello", **settings: Any) -> StoredRun:
    """A run, made or completed if need be."""
    return discover(load_source(theory), folder, settings, resume=(folder / RUN_FILE).exists())


def remembered(record: Path, measure: Callable[[], Any]) -> Any:
    """A measurement that is kept as JSON, so that an experiment can be stopped and go on."""
    if not record.exists():
        found = measure()
        record.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(record, json.dumps(found))
    return json.loads(record.read_text())


def expense(folder: Path, theory: str = "othello", **settings: Any) -> tuple[float, float]:
    """Make a run, and give its processor seconds and peak megabytes. It needs a new process."""

    def measure() -> tuple[float, float]:
        if folder.exists():
            raise SystemExit(f"{folder} is unfinished and cannot be timed: delete it")
        started = time.process_time()
        finished_run(folder, theory, **settings)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        return time.process_time() - started, megabytes

    return tuple(remembered(folder.with_suffix(".json"), measure))


def workers(jobs: int) -> ProcessPoolExecutor:
    """A new process for each task, so that its peak memory is its own."""
    return ProcessPoolExecutor(jobs, get_context("spawn"), max_tasks_per_child=1)


def league(game: Game, folder: Path) -> dict[str, Player]:
    """The players, named without their authors and year."""
    files = {re.sub(r".*\d{4}", "", path.stem): path for path in folder.glob("*.player")}
    return {name: league_player(game, files[name]) for name in sorted(files)}


def wthor_pairs(wthor: Path, decisions: int = 20_000) -> Pairs:
    """Pairs of a move that was played and one that was not, from the test years."""
    game = make_game(Theory.load("othello"))
    files = record_files([wthor / f"WTH_{year}.wtb" for year in TEST_YEARS])
    transcripts = np.vstack(list(read_games(game, files)))
    return sampled_preferences(
        game,
        Perspective(game.layout, game.theory.role_swap()),
        transcripts,
        decisions,
        np.random.default_rng(0),
    )


def pair_accuracy(trained: TrainedModel, pairs: Pairs) -> float:
    return accuracy(trained.model, trained.evaluate(pairs.states), pairs)


def moves_predicted(trained: TrainedModel, pairs: Pairs) -> float:
    """The share of decisions in which the move played is rated above every other."""
    sums = trained.model.sums(trained.evaluate(pairs.states), pairs.state_views)
    misses = np.bincount(pairs.sources, sums[pairs.better] <= sums[pairs.worse])
    return float((misses == 0).mean())


def print_table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in chain([header, ["---"] * len(header)], rows):
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor())
