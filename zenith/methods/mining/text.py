"""The findings as text: each pattern as a formula and a diagram, and then the figures."""

from collections.abc import Iterator

from zenith.analysis.boards import EMPTY
from zenith.methods.mining.base_features import ANYTHING
from zenith.methods.mining.findings import Findings, MinedPattern
from zenith.report.text.drawing import drawn
from zenith.report.text.typesetting import aligned, wrapped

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
    if pattern.cells.strip(ANYTHING):
        yield from drawn(found.board, pattern.cells, pattern.facts)
    yield ""
