"""Figure 4 of "Feature Compilation": the plies at which a search of Qubic finds its leaves.

The search is depth first from the empty board, takes the cells in order, and stops after a number
of leaves. The paper does not say whether it passes over the other moves once one of them wins, so
both searches are made.
"""

import argparse
import time
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
from matplotlib import pyplot as plt

from experiments import common
from zenith.arrays import Bitboards
from zenith.methods.compilation.compiler import compile_specification
from zenith.methods.compilation.evaluation import GraphEvaluator
from zenith.methods.compilation.reading import read
from zenith.methods.compilation.source import find_specification
from zenith.play.game import Game, make_game
from zenith.theory.theory import Theory

CELLS = 64
SEARCHES = {"Every move": False, "Until a move wins": True}
RULES = {"Without features": 1, "With features": 3}
"""How much of the decision list is used. Its first rule only sees that a row is complete."""


class Search:
    """Negamax. A leaf is a position that the decision list calls won or lost, or a full board."""

    def __init__(self, game: Game, evaluator: GraphEvaluator, leaves: int, cutoffs: bool) -> None:
        self._game, self._evaluator, self._left, self._cutoffs = game, evaluator, leaves, cutoffs
        self.leaves = Counter[int]()
        """By ply."""
        self.draws = 0
        self._best(game.initial, 1)

    def _best(self, state: Bitboards, ply: int) -> int:
        """The value of a state for the player who makes this ply."""
        successors = self._game.successors(state, self._game.moves(state))
        values, best = self._evaluator.values(successors) * (1 if ply % 2 else -1), -1
        for successor, value in zip(successors, values.tolist(), strict=True):
            if value or ply == CELLS:
                self.leaves[ply] += 1
                self.draws += not value
                self._left -= 1
            else:
                value = -self._best(successor[None], ply + 1)
            best = max(best, value)
            if not self._left or (self._cutoffs and best == 1):
                break
        return best


def graph_evaluator(game: Game, rules: int) -> GraphEvaluator:
    specification = read(find_specification("qubic"))
    shortened = specification._replace(decisions=specification.decisions[:rules])
    return GraphEvaluator(compile_specification(shortened), game.layout)


def row(search: Search) -> list[str]:
    plies = np.array(list(search.leaves.elements()))
    return [str(plies.min()), f"{np.median(plies):.0f}", f"{plies.mean():.1f}", f"{search.draws:,}"]


def plot(searches: dict[tuple[str, str], Search], path: Path) -> None:
    figure, panels = plt.subplots(1, 2, figsize=(9, 4), sharey=True, layout="constrained")
    plies = np.arange(1, CELLS + 1)
    for panel, kind in zip(panels, SEARCHES, strict=True):
        for offset, rules in zip((-0.2, 0.2), RULES, strict=True):
            leaves = searches[kind, rules].leaves
            panel.bar(plies + offset, [leaves[ply] for ply in plies], 0.4, label=rules)
        panel.set(title=kind, xlabel="Ply", yscale="log")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("Leaves")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--leaves", type=int, default=500_000, help="when a search stops")
    parser.add_argument("--figure", type=Path, default=Path("docs/qubic.png"))
    options = parser.parse_args()
    game, searches, rows = make_game(Theory.load("qubic")), {}, []
    for kind, rules in product(SEARCHES, RULES):
        evaluator, started = graph_evaluator(game, RULES[rules]), time.process_time()
        searches[kind, rules] = Search(game, evaluator, options.leaves, SEARCHES[kind])
        seconds = f"{time.process_time() - started:.0f}"
        rows.append([kind, rules, *row(searches[kind, rules]), seconds])
    header = ["Search", "Leaves told", "Least ply", "Median", "Mean", "Draws", "Seconds"]
    common.print_table(f"{options.leaves:,} leaves, on {common.processor()}", header, rows)
    plot(searches, options.figure)


if __name__ == "__main__":
    main()
