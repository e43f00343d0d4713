"""Relational algebra on packed relations. Each operation emits the gates that compute it."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from zenith import limits
from zenith.engine.ir.words import EMPTY, Word
from zenith.engine.relations import numbers
from zenith.engine.relations.board import PLAIN, Board
from zenith.engine.relations.broadcast import BoardWordBuilder
from zenith.engine.relations.effort import Effort
from zenith.engine.relations.numbers import Number
from zenith.engine.relations.relation import (
    COMPUTED,
    Entry,
    Key,
    Offset,
    Relation,
    axes_of,
    rebased,
    tuples_of,
)
from zenith.errors import TooLargeError
from zenith.logic.terms import Term, Var

_Change = tuple[Key, Key, Word]
"""A rewritten row: its key before and after, and its word."""


class Algebra:
    """Join, projection, union and difference, with a limit on rows that stops an explosion."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.words = BoardWordBuilder(board)
        self.circuit = self.words.circuit
        self.allowance = limits.COMPILE_WORK
        self.effort = Effort()

    def begin(self, allowance: int = limits.COMPILE_WORK) -> None:
        """Start on a new formula, with a fresh allowance and no effort carried over."""
        self.allowance, self.effort, self.words.origins = allowance, Effort(), {}

    def spend(self, work: int) -> None:
        self.draw(work)
        self.effort.add_rows(work)

    def draw(self, work: int) -> None:
        """Take from the allowance alone, for work whose effort is already counted."""
        self.allowance -= work
        if self.allowance < 0:
            raise TooLargeError("it relates too many cells or values at once")

    def join(self, a: Relation, b: Relation) -> Relation:
        shared = [column for column in b.columns if column in a.columns]
        a, b = self.harmonised([a, b], shared)
        in_a, in_b = ([side.columns.index(column) for column in shared] for side in (a, b))
        new = [i for i in range(len(b.columns)) if i not in in_b]
        partners = defaultdict(list)
        for key, word in b.rows.items():
            common, bases = rebased([key[i] for i in in_b])
            partners[common].append((tuple([key[i] for i in new]), bases, word))
        pairs = []
        for key, word in a.rows.items():
            common, bases = rebased([key[i] for i in in_a])
            for rest, other_bases, other in partners.get(common, ()):
                fixed = {axis: base - other_bases[axis] for axis, base in bases.items()}
                loose = self._loose(key, rest, fixed)
                self.spend(math.prod(map(len, loose.values())))
                pairs.append((key, word, rest, other, fixed, loose))
        rows = {}
        for key, word, rest, other, fixed, loose in pairs:
            for distances in itertools.product(*loose.values()):
                steps = fixed | dict(zip(loose, distances, strict=True)) if loose else fixed
                joined = self.words.both(word, self._pulled(other, steps))
                if joined.mask:
                    rows[key + _displaced(rest, steps)] = joined
        columns = a.columns + tuple(b.columns[i] for i in new)
        return Relation(columns, a.kinds + tuple(b.kinds[i] for i in new), rows)

    def project(self, relation: Relation, columns: Sequence[Var]) -> Relation:
        if tuple(columns) == relation.columns:
            return relation
        kept = [relation.columns.index(column) for column in columns]
        changes = ((key, tuple([key[i] for i in kept]), w) for key, w in relation.rows.items())
        return self._gathered(columns, [relation.kinds[i] for i in kept], changes)

    def union(self, relations: Sequence[Relation]) -> Relation:
        """The union of one or more relations of the same columns."""
        relations = [relation for relation in relations if relation.rows] or relations[:1]
        if len(relations) == 1:
            return relations[0]
        relations = self.harmonised(relations, relations[0].columns)
        changes = ((key, key, word) for each in relations for key, word in each.rows.items())
        return self._gathered(relations[0].columns, relations[0].kinds, changes)

    def subtract(self, a: Relation, b: Relation) -> Relation:
        """The tuples of `a` that agree with none of `b`, whose columns are among its own."""
        if not b.rows:
            return a
        a, b = self.harmonised([a, b], b.columns)
        matched = self.join(a.possible(), b).rows
        return a.holding(
            (k, self.words.without(w, matched.get(k, EMPTY))) for k, w in a.rows.items()
        )

    def tuples(self, relation: Relation) -> list[tuple[Term, ...]]:
        """Every tuple that might hold."""
        self.spend(sum(word.mask.bit_count() for word in relation.rows.values()) // 8)
        rows = relation.rows.items()
        return [values for key, word in rows for _, values in tuples_of(self.board, key, word.mask)]

    def size(self, key: Key, word: Word) -> Number:
        """How many tuples of one row hold."""
        return numbers.popcount(self.words, word.masked(self.board.representatives(axes_of(key))))

    def harmonised(self, relations: Sequence[Relation], columns: Sequence[Var]) -> list[Relation]:
        """The relations with one kind for each of the columns, so that keys can be compared."""
        relations = list(relations)
        for column in columns:
            kinds = (relation.kind(column) for relation in relations)
            kind = next((kind for kind in kinds if kind >= 0), PLAIN)
            relations = [self.retyped(relation, column, kind) for relation in relations]
        return relations

    def concrete(self, relation: Relation, columns: Iterable[Var]) -> Relation:
        """The relation with each computed number in the columns replaced by its possible values."""
        for column in columns:
            if relation.kind(column) == COMPUTED:
                relation = self.retyped(relation, column, PLAIN)
        return relation

    def retyped(self, relation: Relation, column: Var, kind: int) -> Relation:
        """The same relation with one column converted to another kind."""
        at = relation.columns.index(column)
        if relation.kinds[at] == kind:
            return relation
        if PLAIN not in (kind, relation.kinds[at]):
            relation = self.retyped(relation, column, PLAIN)
        changes = (
            (key, (*key[:at], entry, *key[at + 1 :]), part)
            for key, word in relation.rows.items()
            for entry, part in (
                self._unpacked(key[at], word)
                if kind == PLAIN
                else self._packed(key, at, kind, word)
            )
        )
        kinds = (*relation.kinds[:at], kind, *relation.kinds[at + 1 :])
        return self._gathered(relation.columns, kinds, changes)

    def _unpacked(self, entry: Entry, word: Word) -> Iterator[tuple[Entry, Word]]:
        if isinstance(entry, Offset):
            for coordinate, lanes in enumerate(self.board.at[entry.axis]):
                if word.mask & lanes:
                    yield self.board.axes[entry.axis][coordinate + entry.steps], word.masked(lanes)
        elif isinstance(entry, Number):
            for value in range(entry.low, entry.high + 1):
                constant = numbers.constant(self.circuit, value)
                equal = numbers.compare(self.circuit, "=:=", entry, constant)
                yield value, self.words.both(word, self.words.truth(equal))
        else:
            yield entry, word

    def _packed(self, key: Key, at: int, axis: int, word: Word) -> Iterator[tuple[Entry, Word]]:
        value = key[at]
        assert not isinstance(value, Offset | Number), "only a plain column is packed"
        target = self.board.coordinates[axis].get(value)
        if target is None:
            yield value, word
        elif axis not in axes_of(key):
            yield Offset(axis, 0), word.masked(self.board.at[axis][target])
        else:
            for coordinate, lanes in enumerate(self.board.at[axis]):
                if word.mask & lanes:
                    yield Offset(axis, target - coordinate), word.masked(lanes)

    def _gathered(
        self, columns: Sequence[Var], kinds: Sequence[int], changes: Iterable[_Change]
    ) -> Relation:
        """A relation from rewritten rows, with the two rules of packing restored."""
        groups: dict[Key, dict[frozenset[int], list[Word]]] = defaultdict(lambda: defaultdict(list))
        for before, after, word in changes:
            self.spend(1)
            key, bases = rebased(after)
            anchored = self._pulled(word, {axis: -base for axis, base in bases.items()})
            groups[key][frozenset(axes_of(before).difference(bases))].append(anchored)
        rows = ((key, self._merged(group)) for key, group in groups.items())
        return Relation(tuple(columns), tuple(kinds), {}).holding(rows)

    def _merged(self, by_lost_axes: dict[frozenset[int], list[Word]]) -> Word:
        parts = ((self.words.either(words), lost) for lost, words in by_lost_axes.items())
        return self.words.either(self.words.broadcast(w, lost) if lost else w for w, lost in parts)

    def _loose(self, key: Key, rest: Key, fixed: dict[int, int]) -> dict[int, range]:
        """The axes on which no shared column links two rows, with every distance between them."""
        if len(fixed) == len(self.board.axes):
            return {}
        axes = sorted(axes_of(key).intersection(axes_of(rest)).difference(fixed))
        return {
            axis: range(1 - len(self.board.axes[axis]), len(self.board.axes[axis])) for axis in axes
        }

    def _pulled(self, word: Word, steps: dict[int, int]) -> Word:
        """The word in which each lane has the bit that lay `steps` further on."""
        for axis, distance in steps.items():
            word = self.words.moved(word, axis, -distance)
        return word


def _displaced(key: Key, steps: dict[int, int]) -> Key:
    if not key or not any(steps.values()):
        return key
    return tuple(
        [
            Offset(e.axis, e.steps + steps.get(e.axis, 0)) if isinstance(e, Offset) else e
            for e in key
        ]
    )
