"""The games that the Learner has learned from."""

from dataclasses import dataclass

from zenith.runs.schemas import Count


@dataclass
class Experience:
    """Against a copy of itself, the results are Black's."""

    studied: Count = 0
    """Recorded games."""
    wins: Count = 0
    draws: Count = 0
    losses: Count = 0

    @property
    def played(self) -> int:
        return self.wins + self.draws + self.losses

    def add(self, lead: int) -> None:
        self.wins += lead > 0
        self.draws += lead == 0
        self.losses += lead < 0
