"""How many stable discs `permanent/1` finds in Othello, with and without the theory's pre-images.

python -m experiments.preimages
"""

import argparse
import re

import numpy as np

from experiments.common import print_table
from zenith.engine.evaluator import Evaluator
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.theory.source import Source, find_source
from zenith.theory.theory import Theory

GAMES = 10
_PREIMAGE_CLAUSE = re.compile(r"^preimage\(.*?\.\n", re.MULTILINE | re.DOTALL)


def without_preimages(source: Source) -> Source:
    """A theory with its clauses of `preimage/2` removed, so that Zenith must derive them all."""
    return Source(f"{source.label} (no pre-images)", _PREIMAGE_CLAUSE.sub("", source.text))


def stable_discs(source: Source) -> list[int]:
    """The positions of some random games, Black's stable discs in them, and the feature's cost."""
    game = make_game(Theory(source))
    states = random_games(game, GAMES, np.random.default_rng(5)).states
    stable = game.theory.feature("permanent(owns(black, Disc))", ["Disc"])
    evaluator = Evaluator(game.layout)
    cost = sum(evaluator.footprint(stable, game.initial).values())
    return [len(states), int(evaluator.batch([stable])(states).sum()), cost]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    written = find_source("othello")
    theories = {"As written": written, "Without pre-images": without_preimages(written)}
    rows = ([name, *stable_discs(source)] for name, source in theories.items())
    print_table("Stable discs", ["Theory", "Positions", "Stable discs", "Cost"], rows)


if __name__ == "__main__":
    main()
