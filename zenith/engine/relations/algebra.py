"""Relational algebra on packed relations. Each operation emits the gates that compute it."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from zenith import limits
from zenith.engine.ir.circuit import Node
from zenith.engine.ir.exclusion import Exclusion
from zenith.engine.ir.words import EMPTY, Word
from zenith.engine.relations import computed, numbers, one_hot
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
    picker,
    rebased,
    tuples_of,
)
from zenith.errors import TooLargeError
from zenith.logic.terms import Term, Var, fresh

_Change = tuple[Key, Key, Word]
"""A rewritten row: its key before and after, and its word."""
_BROADCAST = 12
"""Broadcasting a row along an axis takes about as long as building this many rows."""


class TooManyRowsError(TooLargeError):
    """A relation is too large to build, though one with more of its variables bound may not be."""

    def __init__(self, message: str = "it relates too many cells or values at once") -> None:
        super().__init__(message)


class Algebra:
    """Join, projection, union and difference, with a limit on rows that stops an explosion."""

    def __init__(self, board: Board, budget: int | None = None) -> None:
        """A `budget` limits the effort of all formulas together, as `Effort` describes."""
        self.board = board
        self.words = BoardWordBuilder(board)
        self.circuit = self.words.circuit
        self.exclusion = Exclusion(self.circuit)
        self.one_hot: dict[tuple[Node, Node], Mapping[int, Word]] = {}
        """Each register's bits, by the nodes of its number and of its having a value."""
        self.allowance = limits.COMPILE_WORK
        self.effort = Effort(budget)

    def begin(self, allowance: int = limits.COMPILE_WORK) -> None:
        """Start on a new formula, with a fresh allowance and no effort carried over."""
        self.allowance, self.effort, self.words.origins = (
            allowance,
            self.effort.following(is_child=allowance <= limits.CHILD_WORK),
            {},
        )

    def spend(self, work: int) -> None:
        self.draw(work)
        self.effort.add_rows(work)

    def draw(self, work: int) -> None:
        """Take from the allowance alone, for work whose effort is already counted."""
        self.allowance -= work
        if self.allowance < 0:
            raise TooManyRowsError

    def require(self, work: int) -> None:
        """Refuse work that is sure to pass the allowance, before any of it is done."""
        if work > self.allowance:
            raise TooManyRowsError

    def join(self, a: Relation, b: Relation) -> Relation:
        shared = [column for column in b.columns if column in a.columns]
        for column in shared:
            if (kinds := {a.kind(column), b.kind(column)}) <= {
                COMPUTED,
                PLAIN,
            } and COMPUTED in kinds:
                return self._join_numbers(a, b, column)
            if PLAIN in kinds and len(kinds) > 1:
                a, b = (self._unpacked_if_sparse(side, column) for side in (a, b))
        a, b = self.harmonised([a, b], shared)
        return self._joined(a, b, shared)

    def _joined(self, a: Relation, b: Relation, shared: Sequence[Var]) -> Relation:
        """A hash join of two relations whose shared columns are of the same kinds."""
        in_a, in_b = (picker([side.columns.index(c) for c in shared]) for side in (a, b))
        new = [i for i, column in enumerate(b.columns) if column not in shared]
        partners, rest_of = defaultdict(list), picker(new)
        for key, word in b.rows.items():
            common, bases = rebased(in_b(key))
            partners[common].append((rest_of(key), bases, word))
        pairs = []
        for key, word in a.rows.items():
            common, bases = rebased(in_a(key))
            self.spend(len(found := partners.get(common, ())))
            for rest, other_bases, other in found:
                fixed = {axis: base - other_bases[axis] for axis, base in bases.items()}
                pairs.append((key, word, rest, other, self._alignments(key, rest, fixed)))
        rows = {}
        for key, word, rest, other, alignments in pairs:
            for steps in alignments:
                joined = self.words.both(word, self._pulled(other, steps))
                if joined.mask:
                    rows[key + _displaced(rest, steps)] = joined
        columns = a.columns + tuple(b.columns[i] for i in new)
        return Relation(columns, a.kinds + tuple(b.kinds[i] for i in new), rows)

    def project(self, relation: Relation, columns: Sequence[Var]) -> Relation:
        if tuple(columns) == relation.columns:
            return relation
        kept = [relation.columns.index(column) for column in columns]
        pick = picker(kept)
        changes = ((key, pick(key), word) for key, word in relation.rows.items())
        return self._gathered(columns, [relation.kinds[i] for i in kept], changes)

    def union(self, relations: Sequence[Relation]) -> Relation:
        """The union of one or more relations of the same columns."""
        relations = [relation for relation in relations if relation.rows] or relations[:1]
        if len(relations) == 1:
            return relations[0]
        for column in relations[0].columns:
            if any(each.kind(column) == COMPUTED for each in relations):
                relations = [self.retyped(each, column, COMPUTED) for each in relations]
        others = [c for c in relations[0].columns if relations[0].kind(c) != COMPUTED]
        relations = self.harmonised(relations, others)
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

    def countable(self, relation: Relation) -> Relation:
        """The relation with each tuple in one row at most, so that its rows' sizes add up."""
        if COMPUTED not in relation.kinds:
            return relation
        distinct = computed.deduplicated(self.words, relation)
        return distinct or self.concrete(relation, relation.columns)

    def retyped(self, relation: Relation, column: Var, kind: int) -> Relation:
        """The same relation with one column converted to another kind."""
        at = relation.columns.index(column)
        if relation.kinds[at] == kind:
            return relation
        kinds = (*relation.kinds[:at], kind, *relation.kinds[at + 1 :])
        if kind == COMPUTED:
            return self.retyped(relation, column, PLAIN)._replace(kinds=kinds)
        if min(kind, relation.kinds[at]) >= 0:
            relation = self.retyped(relation, column, PLAIN)
        if kind == PLAIN and relation.kinds[at] == COMPUTED:
            spans = (e.high - e.low for key in relation.rows if isinstance(e := key[at], Number))
            self.require(sum(spans))
        changes = (
            (key, (*key[:at], entry, *key[at + 1 :]), part)
            for key, word in relation.rows.items()
            for entry, part in (
                self._unpacked(key[at], word)
                if kind == PLAIN
                else self._packed(key, at, kind, word)
            )
        )
        return self._gathered(relation.columns, kinds, changes)

    def _unpacked_if_sparse(self, relation: Relation, column: Var) -> Relation:
        """Rows of numbers gain nothing from an axis if each has one coordinate on it."""
        if COMPUTED not in relation.kinds or (axis := relation.kind(column)) < 0:
            return relation
        lanes = self.board.representatives({axis})
        are_single = all((word.mask & lanes).bit_count() <= 1 for word in relation.rows.values())
        return self.retyped(relation, column, PLAIN) if are_single else relation

    def _join_numbers(self, a: Relation, b: Relation, column: Var) -> Relation:
        """A join on a computed column, which compares the numbers of each pair of rows."""
        twin = fresh(column.stem)
        pairs = self.join(a, b.renamed([twin if each == column else each for each in b.columns]))
        i, j = pairs.columns.index(column), pairs.columns.index(twin)
        changes = []
        for key, word in pairs.rows.items():
            equal = self.words.truth(computed.equality(self.circuit, key[i], key[j]))
            value = key[j] if isinstance(key[i], Number) else key[i]
            after = (*key[:i], value, *key[i + 1 : j], *key[j + 1 :])
            changes.append((key, after, self.words.both(word, equal)))
        kind = max(pairs.kinds[i], pairs.kinds[j])
        kinds = (*pairs.kinds[:i], kind, *pairs.kinds[i + 1 : j], *pairs.kinds[j + 1 :])
        return self._gathered([each for each in pairs.columns if each != twin], kinds, changes)

    def _unpacked(self, entry: Entry, word: Word) -> Iterator[tuple[Entry, Word]]:
        if isinstance(entry, Offset):
            for coordinate, lanes in enumerate(self.board.at[entry.axis]):
                if word.mask & lanes:
                    yield self.board.axes[entry.axis][coordinate + entry.steps], word.masked(lanes)
        elif isinstance(entry, Number):
            for value in range(entry.low, entry.high + 1):
                equal = computed.equality(self.circuit, entry, value)
                yield value, self.words.both(word, self.words.truth(equal))
        else:
            yield entry, word

    def _packed(self, key: Key, at: int, axis: int, word: Word) -> Iterator[tuple[Entry, Word]]:
        value = key[at]
        assert not isinstance(value, Offset), "a column is unpacked before it changes its axis"
        if isinstance(value, Number):
            yield from self._decoded(key, at, axis, word)
            return
        target = self.board.coordinates[axis].get(value)
        if target is None:
            yield value, word
        elif axis not in axes_of(key):
            yield Offset(axis, 0), word.masked(self.board.at[axis][target])
        else:
            for coordinate, lanes in enumerate(self.board.at[axis]):
                if word.mask & lanes:
                    yield Offset(axis, target - coordinate), word.masked(lanes)

    def _decoded(self, key: Key, at: int, axis: int, word: Word) -> Iterator[tuple[Entry, Word]]:
        """A number as a coordinate: all its values at once, if the row has no other on the axis."""
        number, coordinates = key[at], self.board.coordinates[axis]
        assert isinstance(number, Number)
        lanes = {}
        if axis not in axes_of(key):
            lanes = {
                v: self.board.at[axis][i] for v, i in coordinates.items() if isinstance(v, int)
            }
            yield Offset(axis, 0), self.words.both(word, one_hot.decoded(self.words, number, lanes))
        for value in range(number.low, number.high + 1):
            if value not in lanes:
                equal = self.words.truth(computed.equality(self.circuit, number, value))
                case = (*key[:at], value, *key[at + 1 :])
                yield from self._packed(case, at, axis, self.words.both(word, equal))

    def _gathered(
        self, columns: Sequence[Var], kinds: Sequence[int], changes: Iterable[_Change]
    ) -> Relation:
        """A relation from rewritten rows, with the two rules of packing restored."""
        groups: dict[Key, dict[frozenset[int], list[Word]]] = defaultdict(lambda: defaultdict(list))
        for before, after, word in changes:
            self.spend(1)
            key, bases = rebased(after)
            for axis, base in bases.items():
                if base:
                    word = self.words.moved(word, axis, base)
            groups[key][axes_of(before).difference(bases)].append(word)
        rows = ((key, self._merged(key, group)) for key, group in groups.items())
        relation = Relation(tuple(columns), tuple(kinds), {}).holding(rows)
        if COMPUTED in kinds and len(relation.rows) > 1:
            return computed.merged(self.words, self.exclusion, relation)
        return relation

    def _merged(self, key: Key, by_lost_axes: dict[frozenset[int], list[Word]]) -> Word:
        parts = []
        for lost, words in by_lost_axes.items():
            word = words[0] if len(words) == 1 else self.words.either(words)
            # A row with no cell is one truth value, whichever axes it had.
            axes = lost if axes_of(key) else range(len(self.board.axes))
            parts.append(self.words.broadcast(word, axes) if lost else word)
            if lost and axes_of(key):
                self.effort.add_rows(_BROADCAST * len(lost))
        return parts[0] if len(parts) == 1 else self.words.either(parts)

    def _alignments(self, key: Key, rest: Key, fixed: dict[int, int]) -> Iterable[dict[int, int]]:
        """The distances between two rows: any at all, on an axis where no column links them."""
        if not (loose := sorted((axes_of(key) & axes_of(rest)).difference(fixed))):
            return [fixed]
        ranges = [
            range(1 - len(self.board.axes[axis]), len(self.board.axes[axis])) for axis in loose
        ]
        self.spend(math.prod(map(len, ranges)) - 1)
        return (fixed | dict(zip(loose, each, strict=True)) for each in itertools.product(*ranges))

    def _pulled(self, word: Word, steps: dict[int, int]) -> Word:
        """The word in which each lane has the bit that lay `steps` further on."""
        for axis, distance in steps.items():
            if distance:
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
