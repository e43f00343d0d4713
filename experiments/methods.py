"""The five methods side by side, on the games that they share.

python -m experiments.methods WTHOR

Each is trained by its own command, and then plays the same opponents at one ply.
"""

import resource
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from experiments.common import arguments, print_table, processor, remembered
from zenith.arrays import Bitboards, Floats
from zenith.engine.evaluator import Evaluator
from zenith.methods.compilation.compiler import compile_specification
from zenith.methods.compilation.evaluation import GraphEvaluator
from zenith.methods.compilation.reading import read
from zenith.methods.compilation.source import find_specification
from zenith.methods.mining import folder as mining
from zenith.methods.players import open_player
from zenith.play.game import Game, make_game
from zenith.play.games import play_alone
from zenith.play.match import MatchResult, play_match
from zenith.play.players import Player, greedy_player, random_player
from zenith.theory.theory import Theory

GAMES = 1000
FEWER_GAMES = {("othello", "Hoyle"): 100}
_TIMED_GAMES, _TIMED_PLIES = 50, 48
"""They stop before Greene's exact search begins."""
_LATE = "aggregate_all(count, blank(_), N), N =< 16"
"""Over whole games, no frequent pattern says enough about the result to be selected."""


class Arena(NamedTuple):
    opponent: str
    opening: int
    commands: dict[str, str]


ARENAS = {
    "tic_tac_toe": Arena(
        "perfect",
        0,
        {
            "Discovery": "run tic_tac_toe",
            "Compilation": "compile tic_tac_toe.spec",
            "Mining": "mine tic_tac_toe --exact",
            "Hoyle": "train hoyle tic_tac_toe",
        },
    ),
    "othello": Arena(
        "orfeo",
        6,
        {
            "Discovery": "run othello",
            "Mining": f"mine othello --games WTHOR --where '{_LATE}' --patterns 1000",
            "Greene": "train greene",
            "Hoyle": "train hoyle othello --expert orfeo --contests 40",
        },
    ),
}


def main() -> None:
    options = arguments(__doc__, "wthor").parse_args()
    for theory, arena in ARENAS.items():
        header = ["Method", "Command", "Training", "A move rated", "Games", "v. `random`"]
        header += [f"v. `{arena.opponent}`", "v. discovery"]
        title = f"{theory}, on {processor()}"
        game, out = make_game(Theory.load(theory)), options.out / "methods" / theory
        print_table(title, header, rows(game, arena, out, options.wthor))


def rows(game: Game, arena: Arena, out: Path, wthor: Path) -> Iterator[list[str]]:
    opponents = [named(game, name) for name in ("random", arena.opponent)]
    for method, command in arena.commands.items():
        words = [str(wthor) if word == "WTHOR" else word for word in shlex.split(command)]
        seconds = training_seconds(words, out / method)
        player = PLAYERS.get(method, stored)(game, out / method)
        opponents += [player] * (method == "Discovery")
        games = FEWER_GAMES.get((out.name, method), GAMES)
        matches = (
            play_match(game, (player, each), games, arena.opening, np.random.default_rng(0))
            for each in opponents
        )
        cost = f"{1e6 * seconds_a_move(game, player):,.1f} µs"
        yield [method, f"`{command}`", f"{seconds:.1f} s", cost, f"{games:,}", *map(cell, matches)]


def cell(match: MatchResult) -> str:
    low, high = match.interval
    return f"{match.score:.0%} ({100 * low:.0f}-{100 * high:.0f}), lost {match.losses}"


def training_seconds(command: list[str], folder: Path) -> float:
    """The processor time of the whole command."""

    def measure() -> float:
        words = [*command, *["--out", folder] * (command[0] != "compile")]
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        zenith = Path(sys.executable).with_name("zenith")
        subprocess.run([zenith, *words], check=True, stdout=subprocess.DEVNULL)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    return remembered(folder.with_suffix(".json"), measure)


def seconds_a_move(game: Game, player: Player) -> float:
    """The time of a batch of decisions in random games, over the number of their legal moves."""
    rng, starts = np.random.default_rng(0), game.initial.repeat(_TIMED_GAMES, axis=0)
    states = play_alone(game, starts, random_player, rng, _TIMED_PLIES).states
    moves, started = game.moves(states), time.process_time()
    player(states, moves, rng)
    return (time.process_time() - started) / len(moves.ids)


def named(game: Game, name: str) -> Player:
    with open_player(game, name, print) as player:
        return player


def stored(game: Game, folder: Path) -> Player:
    return named(game, str(folder))


def compiled(game: Game, folder: Path) -> Player:
    graph = compile_specification(read(find_specification(folder.parent.name)))
    return by_values(game, GraphEvaluator(graph, game.layout).values)


def mined(game: Game, folder: Path) -> Player:
    patterns = mining.load(folder).findings.patterns
    features = [game.theory.typed(each.formula) for each in patterns]
    evaluate = Evaluator(game.layout).batch(features)
    weights = np.array([each.weight for each in patterns], np.float32)
    return by_values(game, lambda states: evaluate(states) @ weights)


def by_values(game: Game, values: Callable[[Bitboards], Floats]) -> Player:
    """The values are for the first role."""
    return greedy_player(game, lambda states, movers, _: values(states) * (1 - 2 * movers))


PLAYERS = {"Compilation": compiled, "Mining": mined}

if __name__ == "__main__":
    main()
