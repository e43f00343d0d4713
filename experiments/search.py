"""Runs against Monte Carlo tree search: at one ply, and by alpha-beta with equal time a move.

python -m experiments.search RUN...
"""

import argparse
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from experiments.common import print_table, processor
from zenith import limits
from zenith.arrays import Bitboards, Integers
from zenith.engine.game import Moves
from zenith.errors import ZenithError
from zenith.play.alphabeta import alphabeta_player
from zenith.play.game import Game
from zenith.play.match import play_match
from zenith.play.mcts import mcts_player
from zenith.play.players import Player, ValueFunction
from zenith.runs.trained import TrainedModel

Turn = tuple[Bitboards, Moves]
"""The states that a player is given at once, and their moves."""

SAMPLED_TURNS = 6
TOLERANCE = 0.15
"""By how much the sides' times may differ before the match is played once more."""
PLY_COST = 2.5
"""About the least by which one more ply multiplies a search's time."""


class Timed:
    """A player that keeps its turns, and the processor time that they took."""

    def __init__(self, player: Player) -> None:
        self.player, self.seconds = player, 0.0
        self.turns: list[Turn] = []

    def __call__(self, states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        started = time.process_time()
        chosen = self.player(states, moves, rng)
        self.seconds += time.process_time() - started
        self.turns.append((states, moves))
        return chosen

    @property
    def moves(self) -> int:
        return sum(len(states) for states, _ in self.turns)

    @property
    def pace(self) -> float:
        """Seconds a move."""
        return self.seconds / self.moves

    def sample(self) -> list[Turn]:
        """Turns from all through a match: the pace depends on the stage, and on the games left."""
        places = (np.arange(SAMPLED_TURNS) + 0.5) / SAMPLED_TURNS * len(self.turns)
        return [self.turns[int(place)] for place in places]


def pace(player: Player, turns: Sequence[Turn]) -> float:
    timed, rng = Timed(player), np.random.default_rng(0)
    for turn in turns:
        timed(*turn, rng)
    return timed.pace


def affordable_depth(
    game: Game, values: ValueFunction, turns: Sequence[Turn], most: float
) -> tuple[int, float]:
    """The greatest depth whose pace is within `most`, with that pace."""
    depth, taken = 1, pace(alphabeta_player(game, values, 1), turns)
    while depth < limits.SEARCH_DEPTH and taken * PLY_COST < most:
        deeper = pace(alphabeta_player(game, values, depth + 1), turns)
        # A search that costs no more than the last has already reached the end of the game.
        if deeper > most or (depth > 4 and deeper < 1.1 * taken):
            break
        depth, taken = depth + 1, deeper
    return depth, taken


def equal_playouts(game: Game, turns: Sequence[Turn], target: float, playouts: int) -> int:
    """The play-outs whose pace is `target`. Time is not quite linear in them, hence the rounds."""
    for _ in range(3):
        ratio = target / pace(mcts_player(game, playouts), turns)
        playouts = min(max(round(playouts * ratio), 1), limits.PLAYOUTS)
    return playouts


def score(game: Game, players: tuple[Player, Player], games: int) -> str:
    match = play_match(game, players, games, 0, np.random.default_rng(1))
    return f"{match.score:.1%} ({match.interval[0]:.1%}-{match.interval[1]:.1%})"


def measure(folder: Path, games: int, playouts: int, seconds: float) -> list[object]:
    trained = TrainedModel(folder)
    game = trained.game
    values, greedy = trained.value_function(game), Timed(trained.player(game))
    one_ply = score(game, (greedy, mcts_player(game, playouts)), games)
    turns = greedy.sample()
    depth, target = affordable_depth(game, values, turns, seconds / greedy.moves)
    equal = equal_playouts(game, turns, target, playouts)
    for last_try in (False, True):
        sides = Timed(alphabeta_player(game, values, depth)), Timed(mcts_player(game, equal))
        searched, ratio = score(game, sides, games), sides[0].pace / sides[1].pace
        if last_try or abs(ratio - 1) < TOLERANCE:
            break
        # These games went otherwise than the first match's, so calibrate on them and play again.
        turns = sides[1].sample()
        equal = equal_playouts(game, turns, ratio * pace(sides[1].player, turns), equal)
    ours, theirs = (f"{1000 * side.pace:.2f} ms" for side in sides)
    name = Path(game.theory.source.label).stem
    return [f"`{name}`", games, one_ply, depth, ours, equal, theirs, searched]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("runs", type=Path, nargs="+", help="run folders")
    parser.add_argument("--games", type=int, default=100, help="in each match")
    parser.add_argument("--playouts", type=int, default=100, help="a move, against one ply")
    parser.add_argument(
        "--seconds", type=float, default=8, help="about the most that a side has for a match"
    )
    options = parser.parse_args()
    header = ["Theory", "Games", f"One ply v. {options.playouts} play-outs"]
    header += ["Depth", "Time a move", "Play-outs", "Time a move", "Alpha-beta v. those"]
    rows = (measure(run, options.games, options.playouts, options.seconds) for run in options.runs)
    try:
        print_table(f"Scores against MCTS, with 95% intervals, on {processor()}", header, rows)
    except ZenithError as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
