"""Whole commands, timed: `count` in C and in Prolog, streaming, and start-up.

python -m experiments.count [RUN] [--states N]
"""

import argparse
import filecmp
import subprocess
import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from experiments.common import print_table, processor
from zenith.engine.backend.program import describe
from zenith.engine.states.notation import Notation
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.runs.stored_run import load
from zenith.theory.theory import Theory

ZENITH = Path(sys.executable).with_name("zenith")
STORED_RUN = Path(__file__).parents[1] / "tests" / "runs" / "stored" / "1-default"
FORMULAS = ["legal_move(black, S)", "owns(black, S)"]
GAMES = 1000
"""Random games to take positions from. A longer file repeats them; neither engine gains by that."""
REPEATS = 3

# A child's peak memory starts at its parent's, so a small process stands between.
_METER = """
import resource, subprocess, sys, time
with open(sys.argv[1], "wb") as output:
    started = time.perf_counter()
    subprocess.run(sys.argv[2:], stdout=output, check=True)
print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


class Expense(NamedTuple):
    seconds: float
    megabytes: float


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", type=Path, nargs="?", default=STORED_RUN, help="the run to score by")
    parser.add_argument(
        "--states",
        type=int,
        default=500_000,
        metavar="N",
        help="states to compare the engines on; streaming also takes a tenth and ten times as many",
    )
    options = parser.parse_args()
    if options.states < 10:
        parser.error("--states must be at least 10")
    othello, own = positions(Theory.load("othello")), positions(Theory(load(options.run).theory))
    print(f"{processor()}, {describe()}. Wall time: the best of {REPEATS}, but Prolog runs once.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compare_engines(folder, othello, options.states)
        sizes = [options.states // 10, options.states, options.states * 10]
        show_streaming(folder, othello, options.run, own, sizes)
        show_start_up(folder, othello, options.run)


def compare_engines(folder: Path, lines: list[str], size: int) -> None:
    states, rows = states_file(folder, lines, size), []
    for formula in FORMULAS:
        command = counting(formula, states)
        native = measure(folder / "native", command)
        prolog = measure(folder / "prolog", [*command, "--engine", "prolog"], repeats=1)
        if not filecmp.cmp(folder / "native", folder / "prolog", shallow=False):
            raise SystemExit(f"C and Prolog disagree on {formula}")
        times = [f"{prolog.seconds:.2f} s", f"{native.seconds:.2f} s"]
        rows.append([f"`{formula}`", *times, f"{prolog.seconds / native.seconds:.1f}"])
    header = ["Formula", "Prolog", "C", "Ratio"]
    print_table(f"`zenith count` on {size:,} Othello positions, with equal outputs", header, rows)


def show_streaming(
    folder: Path, othello: list[str], run: Path, own: list[str], sizes: list[int]
) -> None:
    def row(size: int) -> list[str]:
        count = measure(folder / "out", counting(FORMULAS[0], states_file(folder, othello, size)))
        score = measure(folder / "out", ["score", run, "--states", states_file(folder, own, size)])
        return [f"{size:,}", *(f"{e.seconds:.2f} s, {e.megabytes:.0f} MB" for e in (count, score))]

    header = ["States", "`count`, othello.pl", f"`score`, {load(run).theory.label}"]
    print_table("Time and peak memory", header, map(row, sizes))


def show_start_up(folder: Path, othello: list[str], run: Path) -> None:
    commands = {
        "--version": ["--version"],
        "--help": ["--help"],
        "show RUN": ["show", run],
        "count othello, on one state": counting(FORMULAS[1], states_file(folder, othello, 1)),
        "perft othello 1": ["perft", "othello", "1"],
        "check othello": ["check", "othello"],
    }
    expenses = ((name, measure(folder / "out", command)) for name, command in commands.items())
    rows = ([name, f"{e.seconds:.2f} s", f"{e.megabytes:.0f} MB"] for name, e in expenses)
    print_table("Start-up", ["Command", "Time", "Peak memory"], rows)


def positions(theory: Theory) -> list[str]:
    """The positions of random games, shuffled, as lines of a states file."""
    game, rng = make_game(theory), np.random.default_rng(0)
    states = rng.permutation(random_games(game, GAMES, rng).states)
    return [f"{line}\n" for line in map(Notation(game.layout).write, states)]


def states_file(folder: Path, lines: list[str], size: int) -> Path:
    path = folder / "states.obf"
    with path.open("w") as stream:
        stream.writelines(islice(cycle(lines), size))
    return path


def counting(formula: str, states: Path) -> list[str | Path]:
    return ["count", "othello", formula, "--vars", "S", "--states", states]


def measure(output: Path, command: list[str | Path], repeats: int = REPEATS) -> Expense:
    """The quickest of some runs of a whole command."""
    meter = [sys.executable, "-c", _METER, output, ZENITH, *command]
    return min(Expense(*map(float, subprocess.check_output(meter).split())) for _ in range(repeats))


if __name__ == "__main__":
    main()
