"""Theories in everyday Prolog: how soon they are checked, what compiles, and what a run learns.

python -m experiments.everyday [THEORY...]

By default it takes the theories of tests/theories/everyday. Times are processor times.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from experiments.common import arguments, expense, print_table, processor, remembered, workers
from zenith.checking.speed import listed
from zenith.play.game import Game, make_game
from zenith.play.games import play_games
from zenith.play.match import MatchResult
from zenith.play.payoffs import results
from zenith.play.players import Player, random_player
from zenith.runs.trained import TrainedModel
from zenith.theory.theory import Theory

FOLDER = Path(__file__).parents[1] / "tests" / "theories" / "everyday"
GAMES_A_SIDE = 250
HEADER = ["Theory", "Prolog plays", "`check`", "Next command", "Run", "Memory", "Score", "By side"]


def command_seconds(theory: Path) -> list[float]:
    """The times of `check` with an empty cache, and then of a command that makes one move."""
    times = []
    with tempfile.TemporaryDirectory() as cache:
        for words in (["check", str(theory)], ["perft", str(theory), "1"]):
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            command = [sys.executable, "-m", "zenith", *words]
            environment = os.environ | {"ZENITH_CACHE": cache}
            subprocess.run(command, env=environment, check=True, stdout=subprocess.DEVNULL)
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            times.append(sum(after[:2]) - sum(before[:2]))
    return times


def against_random(game: Game, player: Player, role: int) -> MatchResult:
    """Games in which the player always has one role."""
    rng = np.random.default_rng([1, role])
    starts = game.starts(GAMES_A_SIDE, rng, unseen=True)
    games = play_games(game, starts, [player, random_player], lambda _, __, r: 1 * (r != role), rng)
    signs = np.sign(results(game, games.finals)[:, role])
    records = np.column_stack([starts.view(np.int64), games.transcripts()])
    wins, draws, losses = (int((signs == sign).sum()) for sign in (1, 0, -1))
    return MatchResult(wins, draws, losses, len(np.unique(records, axis=0)))


def learning(theory: Path, folder: Path) -> list[str]:
    seconds, megabytes = expense(folder, str(theory))
    trained = TrainedModel(folder)
    player = trained.player(trained.game)
    first, second = (against_random(trained.game, player, role) for role in (0, 1))
    both = first + second
    score = f"{both.score:.1%} ({both.interval[0]:.1%}-{both.interval[1]:.1%})"
    return [
        f"{seconds:.0f} s",
        f"{megabytes:.0f} MB",
        score,
        f"{first.score:.0%}, {second.score:.0%}",
    ]


def measure(theory: Path, out: Path) -> list[str]:
    folder = out / f"everyday-{theory.stem}"
    times = remembered(folder.with_suffix(".check.json"), lambda: command_seconds(theory))
    game = make_game(Theory.load(theory))
    row = [f"`{theory.stem}`", listed(game.in_prolog) if game.in_prolog else "nothing"]
    row += [f"{seconds:.1f} s" for seconds in times]
    if not game.type.is_two_player:
        return row + [""] * (len(HEADER) - len(row))
    return [*row, *remembered(folder.with_suffix(".row.json"), lambda: learning(theory, folder))]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("theories", nargs="*", type=Path, default=sorted(FOLDER.glob("*.pl")))
    options = parser.parse_args()
    with workers(options.jobs) as pool:
        rows = [pool.submit(measure, theory, options.out) for theory in options.theories]
        title = f"{processor()}. {2 * GAMES_A_SIDE} games against random"
        print_table(title, HEADER, (row.result() for row in rows))


if __name__ == "__main__":
    main()
