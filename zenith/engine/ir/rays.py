"""Kogge-Stone fills: finding rays in a sum of products, and computing them by doubling.

A product is an intersection of shifted nodes, and a sum is a union of products. A ray is a run of
products in which each is the last moved one step through a medium, such as the opponent's discs.
Doubling fills a ray of n steps in O(log n) operations.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from operator import or_
from typing import NamedTuple

from zenith.engine.ir.circuit import Node, shifted
from zenith.engine.ir.words import Word, WordBuilder, always

Factor = tuple[Node, int]
"""A node, and how far up it is shifted."""
Product = frozenset[Factor]
Sum = dict[Product, int]
"""Each product, with the lanes in which it counts."""
_SHORTEST = 3


def translated(product: Product, distance: int) -> Product:
    return frozenset([(node, shift + distance) for node, shift in product]) if distance else product


def moved(products: Sum, distance: int, lanes: int) -> Sum:
    """A sum, shifted and then masked."""
    masks = ((product, shifted(mask, distance) & lanes) for product, mask in products.items())
    return {translated(product, distance): mask for product, mask in masks if mask}


def conjoined(left: Sum, right: Sum) -> Sum:
    products: Sum = defaultdict(int)
    for a, a_mask in left.items():
        for b, b_mask in right.items():
            if a_mask & b_mask:
                products[a | b] |= a_mask & b_mask
    return dict(products)


class _Ray(NamedTuple):
    products: list[Product]
    """The ray's products, the shortest first."""
    step: int
    medium: Product
    lanes: int
    """The lanes in which the medium counts."""


def by_doubling(words: WordBuilder, products: Sum) -> Word | None:
    """The sum, with its rays filled by doubling, or None if it has none."""
    if len(products) < _SHORTEST or not any(map(_repeats, products)):
        return None
    common = frozenset.intersection(*products)
    # A factor that every product has may be the medium's, or may stand outside the whole sum.
    for outside in dict.fromkeys((frozenset(), common)):
        rest = {product - outside: mask for product, mask in products.items()}
        builder = _Builder(words)
        union = words.either(map(builder.line, _lines(rest)))
        if builder.rays:
            return words.both(union, _product(words, outside, union.mask))
    return None


def _repeats(product: Product) -> bool:
    return len({node for node, _ in product}) < len(product)


class _Builder:
    def __init__(self, words: WordBuilder) -> None:
        self._words = words
        self.rays = 0

    def line(self, products: Sum) -> Word:
        """A line's sum. A cell between two ends needs a ray for each end, not each pair."""
        before, after = (_halves(products, side) for side in (-1, 1))
        if min(len(before), len(after)) > 1 and conjoined(before, after) == products:
            return self._words.both(self._sum(before), self._sum(after))
        return self._sum(products)

    def _sum(self, products: Sum) -> Word:
        left, terms = dict(products), []
        for product in sorted(products, key=len, reverse=True):
            if product not in left:
                continue
            if ray := next(_rays_to(product, left), None):
                terms.append(_filled(self._words, ray, left[ray.products[0]]))
                self.rays += 1
            else:
                terms.append(_product(self._words, product, left[product]))
            for done in ray.products if ray else [product]:
                del left[done]
        return self._words.either(terms)


def _lines(products: Sum) -> list[Sum]:
    """The products in groups, such that two products with a common half share a group."""
    groups: list[tuple[set[tuple[int, Product]], Sum]] = []
    for product, mask in products.items():
        halves, members = {(side, _half(product, side)) for side in (-1, 1)}, {product: mask}
        for group in [group for group in groups if not group[0].isdisjoint(halves)]:
            groups.remove(group)
            halves, members = group[0] | halves, group[1] | members
        groups.append((halves, members))
    return [members for _, members in groups]


def _half(product: Product, side: int) -> Product:
    """The factors that lie at the cell itself, or on one side of it."""
    return frozenset([(node, shift) for node, shift in product if shift * side >= 0])


def _halves(products: Sum, side: int) -> Sum:
    halves: Sum = defaultdict(int)
    for product, mask in products.items():
        halves[_half(product, side)] |= mask
    return halves


def _rays_to(last: Product, products: Sum) -> Iterator[_Ray]:
    """The rays that end in a product, whose repeated factors reveal the step."""
    shifts = defaultdict(list)
    for node, shift in sorted(last):
        shifts[node].append(shift)
    for gap in dict.fromkeys(own[1] - own[0] for own in shifts.values() if len(own) > 1):
        for step in (gap, -gap):
            further = translated(last, step)
            medium = frozenset([(n, s) for n, s in last - further if (n, s + step) in last])
            run = [last]
            while medium <= run[-1] and (before := translated(run[-1] - medium, -step)) in products:
                run.append(before)
            if len(run) >= _SHORTEST:
                yield from _masked(_Ray(run[::-1], step, medium, 0), products)


def _masked(ray: _Ray, products: Sum) -> Iterator[_Ray]:
    """The ray, if one mask on its medium accounts for the masks of all its products."""
    masks = [products[product] for product in ray.products]
    # With the first's lanes too, opposite directions mask their medium alike, and share it.
    for lanes in (reduce(or_, masks), reduce(or_, masks[1:])):
        if all(lanes & shifted(a, ray.step) == b for a, b in pairwise(masks)):
            yield ray._replace(lanes=lanes)


def _filled(words: WordBuilder, ray: _Ray, first_lanes: int) -> Word:
    medium = words.exact(_product(words, ray.medium, ray.lanes))
    first = ray.products[0]
    if ray.medium <= first and not first_lanes & ~ray.lanes:
        union = words.both(medium, _product(words, first - ray.medium, first_lanes))
    else:
        union = _product(words, first, first_lanes)
    media, covered = {1: medium}, 1
    while left := len(ray.products) - covered:
        leap = 1 << min(covered, left).bit_length() - 1
        if leap not in media:
            half = media[leap // 2]
            media[leap] = words.both(half, words.translated(half, leap // 2 * ray.step))
        beyond = words.both(media[leap], words.translated(union, leap * ray.step))
        union = words.either_at([union, beyond], union.shift)
        covered += leap
    return union


def _product(words: WordBuilder, product: Product, lanes: int) -> Word:
    factors = (words.at(node, shift, lanes) for node, shift in sorted(product))
    return reduce(words.both, factors, always(lanes))
