"""Spatial patterns that templates pick out of a board, and their generalisation (Figure 4)."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from zenith.errors import InputError
from zenith.methods.hoyle.board import ROLES, Cells, HoyleBoard, Role, State, members, other
from zenith.methods.hoyle.contest import Outcome
from zenith.methods.hoyle.geometry import templates

PIECES = ("X", "O")
"""The pieces of the first role and of the second, whatever the theory calls them."""
BLANK, DONT_CARE = "-", "."
MOVER, NON_MOVER = "*", "~"
"""Variables, for the piece of whichever role moves and for the other's."""
_SYMBOLS = {*PIECES, BLANK, DONT_CARE, MOVER, NON_MOVER}
_CACHED_PATTERNS = 2**17


class SpatialPattern(NamedTuple):
    """Part of a board, just after a move."""

    mover: str
    """The piece of the role that moved, or `MOVER` for either."""
    cells: str
    """A symbol for each cell of the board."""

    @classmethod
    def read(cls, text: str, board: HoyleBoard) -> "SpatialPattern":
        mover, _, cells = text.partition(" ")
        if mover not in (*PIECES, MOVER) or len(cells) != board.size or set(cells) - _SYMBOLS:
            raise InputError(f"{text} is not a pattern of the board")
        return cls(mover, cells)

    def __str__(self) -> str:
        return f"{self.mover} {self.cells}"

    @property
    def places(self) -> list[int]:
        return [cell for cell, symbol in enumerate(self.cells) if symbol != DONT_CARE]

    def having(self, cell: int, symbol: str) -> "SpatialPattern":
        return SpatialPattern(self.mover, self.cells[:cell] + symbol + self.cells[cell + 1 :])

    def renamed(self, old: str, new: str) -> "SpatialPattern":
        table = str.maketrans(old, new)
        return SpatialPattern(self.mover.translate(table), self.cells.translate(table))

    def played_by(self, role: Role) -> "SpatialPattern":
        """The pattern with `MOVER` and `NON_MOVER` replaced by pieces, for a role that moves."""
        return self.renamed(MOVER + NON_MOVER, PIECES[role] + PIECES[other(role)])


class PatternInstance(NamedTuple):
    """One way for a state to show a pattern."""

    mask: State
    pieces: State

    def is_in(self, state: State) -> bool:
        return state & self.mask == self.pieces

    def subsumes(self, specific: "PatternInstance") -> bool:
        return not self.mask & ~specific.mask and self.is_in(specific.pieces)


class PatternMatcher:
    """Finds patterns on a board, each in a normal form that its symmetric images share."""

    def __init__(self, board: HoyleBoard) -> None:
        self._board, fitted = board, templates(board)
        self._through = [[t for t in fitted if t >> cell & 1] for cell in range(board.size)]
        self._seen = lru_cache(_CACHED_PATTERNS)(self._pattern)
        self.normal = lru_cache(_CACHED_PATTERNS)(self._normal)
        self.instances = lru_cache(_CACHED_PATTERNS)(self._instances)

    def created(self, before: State, after: State, mover: Role) -> list[SpatialPattern]:
        """A pattern for each template in which a move changed something."""
        board = self._board
        touched = {t for cell in members(board.changed(before, after)) for t in self._through[cell]}
        return [self._seen(mover, t, after & board.contents(t)) for t in sorted(touched)]

    def _pattern(self, mover: Role, template: Cells, pieces: State) -> SpatialPattern:
        cells = [DONT_CARE] * self._board.size
        for cell in members(template):
            cells[cell] = BLANK
        for role, cell in (divmod(bit, len(cells)) for bit in members(pieces)):
            cells[cell] = PIECES[role]
        return self.normal(SpatialPattern(PIECES[mover], "".join(cells)))

    def _normal(self, pattern: SpatialPattern) -> SpatialPattern:
        return SpatialPattern(pattern.mover, max(self._images(pattern)))

    def _images(self, pattern: SpatialPattern) -> set[str]:
        images, places = set(), pattern.places
        for symmetry in self._board.symmetries:
            cells = [DONT_CARE] * self._board.size
            for cell in places:
                cells[symmetry[cell]] = pattern.cells[cell]
            images.add("".join(cells))
        return images

    def _instances(self, pattern: SpatialPattern, mover: Role) -> list[PatternInstance]:
        """A pattern's symmetric images as bit masks, or none if the pattern is the other role's."""
        if (bound := pattern.played_by(mover)).mover != PIECES[mover]:
            return []
        return [self._instance(cells) for cells in sorted(self._images(bound))]

    def _instance(self, cells: str) -> PatternInstance:
        def holding(*symbols: str) -> Cells:
            return sum(1 << cell for cell, symbol in enumerate(cells) if symbol in symbols)

        pieces = sum(self._board.placed(holding(each), role) for role, each in enumerate(PIECES))
        return PatternInstance(self._board.contents(holding(BLANK, *PIECES)), pieces)


