"""A run's active features in C and in Prolog, side by side, on positions from its own play.

python -m experiments.speed RUN
"""

import argparse
import time
import timeit
from pathlib import Path

import numpy as np

from experiments.common import print_table, processor
from zenith.engine.backend.program import describe
from zenith.engine.evaluator import as_feature
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.parts import Part
from zenith.play.games import play_alone, random_games
from zenith.runs.trained import TrainedModel

PROLOG_STATES = 500


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", type=Path)
    trained = TrainedModel(parser.parse_args().run)
    game, rng = trained.game, np.random.default_rng(0)
    # C counts each region of a map. Prolog is checked on those, but timed on each formula once.
    features = list(dict.fromkeys(c.feature if isinstance(c, Part) else c for c in trained.columns))
    starts = random_games(game, 2000, rng, plies=6).finals
    played = play_alone(game, starts, trained.player(game), rng)
    states = rng.permutation(played.states)

    sample = game.layout.unpack(states[:PROLOG_STATES])
    count = game.theory.prolog.count
    in_prolog = [[value for value, _ in count(as_feature(c), sample)] for c in trained.columns]
    if trained.evaluate(states[:PROLOG_STATES]).T.tolist() != in_prolog:
        raise SystemExit("C and Prolog disagree")

    def seconds(feature_list):
        return min(
            timeit.repeat(lambda: [count(f, sample) for f in feature_list], number=1, repeat=2)
        )

    # Prolog is not charged for asserting each state, which it does once for every feature.
    overhead = seconds([game.theory.feature("true")] * len(features))
    prolog = (seconds(features) - overhead) / len(sample)
    native = min(timeit.repeat(lambda: trained.evaluate(states), number=1, repeat=5)) / len(states)
    compiler, started = Compiler(game.layout), time.perf_counter()
    for feature in features:
        compiler.value(feature)
    compiling = (time.perf_counter() - started) / len(features)
    print_table(
        f"{processor()}, {describe()}, one core, {len(states):,} positions",
        ["Features", "Prolog, a position", "C, a position", "Ratio", "Compiling, a feature"],
        [
            [
                len(features),
                f"{prolog * 1e6:,.0f} µs",
                f"{native * 1e9:,.0f} ns",
                f"{prolog / native:,.0f}",
                f"{compiling * 1e3:.0f} ms",
            ]
        ],
    )


if __name__ == "__main__":
    main()
