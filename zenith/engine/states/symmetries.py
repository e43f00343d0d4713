"""Candidate symmetries: permutations of the board's cells, and exchanges of names."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, permutations, product

import numpy as np

from zenith.arrays import Integers
from zenith.engine.relations.board import Board, families
from zenith.engine.states.layout import Layout
from zenith.logic.terms import Term, arguments, indicator, struct

Exchange = Mapping[Term, Term]
"""Names that change places, such as `x` and `o`."""

_MOST_DIMENSIONS = 3
_MOST_NAMES = 8


def board_permutations(board: Board) -> list[Integers]:
    """The reflections and rotations of the board, as permutations of its lanes.

    Cells that take one argument are tried as a box of every shape. The identity comes first.
    """
    lanes, sizes = np.arange(board.size), tuple(map(len, board.axes))
    found = {lanes.tobytes(): lanes}
    for shape in _shapes(board.size, _MOST_DIMENSIONS) if len(sizes) == 1 else [sizes[::-1]]:
        for image in _turned(lanes.reshape(shape)):
            found.setdefault(image.tobytes(), image)
    return list(found.values())


def exchanges(layout: Layout, players: Exchange) -> Iterator[Exchange]:
    """Ways to extend a swap of two players to other names that stand in the same places."""
    grouped = families(layout.theory.fluents)
    alike = [
        list(dict.fromkeys(column))
        for tuples, shape in zip(grouped.values(), layout.packing.shapes, strict=True)
        for column, kind in zip(zip(*tuples, strict=True), shape.kinds, strict=True)
        if kind < 0
    ]
    pairs = [p for names in alike if len(names) <= _MOST_NAMES for p in combinations(names, 2)]
    namesakes = combinations(grouped, 2)
    pairs += [(a[0], b[0]) for a, b in namesakes if set(grouped[a]) == set(grouped[b])]
    return _matchings(list(dict.fromkeys(pairs)), players)


def renamed(layout: Layout, permutation: Integers, exchange: Exchange) -> list[int] | None:
    """The position of each fluent's image among the fluents, unless some image is no fluent."""
    fluents, lanes = layout.theory.fluents, permutation.tolist()
    numbers = {fluent: number for number, fluent in enumerate(fluents)}
    images = []
    for fluent in fluents:
        name, kinds = indicator(fluent)[0], layout.shape(fluent).kinds
        moved = _moved(layout.board, arguments(fluent), kinds, lanes)
        own = (moved.get(i, exchange.get(v, v)) for i, v in enumerate(arguments(fluent)))
        images.append(numbers.get(struct(str(exchange.get(name, name)), *own), -1))
        if images[-1] < 0:
            return None
    return images if len(set(images)) == len(images) else None


def _moved(
    board: Board, values: Sequence[Term], kinds: Sequence[int], lanes: list[int]
) -> dict[int, Term]:
    """Each coordinate's new value, by position. The nth on each axis make the nth cell."""
    places = {i: (axis, kinds[:i].count(axis)) for i, axis in enumerate(kinds) if axis >= 0}
    cells: Counter[int] = Counter()
    for i, (axis, cell) in places.items():
        cells[cell] += board.coordinates[axis][values[i]] * board.strides[axis]
    return {i: board.cell(lanes[cells[cell]])[axis] for i, (axis, cell) in places.items()}


def _shapes(size: int, dimensions: int) -> Iterator[tuple[int, ...]]:
    yield (size,)
    for side in range(2, size if dimensions > 1 else 0):
        if size % side == 0:
            yield from ((side, *rest) for rest in _shapes(size // side, dimensions - 1))


def _turned(box: Integers) -> Iterator[Integers]:
    for order in permutations(range(box.ndim)):
        if (turned := box.transpose(order)).shape == box.shape:
            for flips in product((False, True), repeat=box.ndim):
                yield np.flip(turned, tuple(np.flatnonzero(flips))).ravel()


def _matchings(pairs: list[tuple[Term, Term]], chosen: Exchange) -> Iterator[Exchange]:
    yield chosen
    for position, (a, b) in enumerate(pairs):
        if a not in chosen and b not in chosen:
            yield from _matchings(pairs[position + 1 :], {**chosen, a: b, b: a})
