"""The experiments of Greene's paper, with fixed opponents in the place of its author.

python -m experiments.greene WTHOR

It gives the learning curves to 60,000 games, the heuristics used, and what training costs.
It can be stopped, and goes on where it was.
"""

import subprocess
import sys
import time
from dataclasses import astuple, replace
from functools import partial, reduce
from operator import add
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from matplotlib import pyplot as plt

from experiments.common import arguments, print_table, processor, remembered, workers
from zenith.methods.greene import _greene
from zenith.methods.greene.heuristics import PHASES
from zenith.methods.greene.learner import Greene, othello_board
from zenith.othello.players import orfeo, weighted_squares
from zenith.othello.records import read_games, transcript_lines
from zenith.play.game import Game, make_game
from zenith.play.games import play_alone
from zenith.play.match import MatchResult, play_match
from zenith.play.players import Player
from zenith.theory.theory import Theory

CHECKPOINTS = (0, 1000, 5000, *range(10_000, 60_001, 10_000))
SEEDS = (0, 1, 2)
OPPONENTS = ("untrained", "weighted-squares", "orfeo")
MATCH_GAMES, OPENING = 1000, 4
_RECORDED_GAMES = 25
_PAPERS_USED = (700, 2000, 4500)
"""After 50,000 games."""
# A child's peak memory starts from its parent's, so a small process stands between.
_METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
"""

Curve = list[dict[str, Any]]
"""For each checkpoint: the heuristics `used`, and the `matches`. The last also has the `deeper`
player's matches, and the results of `practice`."""


def main() -> None:
    parser = arguments(__doc__, "wthor")
    parser.add_argument("--plot", type=Path, default=Path("docs/greene.png"))
    options = parser.parse_args()
    (folder := options.out / "greene").mkdir(parents=True, exist_ok=True)
    game = make_game(Theory.load("othello"))
    variants = {
        "Zero": {},
        "Pre-weighted": {"start": "pre-weighted"},
        "Recorded": {"records": [str(first_games(game, options.wthor, folder))]},
        "Weighted-squares Teacher": {"teacher": "weighted-squares"},
        "Corner front end": {"corner_front_end": True},
    }
    print_costs(game)
    with workers(options.jobs) as pool:
        pending = {
            name: pool.map(partial(remembered_curve, folder / name, asked), SEEDS)
            for name, asked in variants.items()
        }
        curves = {name: list(each) for name, each in pending.items()}
    print_scores(curves)
    print_details(curves["Zero"])
    print_used(curves)
    plot(curves, options.plot)


def first_games(game: Game, wthor: Path, folder: Path) -> Path:
    """Tournament games stand in for the 25 that the author played."""
    (transcripts,) = read_games(game, [wthor / "WTH_2000.wtb"])
    lines = transcript_lines(game, transcripts[:_RECORDED_GAMES])
    (path := folder / "recorded.txt").write_text("\n".join(lines))
    return path.absolute()


def remembered_curve(folder: Path, asked: dict[str, Any], seed: int) -> Curve:
    return remembered(folder / f"{seed}.json", partial(curve, asked, seed))


def curve(asked: dict[str, Any], seed: int) -> Curve:
    game, rng = make_game(Theory.load("othello")), np.random.default_rng(seed)
    players = Greene.untrained().player(game), weighted_squares(game), orfeo(game)

    def matches(player: Player) -> dict[str, tuple[int, ...]]:
        results = (play_match(game, (player, each), MATCH_GAMES, OPENING, rng) for each in players)
        return dict(zip(OPPONENTS, map(astuple, results), strict=True))

    total, points = CHECKPOINTS[-1], []
    learner = Greene.new(game, asked | {"seed": seed, "games": total, "burst": total}, print)
    for step in learner.training_steps(game, print):
        if step.played in CHECKPOINTS:
            used = learner.heuristics.numbers_used()
            points.append({"used": used, "matches": matches(learner.player(game))})
    deeper = replace(learner, settings=replace(learner.settings, lookahead=10))
    points[-1] |= {"deeper": matches(deeper.player(game)), "practice": astuple(learner.experience)}
    return points


def results(
    curves: list[Curve], games: int, opponent: str, of: str = "matches"
) -> list[MatchResult]:
    return [MatchResult(*each[CHECKPOINTS.index(games)][of][opponent]) for each in curves]


def spread(matches: list[MatchResult]) -> str:
    scores = [100 * each.score for each in matches]
    return f"{np.mean(scores):.0f}% ({min(scores):.0f}-{max(scores):.0f})"


