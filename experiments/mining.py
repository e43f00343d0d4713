"""The experiments of the pattern-mining paper, on the positions that experiments.endgames wrote.

python -m experiments.mining

It gives the classifiers' marks and Figures 4 to 7. It can be stopped, and goes on where it was.
"""

import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import psutil
from matplotlib import pyplot as plt

from experiments.classifiers import baselines, logistic_regression
from experiments.common import arguments, print_table, processor, remembered
from experiments.endgames import TEST, TRAINING, Endgames
from zenith.methods.mining.bayes import Metrics, NaiveBayes
from zenith.methods.mining.findings import Findings
from zenith.methods.mining.folder import load
from zenith.methods.mining.lcm import Miner, PatternFilter, closed_patterns
from zenith.runs.kinds import MINING_FILE

RUNS = {"6,000": "--support 6000", "6,000, purity 0.95": "--support 6000 --purity 0.95"}
CUT_OFFS = (0.03, 0.02, 0.015, 0.01, 0.007, 0.005, 0.003, 0.002, 0.001)
COUNTED_SUPPORTS = (40_000, 30_000, 20_000, 15_000, 12_000, 10_000)
ESTIMATED_SUPPORTS = (8000, 6000, 4000, 2000)
_COVERAGE = "--support 24000"
"""It gives 213,000 patterns, where the paper's test had 146,000."""
_LEADERS = (10, 100, 1000)
"""Plain CMIM is followed for so many choices."""


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--plot", type=Path, default=Path("docs/mining.png"))
    options = parser.parse_args()
    data = Endgames(options.out / "endgames")
    mine = partial(mined, data.folder, options.jobs)
    runs = {name: mine(settings) for name, settings in RUNS.items()}
    print_table(
        f"Mining, on {processor()}",
        ["Support", "Closed patterns", "To CMIM", "Selected", "Time", "Memory"],
        (
            [name, *(f"{n:,}" for n in (f.closed, f.passed, len(f.patterns))), *expense]
            for name, (f, expense) in runs.items()
        ),
    )
    found = {name: findings for name, (findings, _) in runs.items()}
    curves = {
        name: remembered(data.folder / f"curve {name}.json", partial(curve, data, findings))
        for name, findings in found.items()
    }
    print_marks(data, found, curves)
    print_coverage(mine)
    plot(counts(data, found["6,000"]), curves, options.plot)


def mined(folder: Path, jobs: int, settings: str) -> tuple[Findings, list[str]]:
    """What a command finds, with its time and the peak memory of all its processes."""
    out = folder / settings.replace("--", "")

    def measure() -> list[str]:
        resumes = (out / MINING_FILE).exists()
        command = [Path(sys.executable).with_name("zenith"), "mine", "othello", "--out", out]
        command += ["--states", folder / TRAINING, "--test", folder / TEST, "--jobs", str(jobs)]
        command += [*settings.split(), *["--resume"] * resumes]
        started, peak = time.monotonic(), 0
        with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                with suppress(psutil.Error):
                    family = [process, *process.children(recursive=True)]
                    peak = max(peak, sum(each.memory_info().rss for each in family))
                time.sleep(0.1)
        if process.returncode:
            raise SystemExit(process.returncode)
        minutes = "(resumed)" if resumes else f"{(time.monotonic() - started) / 60:.1f} min"
        return [minutes, f"{peak / 2**20:.0f} MB"]

    expense = remembered(out.with_name(f"{out.name}.json"), measure)
    return load(out).findings, expense


def curve(data: Endgames, found: Findings) -> list[list[float]]:
    """For each cut-off: the patterns above it, and their accuracy in training and in the test."""
    patterns, rows = data.patterns(found), []
    for cut_off in CUT_OFFS:
        count = sum(each.information > cut_off for each in found.patterns)
        model = NaiveBayes.fit(data.training, patterns[:count])
        accuracies = (model.marks(each).accuracy for each in (data.training, data.test))
        rows.append([cut_off, count, *accuracies])
    return rows


