"""A profile of a game, from a little random play: its length, and what its rules cost.

Costs are counted and never timed, so every process finds the same profile.
"""

from collections import Counter
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Integers
from zenith.engine.evaluator import OPERATIONS_AN_INFERENCE
from zenith.engine.game import Moves, Rule
from zenith.engine.rules.prolog import PrologRules
from zenith.errors import TheoryError

if TYPE_CHECKING:
    from zenith.play.game import Game

_GAMES = 32
_ENOUGH_INFERENCES, _MOST_INFERENCES = 1_000_000, 10_000_000
"""Past the first number no game is begun, and past the second the one in progress is left."""
_SAMPLED_MOVES = 4
_STALLING_GAMES, _STALLING_PLIES, _STALLING_OPERATIONS = 8, 12, 5 * 10**8
_PRESUMED_PLIES = 50
"""The least length that is presumed of a game which was left."""


class Profile(NamedTuple):
    plies: float
    """The mean length of a random game."""
    branching: float
    repeats: bool
    """Whether a game came back to a state, which shows that play need not end."""
    operations: dict[Rule, int]
    """The cost of applying each rule once, in word operations or their equivalent in inferences."""

    def shares(self, breadth: float | None = None) -> dict[Rule, float]:
        """Each rule's operations in one ply that tries `breadth` moves, or by default them all."""
        tried = self.branching if breadth is None else min(breadth, self.branching)
        uses = {Rule.END: 1, Rule.MOVES: 1, Rule.SUCCESSORS: tried, Rule.OUTCOMES: 1 / self.plies}
        return {rule: cost * uses.get(rule, 0) for rule, cost in self.operations.items()}

    def game_cost(self, breadth: float | None = None) -> float:
        """The operations that the rules take for one game. Random play has a breadth of 1."""
        return self.plies * sum(self.shares(breadth).values())


def measure(game: "Game", compiled: dict[Rule, int], prolog: PrologRules) -> Profile:
    """`compiled` has the compiled rules' costs, and `prolog` counts those of the others."""
    trial = _RandomPlay(game, prolog)
    with suppress(TheoryError):  # Whatever plays on will meet the fault, and report it.
        for _ in range(_GAMES if game.in_prolog else 1):
            trial.play(1 if game.in_prolog else _GAMES)
            if trial.spent.total() > _ENOUGH_INFERENCES:
                break
    plies, uses = trial.uses[Rule.MOVES] - trial.ended, trial.uses
    costs = {r: OPERATIONS_AN_INFERENCE * n // max(uses[r], 1) for r, n in trial.spent.items()}
    length = max(plies / max(trial.games, 1), 1)
    if not trial.ended and trial.spent.total() > _MOST_INFERENCES:
        length = max(2 * length, _PRESUMED_PLIES)
    found = Profile(length, max(trial.moves / max(plies, 1), 1), trial.repeats, compiled | costs)
    return found._replace(repeats=found.repeats or _can_stall(game, found, trial.visited))


def _can_stall(game: "Game", profile: Profile, visited: list[Bitboards]) -> bool:
    """Whether players repeat a state when each move stays as near as it can to where they began.

    Random play may never repeat itself in a game in which two careful players soon would.
    """
    cost = _STALLING_PLIES * sum(profile.shares().values())
    states = np.vstack([game.initial[:0], *visited])
    count = min(_STALLING_GAMES, len(states), int(_STALLING_OPERATIONS / max(cost, 1)))
    states = origins = states[np.linspace(0, len(states) - 1, count, dtype=int)]
    ids, seen = np.arange(count), set[tuple[int, bytes]]()
    with suppress(TheoryError):
        for _ in range(_STALLING_PLIES):
            if _revisits(seen, ids, states):
                return True
            moves = game.moves(states)
            after = game.successors(states, moves)
            distances = np.bitwise_count(after ^ origins[ids[moves.parents]]).sum(axis=1)
            order = np.lexsort((distances, moves.parents))
            live, firsts = np.unique(moves.parents[order], return_index=True)
            states, ids = after[order[firsts]], ids[live]
    return False


def _revisits(seen: set[tuple[int, bytes]], ids: Integers, states: Bitboards) -> bool:
    """Record each game's state, and tell whether any game has been in its state before."""
    before = len(seen)
    seen.update(zip(ids.tolist(), map(bytes, states), strict=True))
    return len(seen) < before + len(ids)


class _RandomPlay:
    def __init__(self, game: "Game", prolog: PrologRules) -> None:
        self._game, self._prolog, self._rng = game, prolog, np.random.default_rng(0)
        self.games = self.ended = self.moves = 0
        self.repeats = False
        self.visited: list[Bitboards] = []
        self.spent: Counter[Rule] = Counter()
        self.uses: Counter[Rule] = Counter()

    def play(self, games: int) -> None:
        states, ids = self._game.starts(games, self._rng), np.arange(games)
        seen: set[tuple[int, bytes]] = set()
        self.games += games
        for _ in range(limits.REPEATING_GAME_PLIES):
            self.repeats |= _revisits(seen, ids, states)
            self.visited.append(states[:1])
            states, live = self._ply(states)
            ids = ids[live]
            if not len(ids) or self.spent.total() > _MOST_INFERENCES:
                return

    def _ply(self, states: Bitboards) -> tuple[Bitboards, list[int]]:
        """The states after a random move, and the positions of those that had one."""
        game, rng = self._game, self._rng
        moves = game.moves(states)
        order = rng.permutation(len(moves.ids))
        live, firsts = np.unique(moves.parents[order], return_index=True)
        self.moves, self.ended = self.moves + len(order), self.ended + len(states) - len(live)
        self.uses.update({Rule.END: len(states), Rule.MOVES: len(states)})
        if game.in_prolog:
            sample = np.sort(order[:_SAMPLED_MOVES])
            self._count(states, Moves(moves.parents[sample], moves.ids[sample]))
        return game.play(states[live], moves.ids[order[firsts]]), live.tolist()

    def _count(self, states: Bitboards, sample: Moves) -> None:
        """Count each rule's second application, since its first may have loaded a library."""
        game, finals = self._game, states[: 0 if len(sample.ids) else None]
        game.successors(states, sample)
        game.outcomes(finals)
        before = self._prolog.inferences.copy()
        game.moves(states)
        game.successors(states, sample)
        game.outcomes(finals)
        is_fused = {Rule.END, Rule.MOVES} <= game.in_prolog.keys()
        self._prolog.are_final(states[: None if is_fused else 0])
        spent = self._prolog.inferences - before
        spent[Rule.MOVES] -= spent[Rule.END] * is_fused  # Listing the moves tested for the end too.
        self.spent += spent
        self.uses.update({Rule.SUCCESSORS: len(sample.ids), Rule.OUTCOMES: len(finals)})
