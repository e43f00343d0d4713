"""The immutable records that describe a run: its features, maps, tables and cycles."""

from dataclasses import dataclass, field

GIVEN = "given"
"""Stands in place of a transformation, for a feature that the user gave."""


@dataclass(frozen=True)
class FeatureRecord:
    """A generated feature as text, with its cost and its derivation."""

    name: str
    formula: str
    variables: list[str]
    cost: int
    parent: str | None
    transformation: str | None
    cycle: int
    applied: tuple[str, ...] = field(default=(), compare=False)
    """The transformations that have been tried on the feature."""


@dataclass(frozen=True)
class WeightMap:
    """How a feature is split by cell, so that each region of the board has a weight of its own."""

    variables: list[str]
    """The feature's variables that name the cell."""
    regions: list[list[list[str]]]
    """The cells of each region, as the values of those variables."""


@dataclass(frozen=True)
class ProgressMeasure:
    """The count that gives a state's phase, such as the number of empty cells."""

    formula: str
    variables: list[str]
    rises: bool
    """Whether the count tends to grow as play goes on."""


@dataclass(frozen=True)
class CellContent:
    """Something that a cell can hold: a fluent, with the cell left open."""

    name: str
    arguments: list[str | int]
    """Each as Prolog text, or for a coordinate of the cell as the number of its axis."""
    symbol: str

    @property
    def variables(self) -> list[str]:
        axes = sum(isinstance(argument, int) for argument in self.arguments)
        return ["Cell"] if axes == 1 else [*"XYZ", *(f"W{i}" for i in range(axes))][:axes]

    def at(self, cell: list[str]) -> str:
        texts = (cell[each] if isinstance(each, int) else each for each in self.arguments)
        return f"{self.name}({', '.join(texts)})"


@dataclass(frozen=True)
class PatternTable:
    """A group of cells that has a weight for each configuration of their contents."""

    name: str
    images: list[list[list[str]]]
    """Its cells in order, and then those that each symmetry turns them into."""
    cost: int
    origin: str
    """Where the group came from, in a few words."""
    cycle: int


@dataclass(frozen=True)
class CycleReport:
    """The figures of one cycle."""

    cycle: int
    instances: int
    generated: int
    """How many features have been generated so far."""
    active: int
    cost: int
    accuracy: float
    held_out_accuracy: float
    opponent: str
    wins: int
    draws: int
    losses: int
    varied: bool
    """Whether any instance was better than another. If not, there was nothing to learn."""
    retained: bool
    """Whether the last cycle's model played better than the new one, and so stayed."""
    tables: int = 0

    @property
    def games(self) -> int:
        return self.wins + self.draws + self.losses

    @property
    def score(self) -> float:
        return (self.wins + self.draws / 2) / self.games
