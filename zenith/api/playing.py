"""Playing moves by the rules: matches, the search for a puzzle's goal, and perft."""

import os
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from zenith import limits
from zenith.api.options import USUAL_SOLVE_STATES, Engine, StrPath, warn
from zenith.api.theory import TheoryLike, game_of, loaded, source_of
from zenith.checking.check import checked_game
from zenith.discovery.generate.transformations.unfolding import goal_parts
from zenith.engine.evaluator import Evaluator
from zenith.errors import InputError, Warn
from zenith.methods.players import open_player
from zenith.parallel.interpreter import tuned_interpreter
from zenith.play.best_first import best_first
from zenith.play.game import prolog_game
from zenith.play.match import MatchResult as MatchResult
from zenith.play.match import play_match
from zenith.play.perft import perft as count_leaves
from zenith.runs.settings import LARGEST_SEED, OnStep, ignore, require_choice, require_within


@tuned_interpreter()
def match(
    theory: TheoryLike,
    first: StrPath,
    second: StrPath,
    *,
    games: int = 100,
    opening: int = 0,
    seed: int = 0,
    timeout: float = limits.USUAL_GTP_SECONDS,
    on_step: OnStep | None = None,
    on_warning: Warn | None = None,
    on_note: Warn | None = None,
) -> MatchResult:
    """Play a match as `zenith match` does, and return the first player's results.

    A player is a name that the command takes, a path, a `Run` or a `TrainedPlayer`. `on_note` is
    told what had to be assumed about a player. By default such a note is a warning.
    """
    require_within("games", games, 1, limits.GAMES)
    require_within("opening", opening, 0, limits.GAME_PLIES)
    require_within("seed", seed, 0, LARGEST_SEED)
    on_step, on_warning = on_step or ignore, on_warning or warn
    game, rng = game_of(theory, on_warning), np.random.default_rng(seed)

    def report(finished: int, ply: int) -> None:
        on_step(f"ply {ply + 1}, games", finished, games)

    with (
        open_player(game, os.fspath(first), on_note or on_warning, timeout) as one,
        open_player(game, os.fspath(second), on_note or on_warning, timeout) as other,
    ):
        result = play_match(game, (one, other), games, opening, rng, report)
    if result.distinct <= games / 2:
        on_warning(f"the same games repeat: {result.distinct} of {games} differ; try --opening")
    return result


@dataclass(frozen=True)
class Solution:
    """The moves that reach a goal, the number of states searched, and of the goal's parts."""

    moves: tuple[str, ...]
    states: int
    goal_parts: int


@tuned_interpreter()
def solve(
    theory: TheoryLike,
    *,
    limit: int = USUAL_SOLVE_STATES,
    on_step: OnStep | None = None,
    on_warning: Warn | None = None,
) -> Solution:
    """Search best first for the goal of a problem of one role, as `zenith solve` does.

    A search that finds no goal among `limit` states raises `TheoryError`.
    """
    require_within("limit", limit, 1, limits.SEARCHED_STATES)
    tell = on_warning or warn
    game = checked_game(source_of(theory), lambda place, cause: tell(f"{place}: {cause}"))
    role, *others = game.theory.roles
    if others:
        raise game.theory.fault("solve needs a problem of one role")
    parts = goal_parts(game.theory, game.theory.goal(role))
    evaluator = Evaluator(game.layout)
    for part in parts:
        evaluator.accept(part)
    conditions = evaluator.batch(parts)
    moves, seen = best_first(game, conditions, limit, _accumulator(on_step, "states", limit))
    if moves is None:
        reason = "try a higher --limit" if seen >= limit else "there are no others"
        raise game.theory.fault(f"the goal holds in none of {seen:,} states; {reason}")
    return Solution(tuple(game.move_names[move] for move in moves), int(seen), len(parts))


@tuned_interpreter()
def perft(
    theory: TheoryLike,
    depth: int,
    *,
    engine: str = "native",
    on_depth: Callable[[int, int], object] | None = None,
    on_step: OnStep | None = None,
    on_warning: Warn | None = None,
) -> tuple[int, ...]:
    """Count the positions at each depth from 0 to `depth`, as `zenith perft` does.

    `on_depth` is given each depth and its count. The total that `on_step` is given is 0: unknown.
    """
    if depth not in range(limits.PERFT_DEPTH + 1):
        raise InputError(f"DEPTH must be from 0 to {limits.PERFT_DEPTH}, not {depth!r}")
    tell, counts = on_warning or warn, list[int]()
    is_native = require_choice("engine", Engine, engine) == Engine.NATIVE
    game = game_of(theory, tell) if is_native else prolog_game(loaded(theory, tell))
    for plies in range(int(depth) + 1):
        counts.append(count_leaves(game, plies, _accumulator(on_step, f"depth {plies}", 0)))
        (on_depth or ignore)(plies, counts[-1])
    return tuple(counts)


def _accumulator(on_step: OnStep | None, step: str, total: int) -> Callable[[int], None]:
    """A callback that sums increments of work, and reports each running total to `on_step`."""
    done = 0

    def advance(amount: int) -> None:
        nonlocal done
        done += amount
        (on_step or ignore)(step, done, total)

    return advance
