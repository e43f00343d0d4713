"""Faults of what play can never reach: an end, or a role's goal."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards
from zenith.checking.fault import Fault, first_line
from zenith.checking.rationing import rationed
from zenith.engine.frontend.compiler import Compiler
from zenith.errors import CompileError
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.terms import Term, indicator, struct
from zenith.play.game import Game
from zenith.theory.reference import Reference

_SEARCH_OPERATIONS = 3 * 10**9
_OPERATIONS_A_MOVE = 10_000
"""What the search itself takes to recognise a state that it has seen."""


class ReachabilityTest:
    """Proves that something is out of reach, unless some games' last states reach it."""

    def __init__(self, game: Game, finals: Bitboards) -> None:
        self._game, self._theory, self._finals = game, game.theory, finals

    def faults(self) -> Iterator[Fault]:
        if self._game.mobility(self._finals).all():
            yield from self._endless()
        for goal in (struct("goal", role) for role in self._theory.roles):
            if self._theory.rules.definition(goal) and self._is_out_of_reach(goal):
                cause = "can never hold: no moves lead to the fluents that it needs"
                yield self._fault(goal, f"{write(goal)} {cause}")

    def _endless(self) -> Iterator[Fault]:
        if count := self._states_if_endless():
            cause = f"final holds in none of the {count:,} states that it can reach"
            yield self._fault("final", f"play can never end: {cause}")
        elif self._is_out_of_reach("final"):
            cause = "no moves lead to the fluents that final needs"
            yield self._fault("final", f"play can never end: {cause}")

    def _fault(self, goal: Term, message: str) -> Fault:
        return Fault(first_line(self._theory.rules, indicator(goal)), message)

    def _states_if_endless(self) -> int:
        """How many states a breadth-first search reaches, if it ends and each has a move, or 0."""
        game, profile = self._game, self._game.profile
        cost = sum(profile.shares().values()) + _OPERATIONS_A_MOVE * profile.branching
        frontier = np.unique(game.all_starts, axis=0)
        seen = set(map(bytes, frontier))
        while len(frontier):
            if len(seen) * cost > _SEARCH_OPERATIONS or not game.mobility(frontier).all():
                return 0
            after = np.unique(game.successors(frontier, game.moves(frontier)), axis=0)
            frontier = after[[bytes(state) not in seen for state in after]]
            seen.update(map(bytes, frontier))
        return len(seen)

    def _is_out_of_reach(self, goal: Term) -> bool:
        """Whether relaxed reachability shows that a goal never holds."""
        reference, states = Reference(self._theory), self._game.layout.unpack(self._finals)
        if any(reference.hold([goal], [s])[0][0] for s in rationed(self._theory.prolog, states)):
            return False
        try:
            return not self._compiler.bindings(Feature(goal)).rows
        except CompileError:
            return False

    @cached_property
    def _compiler(self) -> Compiler:
        """A compiler that takes every fluent which play cannot reach to be false."""
        (reachable,) = self._game.layout.unpack(self._game.reachable())
        possible = {self._theory.fluents[number] for number in reachable}
        return Compiler(self._game.layout, possible, budget=limits.RULES_EFFORT)