def print_marks(data: Endgames, found: dict[str, Findings], curves: dict[str, list]) -> None:
    def bayes(patterns: np.ndarray) -> np.ndarray:
        return NaiveBayes.fit(data.training, patterns).sums(data.test) > 0

    classifiers = {"Naive Bayes, base features": partial(bayes, data.training.singles())}
    classifiers |= {f"{name}, base features": partial(f, data) for name, f in baselines().items()}
    for name, findings in found.items():
        patterns, best = data.patterns(findings), max(curves[name], key=lambda row: row[2])[1]
        classifiers |= {
            f"Naive Bayes, all of {name}": partial(bayes, patterns),
            f"Naive Bayes, first {best} of {name}": partial(bayes, patterns[:best]),
            f"Logistic regression, {name}": partial(logistic_regression, data, patterns),
        }
    rows = []
    for name, classify in classifiers.items():
        said = np.array(remembered(data.folder / f"{name}.json", lambda f=classify: f().tolist()))
        on_records = np.mean((said == data.test.won)[data.is_recorded])
        rows.append([name, *(f"{x:.1%}" for x in (*Metrics.of(said, data.test.won), on_records))])
    header = ["Classifier", "Accuracy", "Precision", "Recall", "F1", "Accuracy, recorded games"]
    print_table(f"On {len(data.test):,} positions of other games", header, rows)


def print_coverage(mine: partial) -> None:
    """Figure 4: how many of plain CMIM's patterns the other ways select too."""
    rows = []
    for cut_off in (0.01, 0.001):
        settings = f"{_COVERAGE} --cut-off {cut_off}"
        plain = mine(f"{settings} --no-screen --plain --patterns {_LEADERS[-1]}")[0]
        for name, option in (("Divided", "--no-screen"), ("Screened and divided", "--screen")):
            own = {each.formula for each in mine(f"{settings} {option}")[0].patterns}
            covered = [each.formula in own for each in plain.patterns]
            shares = (f"{np.mean(covered[:count]):.0%}" for count in _LEADERS)
            rows.append([cut_off, f"{len(covered):,}", name, f"{len(own):,}", *shares])
    header = ["Cut-off", "Plain", "Against", "Selected", *(f"First {n}" for n in _LEADERS)]
    print_table(f"Coverage, among {plain.closed:,} patterns", header, rows)


def counts(data: Endgames, found: Findings) -> tuple[dict[int, int], dict[int, float]]:
    """Figure 5: the closed patterns at each support, as counted and as estimated."""

    def count(support: int) -> int:
        return sum(
            each.closed
            for each in Miner(data.training, support, PatternFilter(gain=1)).task_results()
        )

    counted = {
        each: remembered(data.folder / f"count {each}.json", partial(count, each))
        for each in COUNTED_SUPPORTS
    } | {found.support: found.closed}
    supports = (*COUNTED_SUPPORTS, *ESTIMATED_SUPPORTS)
    return counted, {each: closed_patterns(Miner(data.training, each)) for each in supports}


def plot(totals: tuple[dict, dict], curves: dict[str, list], path: Path) -> None:
    figure, (closed, selected, accuracy) = plt.subplots(1, 3, figsize=(12, 3.6), layout="tight")
    for name, style, points in zip(("counted", "estimated"), ("o-", "x:"), totals, strict=True):
        closed.plot(list(points), list(points.values()), style, label=name)
    closed.plot(6000, 282_615_853, "k*", label="the paper")
    closed.set(title="Figure 5", xlabel="Minimum support", ylabel="Closed patterns", yscale="log")
    for name, rows in curves.items():
        cut_offs, numbers, _, accuracies = np.transpose(rows)
        selected.plot(cut_offs, numbers, "o-", label=name)
        accuracy.plot(cut_offs, 100 * accuracies, "o-", label=name)
    axis = {"xlabel": "Cut-off, in bits", "xscale": "log"}
    selected.set(title="Figure 6", ylabel="Selected patterns", yscale="log", **axis)
    accuracy.set(title="Figure 7", ylabel="Accuracy of Naive Bayes, %", **axis)
    for axes in (closed, selected, accuracy):
        axes.legend()
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    main()
