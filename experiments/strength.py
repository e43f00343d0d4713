"""The default and strong presets in Othello, against the League, GRhino and tournament moves.

python -m experiments.strength WTHOR_FOLDER LEAGUE_FOLDER
"""

import argparse
from itertools import product
from typing import Any

import numpy as np

from experiments import common, figure9
from zenith.methods.players import open_player
from zenith.othello.players import orfeo, weighted_squares
from zenith.play.games import Contestant
from zenith.play.match import play_match
from zenith.runs.stored_run import load
from zenith.runs.trained import TrainedModel

SEEDS = (0, 1, 2)
GAMES, GRHINO_GAMES, OPENING, DECISIONS = 1000, 200, 6, 40_000
GRHINO = "gtp:/usr/games/gtp-rhino -b 0 -m {0} -e {0} -w {0}"


def score(trained: TrainedModel, rival: Contestant, games: int) -> str:
    """In percent, with the longer side of the 95% interval."""
    game = trained.game
    match = play_match(
        game, (trained.player(game), rival), games, OPENING, np.random.default_rng(0)
    )
    margin = max(abs(end - match.score) for end in match.interval)
    return f"{100 * match.score:.0f} ±{100 * margin:.0f}"


def scores(trained: TrainedModel, options: argparse.Namespace, depths: list[int]) -> dict[str, str]:
    game = trained.game
    rivals = common.league(game, options.league)
    rivals |= {"Weighted squares": weighted_squares(game), "ORFEO": orfeo(game)}
    found = {name: score(trained, rival, GAMES) for name, rival in rivals.items()}
    for depth in depths:
        with open_player(game, GRHINO.format(depth), print, 60) as engine:
            found[f"GRhino {depth}"] = score(trained, engine, GRHINO_GAMES)
    return found


def measure(options: argparse.Namespace, preset: str, teacher: str, seed: int) -> Any:
    """Two rows: what the run is, and how it plays."""
    folder = options.out / f"{preset}-{teacher.lower()}-{seed}"
    years = range(1977, common.TEST_YEARS[0]) if teacher == "WTHOR" else ()
    games = [str((options.wthor / f"WTH_{year}.wtb").absolute()) for year in years]
    seconds, megabytes = common.expense(folder, preset=preset, seed=seed, games=games)

    def rows() -> list[dict[str, object]]:
        trained, last = TrainedModel(folder), load(folder).checkpoint.cycles[-1]
        pairs = common.wthor_pairs(options.wthor, DECISIONS)
        name = {"Preset": f"`{preset}`", "Teacher": teacher, "Seed": seed}
        about = {
            "Time": f"{seconds:.0f} s",
            "Memory": f"{megabytes:.0f} MB",
            "Generated": last.generated,
            "Figure 9": len(figure9.generated(folder)),
            "Formulas": last.active,
            "Tables": last.tables,
            "Cost": last.cost,
            "Pairs": f"{common.pair_accuracy(trained, pairs):.1%}",
            "Moves": f"{common.moves_predicted(trained, pairs):.1%}",
        }
        depths = [] if preset == "default" else [4] if games else [4, 6]
        return [name | about, name | scores(trained, options, depths)]

    return common.remembered(folder.with_suffix(".scores.json"), rows)


def main() -> None:
    options = common.arguments(__doc__, "wthor", "league").parse_args()
    cases = [
        *product(["strong"], ["Self-play", "WTHOR"], SEEDS),
        *product(["default"], ["Self-play"], SEEDS),
        ("default", "WTHOR", 0),
    ]
    with common.workers(options.jobs) as pool:
        results = [pool.submit(measure, options, *case) for case in cases]
    tables = zip(*(result.result() for result in results), strict=True)
    for title, rows in zip(("The runs", "Their scores"), tables, strict=True):
        header = list(rows[0])
        common.print_table(title, header, ([row.get(key, "") for key in header] for row in rows))


if __name__ == "__main__":
    main()
