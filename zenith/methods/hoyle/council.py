"""The weights of the second tier's Advisors, and the adoption of learned spatial Advisors."""

import math
from dataclasses import asdict, dataclass
from typing import Literal, TypedDict

from zenith import limits
from zenith.methods.hoyle.advisors.spatial import SpatialAdvisor, patsy
from zenith.methods.hoyle.board import HoyleBoard
from zenith.methods.hoyle.generalisation import concepts, subsumes
from zenith.methods.hoyle.knowledge import Knowledge
from zenith.methods.hoyle.outcomes import Outcome
from zenith.methods.hoyle.patterns import Pattern, PatternMatcher
from zenith.methods.hoyle.situation import Advisor
from zenith.methods.hoyle.tier_2 import TIER_2
from zenith.methods.training.learner import Data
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
    def say(self) -> float:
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
            SpatialAdvisor(Pattern.read(concept, board), Outcome[outcome.upper()]): seat
            for concept, outcome, seat in data["spatial"]
        }
        return cls(data["general"], spatial)

    def to_data(self) -> Data:
        general = {name: asdict(seat) for name, seat in self.general.items()}
        learned = self.spatial.items()
        spatial = [[str(a.concept), a.outcome.name.lower(), asdict(seat)] for a, seat in learned]
        return {"general": general, "spatial": spatial}

    @property
    def spatial_share(self) -> float:
        """The share of all weight that Patsy and the learned Advisors have."""
        others = sum(seat.say for name, seat in self.general.items() if name != PATSY)
        whole = sum(seat.say for _, seat in self.members())
        return 1 - others / whole if whole else 0

    def members(self, min_weight: float = 0) -> list[tuple[Advisor, Voter]]:
        members = [(GENERAL[name], seat) for name, seat in self.general.items()]
        members += self.spatial.items()
        return [(advisor, seat) for advisor, seat in members if seat.say >= min_weight]

    def recruit(self, knowledge: Knowledge, contest: int) -> None:
        """Sweep the pattern cache, and make Advisors of the new concepts with most evidence."""
        eye, room = knowledge.eye, _MOST_ADOPTED
        found = concepts(eye, knowledge.patterns.evidence())
        for concept in sorted(found, key=lambda each: (-found[each].contests, each)):
            advisor = SpatialAdvisor(concept, found[concept].outcome)
            if room and not any(_covers(eye, each, advisor) for each in self.spatial):
                self._add(eye, advisor, contest)
                room -= 1

    def _add(self, eye: PatternMatcher, advisor: SpatialAdvisor, contest: int) -> None:
        """Add an Advisor. Drop any that it subsumes, and the lightest if the tier is still full."""
        for covered in [each for each in self.spatial if _covers(eye, advisor, each)]:
            del self.spatial[covered]
        if len(self.spatial) >= limits.SPATIAL_ADVISORS:
            del self.spatial[min(self.spatial, key=lambda each: self.spatial[each].weight)]
        self.spatial[advisor] = Voter(probation=PROBATION, since=contest)


def _covers(eye: PatternMatcher, general: SpatialAdvisor, specific: SpatialAdvisor) -> bool:
    agrees = general.outcome == specific.outcome
    return agrees and subsumes(eye, general.concept, specific.concept)
