"""The situation that an Advisor is asked about, and the comments that the Advisor makes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from zenith import limits
from zenith.methods.hoyle.board import HoyleBoard, HoyleRules, Move, Position, Role, State, other
from zenith.methods.hoyle.knowledge import Knowledge
from zenith.methods.hoyle.plans import Planner

NEUTRAL = 5
"""Strengths run from 0, firm opposition, to 10, strong support."""
Comments = dict[Move, int]


class DecisionContext(NamedTuple):
    """What Hoyle decides from: a game's rules, the plans for its lines, and useful knowledge."""

    rules: HoyleRules
    planner: Planner
    knowledge: Knowledge

    def situation(self, position: Position) -> "Situation":
        options = self.rules.options(position.state)
        return Situation(*self, self.rules.board, position.state, position.mover, options)


@dataclass(frozen=True)
class Situation:
    rules: HoyleRules
    planner: Planner
    knowledge: Knowledge
    board: HoyleBoard
    state: State
    mover: Role
    options: Mapping[Move, Position]
    """The moves that are still under consideration, and where each leads."""

    @property
    def non_mover(self) -> Role:
        return other(self.mover)

    @cached_property
    def replies(self) -> dict[Move, list[Position]]:
        """The positions after the non-mover's replies to each option, or none if too many."""
        if sum(after.mobility for after in self.options.values()) > limits.LOOKAHEAD_STATES:
            return {}
        return {move: self.moves_of_non_mover(after) for move, after in self.options.items()}

    def moves_of_non_mover(self, position: Position) -> list[Position]:
        has_turn = position.mobility and position.mover == self.non_mover
        return list(self.rules.options(position.state).values()) if has_turn else []

    def where(self, test: Callable[[Position], bool]) -> list[Move]:
        return [move for move, after in self.options.items() if test(after)]

    def rated(self, rate: Callable[[State], float]) -> dict[Move, float]:
        return {move: rate(after.state) for move, after in self.options.items()}

    def among(self, moves: Iterable[Move]) -> "Situation":
        return replace(self, options={move: self.options[move] for move in moves})


Advisor = Callable[[Situation], Comments]
"""An Advisor of the second tier."""


def comments(attitudes: Mapping[Move, float]) -> Comments:
    """Comments for attitudes from -1 to 1. An attitude that rounds to neutral makes none."""
    strengths = {move: round(NEUTRAL * (1 + each)) for move, each in attitudes.items() if each}
    return {move: strength for move, strength in strengths.items() if strength != NEUTRAL}


def ranked(scores: Mapping[Move, float]) -> Comments:
    """Support for the highest score, opposition to the lowest, and the rest in proportion."""
    low, high = min(scores.values(), default=0), max(scores.values(), default=0)
    if low == high:
        return {}
    return comments({move: 2 * (score - low) / (high - low) - 1 for move, score in scores.items()})
