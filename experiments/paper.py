"""The paper's Tables 2 to 4 and Figures 6 to 8: both learners, over five budgets.

python -m experiments.paper WTHOR_FOLDER
"""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from experiments.common import arguments, finished_run, pair_accuracy, print_table, wthor_pairs
from zenith.discovery.generate.transformations import TRANSFORMATIONS
from zenith.learning.instances import Pairs
from zenith.othello.players import orfeo
from zenith.play.match import play_match
from zenith.runs.stored_run import StoredRun, load
from zenith.runs.trained import TrainedModel

# The paper's time limits in milliseconds. Ours are ten times as many inferences.
LIMITS = (250, 500, 750, 1000, 3000)
# Its features generated, features active and accuracy, at each limit.
PUBLISHED = {
    "linear": [(86, 6, 85), (119, 16, 85), (138, 10, 86), (98, 5, 84), (228, 14, 88)],
    "tree": [(83, 3, 76), (97, 7, 77), (97, 3, 81), (98, 1, 76), (77, 3, 78)],
}
PUBLISHED_FIRINGS = {
    "split-arith-comp": (2, 2, 2, 2, 2),
    "split-arith-calc": (0, 0, 0, 0, 0),
    "split-conjunction": (9, 4, 9, 3, 11),
    "remove-negation": (6, 7, 6, 6, 8),
    "remove-disjunct": (6, 10, 11, 19, 21),
    "expand-to-base-case": (18, 20, 25, 7, 15),
    "variable-specialize": (3, 5, 2, 1, 3),
    "remove-LC-term": (11, 6, 13, 4, 7),
    "remove-variable": (18, 23, 15, 16, 16),
    "regress-formula": (12, 41, 54, 39, 144),
}


def make_run(out: Path, learner: str, limit: int) -> Path:
    folder = out / f"paper-{learner}-{10 * limit}"
    finished_run(folder, preset="paper", learner=learner, budget=10 * limit)
    return folder


def result_row(folder: Path, published: tuple[int, int, int], pairs: Pairs) -> list[object]:
    run, trained = load(folder), TrainedModel(folder)
    game, last = trained.game, run.checkpoint.cycles[-1]
    match = play_match(
        game, (trained.player(game), orfeo(game)), 1000, 10, np.random.default_rng(0)
    )
    best = max(cycle.accuracy for cycle in run.checkpoint.cycles)
    return [
        run.settings.budget,
        f"{last.generated} ({published[0]})",
        f"{last.active} ({published[1]})",
        f"{best:.1%} ({published[2]}%)",
        f"{last.accuracy:.1%}",
        f"{last.held_out_accuracy:.1%}",
        f"{pair_accuracy(trained, pairs):.1%}",
        f"{match.score:.0%} ({match.interval[0]:.0%}-{match.interval[1]:.0%})",
    ]


def firing_rows(runs: list[StoredRun]) -> list[list[str]]:
    fired = [Counter(entry.transformation for entry in run.checkpoint.features) for run in runs]
    rows = []
    for name in (name for name, each in TRANSFORMATIONS.items() if not each.extra):
        theirs = [f" ({count})" for count in PUBLISHED_FIRINGS.get(name, ())] or [""] * len(runs)
        rows.append(
            [name, *(f"{ours[name]}{note}" for ours, note in zip(fired, theirs, strict=True))]
        )
    return rows


def draw(runs: dict[str, list[StoredRun]], path: Path) -> None:
    panels = [
        ("Figure 6: accuracy, linear unit", "linear", lambda c: 100 * c.accuracy, (60, 95)),
        ("Figure 7: games won of 10 against ORFEO", "linear", lambda c: c.wins, (0, 10)),
        ("Figure 8: accuracy, decision tree", "tree", lambda c: 100 * c.accuracy, (60, 95)),
    ]
    figure, axes = plt.subplots(1, 3, figsize=(13, 3.8), layout="constrained")
    for axis, (title, learner, measure, limits) in zip(axes, panels, strict=True):
        for run in runs[learner]:
            cycles = run.checkpoint.cycles
            axis.plot(
                [c.cycle for c in cycles],
                list(map(measure, cycles)),
                ".-",
                label=run.settings.budget,
            )
        axis.set(title=title, xlabel="cycle", ylim=limits)
    for axis, learner in zip(axes[::2], PUBLISHED, strict=True):
        attained = [row[2] for row in PUBLISHED[learner]]
        axis.axhspan(min(attained), max(attained), color="0.9", zorder=0, label="the paper's best")
    axes[0].legend(title="budget", ncols=2, loc="lower right")
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = arguments(__doc__, "wthor")
    parser.add_argument("--figure", type=Path, default=Path("docs/figures.png"))
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        pending = {
            name: [pool.submit(make_run, options.out, name, n) for n in LIMITS]
            for name in PUBLISHED
        }
    folders = {name: [future.result() for future in futures] for name, futures in pending.items()}
    runs = {name: list(map(load, paths)) for name, paths in folders.items()}
    pairs = wthor_pairs(options.wthor)
    header = [
        "Budget",
        "Generated",
        "Active",
        "Best accuracy",
        "Last",
        "Held out",
        "WTHOR",
        "v. ORFEO",
    ]
    for title, name in (("Table 2: linear unit", "linear"), ("Table 4: decision tree", "tree")):
        rows = (
            result_row(*case, pairs) for case in zip(folders[name], PUBLISHED[name], strict=True)
        )
        print_table(title, header, rows)
    budgets = [10 * limit for limit in LIMITS]
    print_table("Table 3: firings", ["Transformation", *budgets], firing_rows(runs["linear"]))
    draw(runs, options.figure)


if __name__ == "__main__":
    main()
