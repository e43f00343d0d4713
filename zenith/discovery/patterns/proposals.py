"""Pattern proposals: the new tables that a cycle screens beside those that it has."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest

import numpy as np

from zenith.arrays import Integers
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.function import group_of, images_of, lanes_by_text
from zenith.discovery.patterns import groups
from zenith.discovery.patterns.groups import Cells, find_links
from zenith.discovery.records import PatternTable
from zenith.engine.configurations import MOST_CONFIGURATIONS, Group
from zenith.engine.states.layout import Layout
from zenith.logic.terms import arguments, indicator, split_list

QUOTA = 30
"""How many new tables a cycle screens."""
_MOST_CELLS = 10
_Proposals = list[tuple[Group, str]]
"""Groups, each with its origin."""


class PatternProposer:
    """Draws groups at random, from each of their sources in turn."""

    def __init__(
        self, layout: Layout, checkpoint: Checkpoint, symmetries: Sequence[Integers]
    ) -> None:
        self._layout, self._symmetries = layout, symmetries
        self._grid, self._kinds = _grid(layout, checkpoint), len(checkpoint.function.contents)
        sizes = range(_MOST_CELLS + 1)
        self._most = max(n for n in sizes if (self._kinds + 1) ** n <= MOST_CONFIGURATIONS)
        self._fixed = list(self._given()) if checkpoint.function.contents else []

    def propose(self, checkpoint: Checkpoint, rng: np.random.Generator) -> list[PatternTable]:
        if not checkpoint.function.contents:
            return []
        sources = [*self._fixed, self._around(checkpoint), self._extended(checkpoint)]
        shuffled = ([each[i] for i in rng.permutation(len(each))] for each in sources)
        origins: dict[Group, str] = {}
        for group, origin in filter(None, chain(*zip_longest(*shuffled))):
            origins.setdefault(group, origin)
        board, done = self._layout.board, len(checkpoint.cycles)
        known = {group_of(board, table) for table in checkpoint.function.tables}
        new = islice((group for group in origins if group not in known), QUOTA)
        return [
            PatternTable(f"t{number}", images_of(board, g), self._cost(g), origins[g], done + 1)
            for number, g in enumerate(new, QUOTA * done + 1)
        ]

    def _given(self) -> Iterator[_Proposals]:
        """The groups that the rules link, and those that the layout suggests."""
        yield [
            proposal
            for link in find_links(self._layout)
            for proposal in self._named(
                groups.linked(link, self._most), "linked by {}/{}".format(*indicator(link.goal))
            )
        ]
        yield self._named(groups.lines(self._grid, self._most), "a line of the board")
        rectangles = self._named(groups.rectangles(self._grid, self._most), "a rectangle")
        # They far outnumber the others, so they get two turns.
        yield from (rectangles[::2], rectangles[1::2])

    def _around(self, checkpoint: Checkpoint) -> _Proposals:
        found, board = [], self._layout.board
        for record in checkpoint.features if len(board.axes) == 1 else ():
            if record.transformation == "variable-specialize" and record.name in checkpoint.pool:
                goals = self._layout.theory.feature(record.formula).goals
                lists = (arguments(goal)[1] for goal in goals if indicator(goal) == ("member", 2))
                values = (value for each in lists for value in split_list(each)[0])
                lanes = (board.lane((value,)) for value in values if value in board.coordinates[0])
                balls = groups.around(self._grid, lanes, self._most)
                found += self._named(balls, f"around the cells of {record.name}")
        return found

    def _extended(self, checkpoint: Checkpoint) -> _Proposals:
        found = []
        for table in checkpoint.function.tables:
            group = group_of(self._layout.board, table)
            larger = groups.extended(self._grid, group, self._symmetries, self._most)
            found += self._named(larger, f"{table.name}, extended")
        return found

    def _named(self, found: Iterable[Cells], origin: str) -> _Proposals:
        return [(group, origin) for group in groups.distinct(found, self._symmetries)]

    def _cost(self, group: Group) -> int:
        return sum(group.footprint(self._kinds).values())


def _grid(layout: Layout, checkpoint: Checkpoint) -> Integers:
    """The lanes as the board is drawn, and -1 where a row is short."""
    lanes = lanes_by_text(layout.board)
    grid = np.full((len(checkpoint.board), max(map(len, checkpoint.board), default=0)), -1)
    for row, cells in zip(grid, checkpoint.board, strict=True):
        row[: len(cells)] = [lanes[tuple(cell)] for cell in cells]
    return grid
