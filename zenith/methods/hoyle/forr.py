"""FORR's decision: the first tier narrows the moves, and the weighted second tier votes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Literal, TypedDict

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Integers
from zenith.engine.game import Moves
from zenith.methods.hoyle.board import HoyleBoard, Move
from zenith.methods.hoyle.contest import Outcome
from zenith.methods.hoyle.knowledge import Knowledge
from zenith.methods.hoyle.patterns import PatternMatcher, SpatialPattern, concepts, subsumes
from zenith.methods.hoyle.situation import NEUTRAL, Advisor, Comments, DecisionContext, Situation
from zenith.methods.hoyle.tier_1 import TIER_1
from zenith.methods.hoyle.tier_2 import TIER_2, SpatialAdvisor, patsy
from zenith.methods.training.learner import Data
from zenith.play.players import Player
from zenith.runs.schemas import require

PATSY = "Patsy"
GENERAL: dict[str, Advisor] = TIER_2 | {PATSY: patsy}
PROBATION = 10
"""The appropriate comments after which a learned Advisor is no longer discounted."""
_FIRST_DISCOUNT = 0.1
_MOST_ADOPTED = 10
"""The most Advisors that one sweep of the pattern cache may add."""


@dataclass
class Voter:
    """The weight of one Advisor in the second tier's vote."""

    weight: float = 1.0
    probation: int = 0
    """How many more appropriate comments the Advisor must make to lose its discount."""
    since: int = 0
    """The contest after which the Advisor was adopted."""

    def __post_init__(self) -> None:
        if not 0 <= self.weight < math.inf:
            raise ValueError("its weight should be finite, and at least 0")
        if not 0 <= self.probation <= PROBATION or self.since < 0:
            raise ValueError(f"its probation should be from 0 to {PROBATION}, and since at least 0")

    @property
    def discounted(self) -> float:
        """The weight that counts in a vote: w * (1 - 0.9 * probation / PROBATION)."""
        return self.weight * (1 - (1 - _FIRST_DISCOUNT) * self.probation / PROBATION)


class StoredAdvisors(TypedDict):
    general: dict[str, Voter]
    spatial: list[tuple[str, Literal["win", "draw", "loss"], Voter]]


@dataclass
class SecondTier:
    general: dict[str, Voter]
    spatial: dict[SpatialAdvisor, Voter]

    @classmethod
    def new(cls, *, patterns: bool) -> "SecondTier":
        return cls({name: Voter() for name in GENERAL if patterns or name != PATSY}, {})

    @classmethod
    def from_data(cls, board: HoyleBoard, data: StoredAdvisors) -> "SecondTier":
        for name in data["general"]:
            require(name in GENERAL, "general", f"names {name!r}, which is not an Advisor")
        spatial = {
            SpatialAdvisor(SpatialPattern.read(concept, board), Outcome[outcome.upper()]): voter
            for concept, outcome, voter in data["spatial"]
        }
        return cls(data["general"], spatial)

    def to_data(self) -> Data:
        general = {name: asdict(voter) for name, voter in self.general.items()}
        learned = self.spatial.items()
        spatial = [[str(a.concept), a.outcome.name.lower(), asdict(voter)] for a, voter in learned]
        return {"general": general, "spatial": spatial}

    @property
    def spatial_share(self) -> float:
        """The share of all weight that Patsy and the learned Advisors have."""
        others = sum(voter.discounted for name, voter in self.general.items() if name != PATSY)
        whole = sum(voter.discounted for _, voter in self.members())
        return 1 - others / whole if whole else 0

    def members(self, min_weight: float = 0) -> list[tuple[Advisor, Voter]]:
        members = [(GENERAL[name], voter) for name, voter in self.general.items()]
        members += self.spatial.items()
        return [(advisor, voter) for advisor, voter in members if voter.discounted >= min_weight]

    def adopt_concepts(self, knowledge: Knowledge, contest: int) -> None:
        """Sweep the pattern cache, and make Advisors of the new concepts with most evidence."""
        matcher, room = knowledge.matcher, _MOST_ADOPTED
        found = concepts(matcher, knowledge.patterns.evidence())
        for concept in sorted(found, key=lambda each: (-found[each].contests, each)):
            advisor = SpatialAdvisor(concept, found[concept].outcome)
            if room and not any(_covers(matcher, each, advisor) for each in self.spatial):
                self._add(matcher, advisor, contest)
                room -= 1

    def _add(self, matcher: PatternMatcher, advisor: SpatialAdvisor, contest: int) -> None:
        """Add an Advisor. Drop any that it subsumes, and the lightest if the tier is still full."""
        for covered in [each for each in self.spatial if _covers(matcher, advisor, each)]:
            del self.spatial[covered]
        if len(self.spatial) >= limits.SPATIAL_ADVISORS:
            del self.spatial[min(self.spatial, key=lambda each: self.spatial[each].weight)]
        self.spatial[advisor] = Voter(probation=PROBATION, since=contest)


def _covers(matcher: PatternMatcher, general: SpatialAdvisor, specific: SpatialAdvisor) -> bool:
    agrees = general.outcome == specific.outcome
    return agrees and subsumes(matcher, general.concept, specific.concept)


_TOLERANCE = 1e-9
"""Votes within this tolerance are tied, since the order of a sum changes its rounding."""


def hoyle_player(context: DecisionContext, tier: SecondTier, min_weight: float = 0) -> Player:
    """A player that chooses at random among the moves that FORR ranks first."""

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        members = tier.members(min_weight)
        positions = context.rules.positions(states)
        best = {each: decide(context.situation(each), members) for each in set(positions)}
        return np.array([best[each][rng.integers(len(best[each]))] for each in positions])

    return choose


def decide(now: Situation, members: Sequence[tuple[Advisor, Voter]]) -> list[Move]:
    """The moves that pass the first tier and get the most votes in the second."""
    if len(moves := shortlist(now)) == 1:
        return moves
    now = now.among(moves)
    votes = tallied(moves, ((advisor(now), voter) for advisor, voter in members))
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
    for said, voter in opinions:
        for move, strength in said.items():
            votes[move] += voter.discounted * (strength - NEUTRAL)
    return votes
