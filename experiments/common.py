"""What the experiments share."""

import argparse
import platform
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from zenith.discovery.teachers import sampled_preferences
from zenith.engine.game import Game
from zenith.engine.perspective import Perspective
from zenith.gdl.loading import load_source
from zenith.learning.accuracy import accuracy
from zenith.learning.instances import Pairs
from zenith.othello.records import read_games, record_files
from zenith.runs.folder import RUN_FILE, Run
from zenith.runs.running import discover
from zenith.runs.trained import TrainedModel
from zenith.theory.theory import Theory

TEST_YEARS = (2017, 2018, 2019)
"""The WTHOR years that no experiment trains on."""
_DATA = {"wthor": "a folder of WTHOR files, WTH_1977.wtb and so on", "gdl": "a folder of GDL files"}


def arguments(description: str | None, data: str = "wthor") -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(data, type=Path, help=_DATA[data])
    parser.add_argument(
        "--out", type=Path, default=Path("runs/experiments"), help="where runs are kept"
    )
    parser.add_argument("--jobs", type=int, default=2, help="how many runs to make at once")
    return parser


def finished_run(folder: Path, theory: str = "othello", **settings: Any) -> Run:
    """A run, made or completed if need be."""
    return discover(load_source(theory), folder, settings, resume=(folder / RUN_FILE).exists())


def wthor_pairs(wthor: Path, decisions: int = 20_000) -> Pairs:
    """Pairs of a move that was played and one that was not, from the test years."""
    game = Game(Theory.load("othello"))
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


def print_table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in chain([header, ["---"] * len(header)], rows):
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor())
