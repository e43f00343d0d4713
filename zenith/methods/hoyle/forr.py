"""FORR's decision: the first tier narrows the moves in turn, and the second votes on the rest."""

from collections.abc import Iterable, Sequence

import numpy as np

from zenith.arrays import Bitboards, Integers
from zenith.engine.game import Moves
from zenith.methods.hoyle.advisors.certain import TIER_1
from zenith.methods.hoyle.council import SecondTier, Voter
from zenith.methods.hoyle.rules import Move
from zenith.methods.hoyle.situation import NEUTRAL, Advisor, Comments, DecisionContext, Situation
from zenith.play.players import Player

_TOLERANCE = 1e-9
"""Votes within this tolerance are tied, since the order of a sum changes its rounding."""


def hoyle_player(mind: DecisionContext, council: SecondTier, min_weight: float = 0) -> Player:
    """A player that chooses at random among the moves that FORR ranks first."""

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        members = council.members(min_weight)
        positions = mind.rules.positions(states)
        best = {each: decide(mind.facing(each), members) for each in set(positions)}
        return np.array([best[each][rng.integers(len(best[each]))] for each in positions])

    return choose


def decide(now: Situation, members: Sequence[tuple[Advisor, Voter]]) -> list[Move]:
    """The moves that pass the first tier and get the most votes in the second."""
    if len(moves := shortlist(now)) == 1:
        return moves
    now = now.among(moves)
    votes = tallied(moves, ((advisor(now), seat) for advisor, seat in members))
    most = max(votes.values())
    return [move for move in moves if votes[move] >= most - _TOLERANCE]


def shortlist(now: Situation) -> list[Move]:
    """The moves that remain after each Advisor of the first tier has narrowed them in turn."""
    for advisor in TIER_1.values():
        if len(kept := advisor(now)) == 1:
            return kept
        if 0 < len(kept) < len(now.options):
            now = now.among(kept)
    return list(now.options)


def tallied(moves: Iterable[Move], opinions: Iterable[tuple[Comments, Voter]]) -> dict[Move, float]:
    """Each move's vote: the sum over Advisors of weight * (strength - NEUTRAL)."""
    votes = dict.fromkeys(moves, 0.0)
    for said, seat in opinions:
        for move, strength in said.items():
            votes[move] += seat.say * (strength - NEUTRAL)
    return votes
