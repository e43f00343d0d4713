"""What mining found, as plain data that can be stored and printed."""

from dataclasses import dataclass

from zenith.methods.mining.base_features import Vocabulary
from zenith.methods.mining.bayes import Marks, NaiveBayes
from zenith.methods.mining.cmim import Choice
from zenith.methods.mining.database import Database
from zenith.methods.mining.gathering import Data
from zenith.methods.mining.stream import Flow


@dataclass(frozen=True)
class MinedPattern:
    formula: str
    cells: str
    """A symbol for each cell, row by row."""
    facts: list[str]
    """The pattern's base features that the cells do not show."""
    information: float
    weight: float
    lost: int
    won: int
    """`lost` and `won` count the training positions in which the pattern appears."""


@dataclass(frozen=True)
class Findings:
    positions: int
    held_out: int
    draws: int
    base_features: int
    support: int
    closed: int
    passed: int
    rounds: int
    marks: dict[str, dict[str, float]]
    """The held-out metrics of Naive Bayes on the `patterns` and on the `base_features`."""
    bias: float
    board: list[list[list[str]]]
    legend: str
    patterns: list[MinedPattern]

    def __post_init__(self) -> None:
        size = sum(map(len, self.board))
        if any(len(each.cells) != size or each.lost + each.won < 1 for each in self.patterns):
            raise ValueError("a pattern does not fit the board, or appears in no position")
        if any(each.keys() != set(Marks._fields) for each in self.marks.values()):
            raise ValueError(f"the marks should be {', '.join(Marks._fields)}")


def findings(
    data: Data,
    vocabulary: Vocabulary,
    database: Database,
    support: int,
    flow: Flow,
    chosen: list[Choice],
) -> Findings:
    model = NaiveBayes.fit(database, flow.pool[[choice.position for choice in chosen]])
    tallies = database.appearances(model.patterns).tolist()
    rows = zip(model.patterns, chosen, model.weights.tolist(), tallies, strict=True)
    patterns = [
        MinedPattern(vocabulary.formula(own), *vocabulary.picture(own), gain, weight, *tally)
        for own, (_, gain), weight, tally in rows
    ]
    test, view = vocabulary.database(data.test), vocabulary.view
    models = {"patterns": model, "base_features": NaiveBayes.fit(database, database.singles())}
    marks = {name: each.marks(test)._asdict() for name, each in models.items() if len(test)}
    sizes = len(database), len(test), data.draws, database.items, support
    counts = flow.closed, flow.passed, flow.rounds
    return Findings(*sizes, *counts, marks, model.bias, view.rows, view.legend(), patterns)
