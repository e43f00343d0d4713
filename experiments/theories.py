"""The default preset on every bundled theory and on a folder of GDL games, against random play.

python -m experiments.theories GDL_FOLDER
"""

import json
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from experiments.common import arguments, finished_run, print_table
from zenith.checking.check import left_to_prolog
from zenith.play.match import play_match
from zenith.play.players import random_player
from zenith.runs.folder import load
from zenith.runs.trained import TrainedModel
from zenith.theory.source import bundled

GAMES = 1000


def expense(theory: str, folder: Path) -> tuple[float, float]:
    """The seconds and megabytes that the run took, which are kept beside it."""
    record = folder.with_suffix(".json")
    if not record.exists():
        if folder.exists():
            raise SystemExit(f"{folder} is unfinished and cannot be timed: delete it")
        started = time.perf_counter()
        finished_run(folder, theory)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        record.write_text(json.dumps([time.perf_counter() - started, megabytes]))
    return tuple(json.loads(record.read_text()))


def measure(theory: str, out: Path) -> list[object]:
    folder = out / f"theory-{Path(theory).stem}"
    seconds, megabytes = expense(theory, folder)
    trained = TrainedModel(folder)
    game = trained.game
    players = trained.player(game), random_player
    match = play_match(game, players, GAMES, 0, np.random.default_rng(1))
    best = [
        f"`[{','.join(e.variables)}] {e.formula}`" for e in load(folder).state.active_features()
    ]
    return [
        f"`{Path(theory).name}`",
        f"{match.score:.1%} ({match.interval[0]:.1%}-{match.interval[1]:.1%})",
        match.losses,
        f"{seconds:.0f} s",
        f"{megabytes:.0f} MB",
        "no" if list(left_to_prolog(game)) else "yes",
        best[0] if best else "none",
    ]


def main() -> None:
    options = arguments(__doc__, "gdl").parse_args()
    theories = [*map(str, sorted(options.gdl.glob("*.kif"))), *bundled()]
    # A process for each, so that its peak memory is its own.
    with ProcessPoolExecutor(options.jobs, get_context("spawn"), max_tasks_per_child=1) as pool:
        rows = [pool.submit(measure, theory, options.out) for theory in theories]
        header = ["Theory", "Score", "Lost", "Time", "Memory", "All in C", "Best formula"]
        print_table(f"{GAMES} games against random", header, (row.result() for row in rows))


if __name__ == "__main__":
    main()
