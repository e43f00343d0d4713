"""All that discovery knows between two cycles, as plain data that can be stored."""

from dataclasses import dataclass, field

from zenith.learning.models import Model


@dataclass
class Entry:
    """A feature that was generated, with its lineage."""

    name: str
    formula: str
    variables: list[str]
    cost: int
    parent: str | None
    transformation: str | None
    cycle: int
    applied: list[str] = field(default_factory=list)
    """The transformations that have been tried on it."""


@dataclass(frozen=True)
class Cycle:
    """The figures of one cycle."""

    cycle: int
    instances: int
    generated: int
    """All features so far."""
    active: int
    cost: int
    accuracy: float
    held_out_accuracy: float
    opponent: str
    wins: int
    draws: int
    losses: int


@dataclass
class State:
    features: list[Entry] = field(default_factory=list)
    active: list[str] = field(default_factory=list)
    """The model's features, in the order of its columns."""
    pool: dict[str, int] = field(default_factory=dict)
    """The features that live on, each with its rank. Those of equal values share one."""
    model: Model | None = None
    cycles: list[Cycle] = field(default_factory=list)
    games: list[list[str]] = field(default_factory=list)
    """The moves of the games that a teacher keeps from cycle to cycle."""

    def active_features(self) -> list[Entry]:
        by_name = {entry.name: entry for entry in self.features}
        return [by_name[name] for name in self.active]