def print_scores(curves: dict[str, list[Curve]]) -> None:
    rows = [
        [name, f"{games:,}", *(spread(results(own, games, each)) for each in OPPONENTS)]
        for name, own in curves.items()
        for games in (0, 10_000, 60_000)
    ]
    deeper = (spread(results(curves["Zero"], 60_000, each, "deeper")) for each in OPPONENTS)
    rows.append(["Zero, then a lookahead of 10", "60,000", *deeper])
    title = f"Mean scores and their range over {len(SEEDS)} seeds, {MATCH_GAMES:,} games each"
    print_table(title, ["Player", "Games", *OPPONENTS], rows)


def print_details(curves: list[Curve]) -> None:
    trained = results(curves, 60_000, "untrained")
    practice = (MatchResult(*each[-1]["practice"][1:], distinct=1).score for each in curves)
    rows = [[*row[:2], f"{row[2]:.1%}"] for row in zip(SEEDS, trained, practice, strict=True)]
    header = ["Seed", "Against the untrained", "Black's score in self-play"]
    print_table("From zero, after 60,000 games", header, [*rows, ["All", reduce(add, trained), ""]])


def mean_used(curves: list[Curve]) -> np.ndarray:
    """For each checkpoint and phase."""
    return np.mean([[point["used"] for point in each] for each in curves], axis=0)


def print_used(curves: dict[str, list[Curve]]) -> None:
    used = {name: mean_used(own)[CHECKPOINTS.index(50_000)] for name, own in curves.items()}
    used |= {"The paper": _PAPERS_USED}
    rows = ([name, *(f"{number:,.0f}" for number in numbers)] for name, numbers in used.items())
    print_table("Heuristics used in 50,000 games", ["", *(f"Phase {n}" for n in PHASES)], rows)


def print_costs(game: Game) -> None:
    rows = ([f"`{each}`", *expense(each.split())] for each in ("--lookahead 8", "--lookahead 10"))
    print_table(f"10,000 games, on {processor()}", ["", "Time", "Processor time", "Memory"], rows)
    print(
        f"\nChoosing by heuristics takes {1e9 * seconds_a_move(game):.0f} ns for each legal move."
    )


def expense(options: list[str]) -> list[str]:
    """Of the whole command, with its start-up, tests and saving."""
    with TemporaryDirectory() as folder:
        zenith, started = Path(sys.executable).with_name("zenith"), time.monotonic()
        command = [zenith, "train", "greene", "--out", folder, "--games", "10000", *options]
        usage = subprocess.check_output([sys.executable, "-c", _METER, *command])
        elapsed, (seconds, megabytes) = time.monotonic() - started, map(float, usage.split())
    return [f"{elapsed:.1f} s", f"{seconds:.1f} s", f"{megabytes:.0f} MB"]


def seconds_a_move(game: Game) -> float:
    """The processor time of the choices in phases 2 to 4, over the number of moves rated."""
    learner, board = Greene.untrained(), othello_board(game)
    starts = game.initial.repeat(1000, axis=0)
    games = play_alone(game, starts, learner.player(game), np.random.default_rng(0))
    movers, policy = game.movers(games.moves), learner.policy()
    sides = (board.discs(games.states, side).tolist() for side in (movers, 1 - movers))
    questions = [
        (own, other, allowed, 0)
        for own, other in zip(*sides, strict=True)
        if 16 <= (own | other).bit_count() < 56
        and (allowed := sum(1 << square for square, _ in _greene.rated_moves(own, other)))
    ]
    started = time.process_time()
    for question in questions:
        policy.choose(*question)
    return (time.process_time() - started) / sum(each[2].bit_count() for each in questions)


def plot(curves: dict[str, list[Curve]], path: Path) -> None:
    figure, panels = plt.subplots(2, 2, figsize=(10, 6.5), layout="tight", sharex=True)
    *matches, used = panels.flat
    for axes, opponent in zip(matches, OPPONENTS, strict=True):
        for name, own in curves.items():
            scores = [[100 * m.score for m in results(own, n, opponent)] for n in CHECKPOINTS]
            axes.plot(CHECKPOINTS, np.mean(scores, axis=1), ".-", label=name)
            axes.fill_between(CHECKPOINTS, np.min(scores, 1), np.max(scores, 1), alpha=0.15)
        axes.set(title=f"Against {opponent}", ylabel="Score, %")
    for phase, numbers in zip(PHASES, mean_used(curves["Zero"]).T, strict=True):
        used.plot(CHECKPOINTS, numbers, ".-", color=str((4 - phase) / 3), label=f"Phase {phase}")
    used.plot([50_000] * len(PHASES), _PAPERS_USED, "k*", label="The paper")
    used.set(title="Heuristics used, from zero")
    for axes in panels[-1]:
        axes.set(xlabel="Games")
    matches[-1].legend(loc="center right", fontsize="small")
    used.legend(loc="upper left", fontsize="small")
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    main()
