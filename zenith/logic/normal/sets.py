"""The library's predicates on sets and pairs, defined by `member/2` so that they can fuse."""

from collections.abc import Callable

from zenith.logic.formulas import conjoin, disjoin, negate
from zenith.logic.normal.comprehensions import Comprehension
from zenith.logic.terms import Indicator, Term, fresh, struct


def _member(item: Term, items: Term) -> Term:
    return struct("member", item, items)


def _where(items: Term, test: Callable[[Term], Term], result: Term) -> Term:
    item = fresh("Item")
    return Comprehension(item, conjoin([_member(item, items), test(item)])).into(result)


def _append(front: Term, back: Term, result: Term) -> Term:
    item = fresh("Item")
    return Comprehension(item, disjoin([_member(item, front), _member(item, back)])).into(result)


def _subtract(items: Term, removed: Term, result: Term) -> Term:
    return _where(items, lambda item: negate(_member(item, removed)), result)


def _intersection(items: Term, others: Term, result: Term) -> Term:
    return _where(items, lambda item: negate(negate(_member(item, others))), result)


def _union(items: Term, others: Term, result: Term) -> Term:
    own = fresh("Own")
    return conjoin([_subtract(items, others, own), _append(own, others, result)])


def _delete(items: Term, removed: Term, result: Term) -> Term:
    return _where(items, lambda item: struct("\\=", item, removed), result)


def _subset(items: Term, others: Term) -> Term:
    item = fresh("Item")
    return negate(conjoin([_member(item, items), negate(_member(item, others))]))


def _side(position: int) -> Callable[[Term, Term], Term]:
    def sides(pairs: Term, result: Term) -> Term:
        pair = fresh("Key"), fresh("Value")
        return Comprehension(pair[position], _member(struct("-", *pair), pairs)).into(result)

    return sides


DEFINITIONS: dict[Indicator, tuple[int, Callable[..., Term]]] = {
    ("append", 3): (2, _append),
    ("subtract", 3): (2, _subtract),
    ("intersection", 3): (2, _intersection),
    ("union", 3): (2, _union),
    ("delete", 3): (2, _delete),
    ("subset", 2): (2, _subset),
    ("pairs_keys", 2): (1, _side(0)),
    ("pairs_values", 2): (1, _side(1)),
}
"""For each predicate, how many of its first arguments must be ground, and its definition."""
