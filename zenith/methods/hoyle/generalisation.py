"""The three generalisations of the paper's Figure 4, which make concepts of cached patterns."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from zenith.methods.hoyle.board import ROLES
from zenith.methods.hoyle.outcomes import Outcome
from zenith.methods.hoyle.patterns import (
    BLANK,
    DONT_CARE,
    MOVER,
    NON_MOVER,
    PIECES,
    Pattern,
    PatternMatcher,
)

X, O = PIECES  # noqa: E741 - the paper's names
_FEWEST_PLACES = 2


class PatternEvidence(NamedTuple):
    outcome: Outcome
    contests: int


EvidenceTable = dict[Pattern, PatternEvidence]
Proposal = tuple[Pattern, list[Pattern]]
"""A concept, and the patterns from one template that it would stand for."""
Generalisation = Callable[[Pattern], Iterator[Proposal]]


def drop_position(pattern: Pattern) -> Iterator[Proposal]:
    """Generalise patterns that differ in a single cell, by making that cell a don't-care."""
    pieces = (MOVER, NON_MOVER) if pattern.mover == MOVER else PIECES
    for cell in pattern.places if len(pattern.places) > _FEWEST_PLACES else ():
        cases = [pattern.having(cell, symbol) for symbol in (*pieces, BLANK)]
        yield pattern.having(cell, DONT_CARE), cases


def variabilise_pieces(pattern: Pattern) -> Iterator[Proposal]:
    """A pattern for X, and its opposite for O, are one pattern for the mover."""
    if pattern.mover == X:
        yield _for_either(pattern.renamed(X + O, MOVER + NON_MOVER))


def variabilise_position(pattern: Pattern) -> Iterator[Proposal]:
    """Patterns for X and for O that differ only where each has its own piece are one."""
    for cell in pattern.places:
        if pattern.mover == pattern.cells[cell] == X:
            yield _for_either(Pattern(MOVER, pattern.having(cell, MOVER).cells))


GENERALISATIONS: list[Generalisation] = [drop_position, variabilise_pieces, variabilise_position]


def concepts(eye: PatternMatcher, cached: EvidenceTable) -> EvidenceTable:
    """The concepts that one or two rounds of generalisation make of the cached patterns."""
    first = _sweep(eye, cached)
    return _sweep(eye, first) | first


def subsumes(eye: PatternMatcher, general: Pattern, specific: Pattern) -> bool:
    """Whether a board that shows the specific pattern must show the general one."""
    return all(
        any(wider.subsumes(instance) for wider in eye.instances(general, role))
        for role in ROLES
        for instance in eye.instances(specific, role)[:1]  # The others are its images.
    )


def _sweep(eye: PatternMatcher, known: EvidenceTable) -> EvidenceTable:
    """One round of generalisation. A concept needs two known cases, and no conflicting outcome."""
    found: EvidenceTable = {}
    proposals = (each for pattern in known for rule in GENERALISATIONS for each in rule(pattern))
    for concept, cases in proposals:
        agreeing = [known[case] for case in set(map(eye.normal, cases)) if case in known]
        if len(agreeing) > 1 and len({each.outcome for each in agreeing}) == 1:
            evidence = PatternEvidence(agreeing[0].outcome, sum(each.contests for each in agreeing))
            found.setdefault(eye.normal(concept), evidence)
    return found


def _for_either(concept: Pattern) -> Proposal:
    return concept, [concept.played_by(role) for role in ROLES]
