"""The default preset on Othello, from the rules alone and from tournament games.

python -m experiments.default WTHOR_FOLDER
"""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from experiments import figure9
from experiments.common import (
    TEST_YEARS,
    arguments,
    finished_run,
    pair_accuracy,
    print_table,
    wthor_pairs,
)
from zenith.learning.instances import Pairs
from zenith.othello.players import orfeo, weighted_squares
from zenith.play.match import play_match
from zenith.runs.trained import TrainedModel

SEEDS = (0, 1, 2)


def measure(folder: Path, seed: int, games: list[str], pairs: Pairs) -> list[object]:
    last = finished_run(folder, seed=seed, games=games).state.cycles[-1]
    trained = TrainedModel(folder)
    game, rng = trained.game, np.random.default_rng(0)
    matches = [
        play_match(game, (trained.player(game), rival(game)), 1000, 6, rng)
        for rival in (orfeo, weighted_squares)
    ]
    return [
        "WTHOR" if games else "Self-play",
        seed,
        last.generated,
        len(figure9.generated(folder)),
        f"{last.held_out_accuracy:.1%}",
        f"{pair_accuracy(trained, pairs):.1%}",
        *(f"{m.score:.0%} ({m.interval[0]:.0%}-{m.interval[1]:.0%})" for m in matches),
    ]


def main() -> None:
    options = arguments(__doc__).parse_args()
    years = [
        str((options.wthor / f"WTH_{year}.wtb").absolute()) for year in range(1977, TEST_YEARS[0])
    ]
    cases = [(f"self-play-{seed}", seed, []) for seed in SEEDS] + [("wthor", 0, years)]
    pairs = wthor_pairs(options.wthor)
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        rows = [pool.submit(measure, options.out / name, *case, pairs) for name, *case in cases]
    header = [
        "Teacher",
        "Seed",
        "Generated",
        "Figure 9",
        "Held out",
        "WTHOR",
        "v. ORFEO",
        "v. weighted squares",
    ]
    print_table("The default preset", header, (row.result() for row in rows))


if __name__ == "__main__":
    main()
