"""The default preset on every bundled theory and on a folder of GDL games, against random play.

python -m experiments.theories GDL_FOLDER
"""

from pathlib import Path

import numpy as np

from experiments.common import arguments, expense, print_table, workers
from zenith.checking.speed import left_to_prolog
from zenith.play.match import play_match
from zenith.play.players import random_player
from zenith.runs.stored_run import load
from zenith.runs.trained import TrainedModel
from zenith.theory.source import bundled

GAMES = 1000


def measure(theory: str, out: Path) -> list[object]:
    folder = out / f"theory-{Path(theory).stem}"
    seconds, megabytes = expense(folder, theory)
    trained = TrainedModel(folder)
    game = trained.game
    players = trained.player(game), random_player
    match = play_match(game, players, GAMES, 0, np.random.default_rng(1))
    best = [
        f"`[{','.join(e.variables)}] {e.formula}`"
        for e in load(folder).checkpoint.function.features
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
    with workers(options.jobs) as pool:
        rows = [pool.submit(measure, theory, options.out) for theory in theories]
        header = ["Theory", "Score", "Lost", "Time", "Memory", "All in C", "Best formula"]
        print_table(f"{GAMES} games against random", header, (row.result() for row in rows))


if __name__ == "__main__":
    main()
