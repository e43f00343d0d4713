"""What mining found: as plain data to store, and as text with a diagram for each pattern."""

from collections.abc import Iterator
from dataclasses import dataclass

from zenith.analysis.boards import EMPTY
from zenith.methods.mining.base_features import ANYTHING, Vocabulary
from zenith.methods.mining.bayes import Metrics, NaiveBayes
from zenith.methods.mining.cmim import Choice, Frontier
from zenith.methods.mining.database import Database
from zenith.methods.mining.gathering import Dataset
from zenith.report.text.drawing import drawn
from zenith.report.text.typesetting import aligned, wrapped


@dataclass(frozen=True)
class MinedPattern:
    formula: str
    cells: str | list[str]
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
        if any(each.keys() != set(Metrics._fields) for each in self.marks.values()):
            raise ValueError(f"the marks should be {', '.join(Metrics._fields)}")


def findings(
    data: Dataset,
    vocabulary: Vocabulary,
    database: Database,
    support: int,
    flow: Frontier,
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


_WIDTH = 98
_MARKS = ("accuracy", "precision", "recall", "f1")


def findings_text(found: Findings, top: int | None = None) -> Iterator[str]:
    """The first `top` patterns (by default all) as formulas and diagrams, then the figures."""
    shown = found.patterns[:top]
    for number, pattern in enumerate(shown, 1):
        yield from _pattern(found, number, pattern)
    if shown and found.legend:
        yield from (f"{found.legend}, {EMPTY} is none of these, and {ANYTHING} is anything.", "")
    yield (
        f"{found.positions:,} positions of {found.base_features:,} base features to train on,"
        f" and {found.held_out:,} held out. {found.draws:,} drawn ones were dropped."
    )
    yield (
        f"LCM met {found.closed:,} closed patterns at a support of {found.support:,}."
        f" {found.passed:,} went on to CMIM, which selected {len(found.patterns):,}."
    )
    if found.marks:
        rows = [
            [name.replace("_", " "), *(f"{marks[each]:.1%}" for each in _MARKS)]
            for name, marks in found.marks.items()
        ]
        yield from ("", *aligned([["Naive Bayes on", *_MARKS[:-1], "F1"], *rows]))


def _pattern(found: Findings, number: int, pattern: MinedPattern) -> Iterator[str]:
    appearances = pattern.lost + pattern.won
    yield (
        f"p{number}  weight {pattern.weight:+.3f}  {pattern.information:.4f} bits"
        f"  in {appearances:,} positions, {pattern.won / appearances:.1%} of them won"
    )
    yield from (f"  {line}" for line in wrapped(pattern.formula, _WIDTH))
    if set(pattern.cells) - {ANYTHING}:
        yield from drawn(found.board, pattern.cells, pattern.facts)
    yield ""
