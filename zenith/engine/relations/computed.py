"""Rows whose keys hold computed numbers.

Two such rows may stand for the same tuple in some states, which matters only when they are counted.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from zenith.engine.ir.circuit import ONES, ZERO, Circuit, Node
from zenith.engine.ir.exclusion import Exclusion
from zenith.engine.ir.words import Word, WordBuilder
from zenith.engine.relations import numbers
from zenith.engine.relations.board import PLAIN
from zenith.engine.relations.broadcast import BoardWordBuilder
from zenith.engine.relations.numbers import Number
from zenith.engine.relations.relation import COMPUTED, Entry, Key, Relation
from zenith.logic.terms import Var, fresh

_MOST_CASES = 64
"""Merging and deduplicating compare every pair of the rows that differ only in their numbers."""

_Row = tuple[Key, Word]


def entry_of(number: Number) -> Entry:
    return number.low if number.low == number.high else number


def equality(circuit: Circuit, a: Entry, b: Entry) -> Node:
    """The truth value of two entries being the same term. Neither may be an offset."""
    if a == b:
        return ONES
    if not (isinstance(a, int | Number) and isinstance(b, int | Number)):
        return ZERO
    # The constant goes second, where the test of exclusion looks for it.
    pair = (b, a) if isinstance(a, int) else (a, b)
    return numbers.compare(circuit, "=:=", *(_number(circuit, each) for each in pair))


def tagged(relation: Relation, columns: Sequence[Var]) -> tuple[Relation, list[Var]]:
    """The relation, and the columns with a serial number in place of those that are computed.

    A result for each binding of the columns can then be joined back without comparing numbers.
    """
    places = [relation.columns.index(c) for c in columns if relation.kind(c) == COMPUTED]
    if not places:
        return relation, list(columns)
    serials: dict[Key, int] = {}
    rows = {
        (*key, serials.setdefault(tuple(key[i] for i in places), len(serials))): word
        for key, word in relation.rows.items()
    }
    tag, others = fresh("Case"), [c for c in columns if relation.kind(c) != COMPUTED]
    return Relation((*relation.columns, tag), (*relation.kinds, PLAIN), rows), [*others, tag]


def merged(words: BoardWordBuilder, exclusion: Exclusion | None, relation: Relation) -> Relation:
    """The relation with rows that never hold together made one, whose numbers are multiplexed.

    With no test of `exclusion`, the caller knows that rows which differ only in numbers never do.
    """
    places = _places(relation)
    by_lanes: dict[tuple[Key, int], list[_Row]] = defaultdict(list)
    rows: dict[Key, list[Word]] = defaultdict(list)
    for key, word in relation.rows.items():
        by_lanes[_outline(key, places), word.mask].append((key, word))
    for alike in by_lanes.values():
        for cases in _exclusive_sets(exclusion, alike) if exclusion else [alike]:
            rows[_multiplexed(words, cases)] += [word for _, word in cases]
    return relation.holding((key, words.either(parts)) for key, parts in rows.items())


def deduplicated(words: WordBuilder, relation: Relation) -> Relation | None:
    """The relation with no tuple in two rows at once, or None if too many rows might share one."""
    places, circuit = _places(relation), words.circuit
    earlier: dict[Key, list[_Row]] = defaultdict(list)
    rows = []
    for key, word in relation.rows.items():
        alike, own = earlier[_outline(key, places)], word
        if len(alike) > _MOST_CASES // 4:
            return None
        for other, repeated in alike:
            for i in places:
                same = equality(circuit, key[i], other[i])
                repeated = words.both(repeated, Word(same, 0, repeated.mask * (same != ZERO)))
            own = words.without(own, repeated)
        alike.append((key, word))
        rows.append((key, own))
    return relation.holding(rows)


def _places(relation: Relation) -> list[int]:
    return [i for i, kind in enumerate(relation.kinds) if kind == COMPUTED]


def _outline(key: Key, places: Sequence[int]) -> Key:
    """The key with each integer in a computed column replaced by zero."""
    return tuple(
        [0 if i in places and isinstance(e, int | Number) else e for i, e in enumerate(key)]
    )


def _exclusive_sets(exclusion: Exclusion, rows: list[_Row]) -> Iterator[list[_Row]]:
    """A greedy partition of the rows into sets of which at most one member holds."""
    for start in range(0, len(rows), _MOST_CASES):
        sets: list[list[_Row]] = []
        for key, word in rows[start : start + _MOST_CASES]:
            fitting = (
                cases
                for cases in sets
                if all(exclusion.are_exclusive(word.node, other.node) for _, other in cases)
            )
            if (cases := next(fitting, None)) is None:
                sets.append(cases := [])
            cases.append((key, word))
        yield from sets


def _multiplexed(words: BoardWordBuilder, cases: list[_Row]) -> Key:
    if len(cases) == 1:
        return cases[0][0]
    circuit, tests = words.circuit, [words.any(word).node for _, word in cases]
    return tuple(
        entries[0]
        if len(set(entries)) == 1
        else numbers.selected(
            circuit, zip(tests, (_number(circuit, e) for e in entries), strict=True)
        )
        for entries in zip(*(key for key, _ in cases), strict=True)
    )


def _number(circuit: Circuit, entry: Entry) -> Number:
    assert isinstance(entry, int | Number)
    return entry if isinstance(entry, Number) else numbers.constant(circuit, entry)
