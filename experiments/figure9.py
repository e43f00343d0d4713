"""Which of the paper's Figure 9 features unaided runs generate.

python -m experiments.figure9 RUN...
"""

import argparse
from pathlib import Path

import numpy as np

from experiments import figure9_reference as reference
from zenith.discovery.records import FeatureRecord
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.notation import Notation
from zenith.logic.feature import Feature
from zenith.play.game import Game, make_game
from zenith.play.games import random_games
from zenith.runs.stored_run import load
from zenith.theory.theory import Theory


class Recogniser:
    """Names features by their values on positions from random games."""

    def __init__(self, game: Game) -> None:
        notation = Notation(game.layout)
        states = random_games(game, 8, np.random.default_rng(9)).states
        self._layout = game.layout
        self._boards = [notation.write(state)[:64] for state in states]
        self._signatures = reference.signatures(self._boards)
        lone = notation.parse([f"{board} X" for board in reference.lone_discs()])
        self._states = np.vstack([lone, states])

    def names(self, features: list[Feature]) -> list[str | None]:
        columns = Evaluator(self._layout).batch(features)(self._states).astype(int).T.tolist()
        return [self._name(column[:128], column[128:]) for column in columns]

    def _name(self, on_lone_discs: list[int], values: list[int]) -> str | None:
        if reference.is_aass(on_lone_discs, self._boards, values):
            return reference.AASS
        return self._signatures.get(tuple(values))


def generated(folder: Path) -> dict[str, FeatureRecord]:
    """The first feature of a run that equals each of those in the figure."""
    run = load(folder)
    theory, entries = Theory(run.theory), run.checkpoint.features
    features = [theory.feature(entry.formula, entry.variables) for entry in entries]
    names = Recogniser(make_game(theory)).names(features)
    return {name: entry for name, entry in zip(names[::-1], entries[::-1], strict=True) if name}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", nargs="+", type=Path)
    for folder in parser.parse_args().runs:
        found = generated(folder)
        print(f"\n{folder}: {len(found)} of {len(reference.NAMES)}\n")
        print("| Feature | Cycle | Counts | Formula |\n|---|---|---|---|")
        for name in reference.NAMES:
            if entry := found.get(name):
                print(
                    f"| {name} | {entry.cycle} | {', '.join(entry.variables)} | `{entry.formula}` |"
                )
            else:
                print(f"| {name} | not generated | | |")


if __name__ == "__main__":
    main()
