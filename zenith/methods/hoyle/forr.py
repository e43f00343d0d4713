"""FORR's decision: the first tier narrows the moves in turn, and the second votes on the rest."""

from collections.abc import Iterable, Sequence

import numpy as np

from zenith.arrays import Bitboards, Integers
from zenith.engine.game import Moves
from zenith.methods.hoyle.advisors.certain import TIER_1
from zenith.methods.hoyle.council import Council, Seat
from zenith.methods.hoyle.rules import Move
from zenith.methods.hoyle.situation import NEUTRAL, Advisor, Comments, Mind, Situation
from zenith.play.players import Player

_TIE = 1e-9
"""Sums of the same terms in another order may differ by so much."""


def hoyle_player(mind: Mind, council: Council, min_weight: float = 0) -> Player:
    """It draws lots among the moves that it ranks first."""

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        members = council.members(min_weight)
        positions = mind.rules.positions(states)
        best = {each: decide(mind.facing(each), members) for each in set(positions)}
        return np.array([best[each][rng.integers(len(best[each]))] for each in positions])

    return choose


def decide(now: Situation, members: Sequence[tuple[Advisor, Seat]]) -> list[Move]:
    """The moves that are ranked first."""
    if len(moves := shortlist(now)) == 1:
        return moves
    now = now.among(moves)
    votes = tallied(moves, ((advisor(now), seat) for advisor, seat in members))
    most = max(votes.values())
    return [move for move in moves if votes[move] >= most - _TIE]


def shortlist(now: Situation) -> list[Move]:
    """What the first tier leaves."""
    for advisor in TIER_1.values():
        if len(kept := advisor(now)) == 1:
            return kept
        if 0 < len(kept) < len(now.options):
            now = now.among(kept)
    return list(now.options)


def tallied(moves: Iterable[Move], opinions: Iterable[tuple[Comments, Seat]]) -> dict[Move, float]:
    """Strengths count from the neutral one, so that to oppose is less than to say nothing."""
    votes = dict.fromkeys(moves, 0.0)
    for said, seat in opinions:
        for move, strength in said.items():
            votes[move] += seat.say * (strength - NEUTRAL)
    return votes