X, O = PIECES  # noqa: E741 - the paper's names
_FEWEST_PLACES = 2


class PatternEvidence(NamedTuple):
    outcome: Outcome
    contests: int


EvidenceTable = dict[SpatialPattern, PatternEvidence]
Proposal = tuple[SpatialPattern, list[SpatialPattern]]
"""A concept, and the patterns from one template that it would stand for."""
Generalisation = Callable[[SpatialPattern], Iterator[Proposal]]


def drop_position(pattern: SpatialPattern) -> Iterator[Proposal]:
    """Generalise patterns that differ in a single cell, by making that cell a don't-care."""
    pieces = (MOVER, NON_MOVER) if pattern.mover == MOVER else PIECES
    for cell in pattern.places if len(pattern.places) > _FEWEST_PLACES else ():
        cases = [pattern.having(cell, symbol) for symbol in (*pieces, BLANK)]
        yield pattern.having(cell, DONT_CARE), cases


def variabilise_pieces(pattern: SpatialPattern) -> Iterator[Proposal]:
    """A pattern for X, and its opposite for O, are one pattern for the mover."""
    if pattern.mover == X:
        yield _for_either(pattern.renamed(X + O, MOVER + NON_MOVER))


def variabilise_position(pattern: SpatialPattern) -> Iterator[Proposal]:
    """Patterns for X and for O that differ only where each has its own piece are one."""
    for cell in pattern.places:
        if pattern.mover == pattern.cells[cell] == X:
            yield _for_either(SpatialPattern(MOVER, pattern.having(cell, MOVER).cells))


GENERALISATIONS: list[Generalisation] = [drop_position, variabilise_pieces, variabilise_position]


def concepts(matcher: PatternMatcher, cached: EvidenceTable) -> EvidenceTable:
    """The concepts that one or two rounds of generalisation make of the cached patterns."""
    first = _sweep(matcher, cached)
    return _sweep(matcher, first) | first


def subsumes(matcher: PatternMatcher, general: SpatialPattern, specific: SpatialPattern) -> bool:
    """Whether a board that shows the specific pattern must show the general one."""
    return all(
        any(wider.subsumes(instance) for wider in matcher.instances(general, role))
        for role in ROLES
        for instance in matcher.instances(specific, role)[:1]  # The others are its images.
    )


def _sweep(matcher: PatternMatcher, known: EvidenceTable) -> EvidenceTable:
    """One round of generalisation. A concept needs two known cases, and no conflicting outcome."""
    found: EvidenceTable = {}
    proposals = (each for pattern in known for rule in GENERALISATIONS for each in rule(pattern))
    for concept, cases in proposals:
        agreeing = [known[case] for case in set(map(matcher.normal, cases)) if case in known]
        if len(agreeing) > 1 and len({each.outcome for each in agreeing}) == 1:
            evidence = PatternEvidence(agreeing[0].outcome, sum(each.contests for each in agreeing))
            found.setdefault(matcher.normal(concept), evidence)
    return found


def _for_either(concept: SpatialPattern) -> Proposal:
    return concept, [concept.played_by(role) for role in ROLES]
