"""Binding a quantifier's variables one at a time, and testing constraints as early as possible.

After each variable, a row is pruned if the constraints already settle the quantifier's body, or if
the row is outside the support of a sentence that the body needs. A sentence's support is the set of
arguments for which its constraints leave it a chance to hold.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Sequence
from functools import cached_property, partial
from itertools import chain, combinations, islice, product
from typing import Protocol

import numpy as np

from zenith.arrays import Flags, Integers
from zenith.methods.compilation.arithmetic import Calculator
from zenith.methods.compilation.bindings import Bindings, Budget, Row
from zenith.methods.compilation.graph import FALSE, TRUE, NodeKind
from zenith.methods.compilation.language import (
    Call,
    Family,
    Formula,
    Junction,
    Not,
    Positions,
    Primitive,
    Quantified,
    SpecSentence,
)
from zenith.methods.compilation.source import LimitError, LineError

_MOST_PROJECTIONS = 100_000
"""A support with more projections than this would rule out too little to repay the work."""


class _Enumerator(Protocol):
    def enumerate(self, family: Family) -> Collection[Row]: ...


class Supports:
    """Prunes calls by sentences' supports, when the known arguments match no instance."""

    def __init__(self, enumerator: "Callable[[Supports], _Enumerator]") -> None:
        self._make_enumerator = enumerator
        self._supports: dict[SpecSentence, Collection[Row] | None] = {}
        self._projections: dict[Hashable, set[Row] | None] = {}

    def admit(
        self, sentence: SpecSentence, unsorted: Sequence[Positions], given: Bindings
    ) -> Flags:
        """The rows that agree with some instance. An unsorted argument may be any of its Set."""
        apart = ((i,) for i in range(len(sentence.parameters)) if i not in chain(*unsorted))
        groups = (*unsorted, *apart)
        columns = [
            [given.columns[p] for i in group if (p := sentence.parameters[i]) in given.columns]
            for group in groups
        ]
        if (key := (sentence, groups, tuple(map(len, columns)))) not in self._projections:
            self._projections[key] = self._project(*key)
        if not given.columns or (projection := self._projections[key]) is None:
            return np.ones(given.size, np.bool_)
        ascending = np.vstack([np.sort(known, axis=0) for known in columns if known])
        return np.array([row in projection for row in zip(*ascending.tolist(), strict=True)])

    @cached_property
    def _enumerator(self) -> _Enumerator:
        return self._make_enumerator(self)

    def _project(
        self, sentence: SpecSentence, groups: Sequence[Positions], counts: Sequence[int]
    ) -> set[Row] | None:
        """The support projected onto `counts` arguments of each group, or None if too large."""
        if (support := self._support(sentence)) is None:
            return None
        ways = product(*map(combinations, groups, counts))
        picks = [tuple(chain(*way)) for way in islice(ways, _MOST_PROJECTIONS + 1)]
        if len(picks) * len(support) > _MOST_PROJECTIONS:
            return None
        return {tuple(row[i] for i in pick) for pick in picks for row in support}

    def _support(self, sentence: SpecSentence) -> Collection[Row] | None:
        """A sentence's support, or None if it cannot be listed. Its calls may still be sound."""
        if sentence not in self._supports:
            whole = Family(sentence.name, sentence.parameters, sentence.body, sentence.line)
            try:
                self._supports[sentence] = self._enumerator.enumerate(whole)
            except LineError:
                self._supports[sentence] = None
        return self._supports[sentence]


_LOOK_AHEAD = 256
"""The most bindings of an inner quantifier that are tried just to rule out an outer one's."""


class Binder:
    def __init__(
        self, expand: Callable[[Formula, Bindings], Integers], supports: Supports, budget: Budget
    ) -> None:
        """`expand` gives the nodes of a formula whose variables are all bound."""
        self._expand, self._supports, self._budget = expand, supports, budget
        self._looked_ahead: dict[Hashable, dict[Row, int]] = defaultdict(dict)

    def bind(self, quantified: Quantified, bindings: Bindings) -> tuple[Integers, Bindings]:
        """The index of each new row's source, and the rows extended by a quantifier's variables."""
        owners = np.arange(bindings.size)
        for position, variable in enumerate(quantified.variables):
            if position:
                matters = self._may_be(quantified.kind is NodeKind.OR, quantified.body, bindings)
                rows = np.flatnonzero(matters)
                owners, bindings = owners[rows], bindings.select(rows, bindings.columns)
            if bindings.size:
                count = len(variable.values)
                self._budget.spend(bindings.size * count * (len(bindings.columns) + 1))
                owners, bindings = owners.repeat(count), bindings.extended(variable)
        return owners, bindings

    def _may_be(self, truth: bool, formula: Formula, bindings: Bindings) -> Flags:
        """The rows in which a formula could have a truth value, once the rest is bound too."""
        self._budget.spend_on_pass(bindings.size)
        if bindings.size and not formula.free.isdisjoint(bindings.columns):
            try:
                return self._foresee(truth, formula, bindings)
            except LimitError:
                raise
            except LineError:
                pass  # A constraint that cannot be tested yet may guard against it.
        return np.ones(bindings.size, np.bool_)

    def _foresee(self, truth: bool, formula: Formula, bindings: Bindings) -> Flags:
        match formula:
            case Not(body):
                return self._may_be(not truth, body, bindings)
            case Junction():
                return self._foresee_junction(truth, formula, bindings)
            case Call(Primitive()):
                pass
            case _ if bindings.binds(formula.free):
                return np.not_equal(self._expand(formula, bindings), FALSE if truth else TRUE)
            case Quantified():
                given = bindings.restricted(formula.free)
                known = self._looked_ahead[truth, formula, *given.columns]
                self._budget.spend_on_items(given.size)
                return given.recall(known, partial(self._look_ahead, truth, formula)) > 0
            case Call(SpecSentence() as sentence) if truth:
                given = Calculator(self._budget).known_arguments(formula, bindings)
                self._budget.spend_on_items(given.size)
                return self._supports.admit(sentence, formula.unsorted, given)
        return np.ones(bindings.size, np.bool_)

    def _foresee_junction(self, truth: bool, junction: Junction, bindings: Bindings) -> Flags:
        one_will_do, rows = (junction.kind is NodeKind.OR) == truth, np.arange(bindings.size)
        for part in junction.parts:
            rows = rows[self._may_be(truth, part, bindings.select(rows, part.free)) != one_will_do]
        return _marked(bindings.size, rows) ^ one_will_do

    def _look_ahead(self, truth: bool, quantified: Quantified, bindings: Bindings) -> Flags:
        is_small = math.prod(len(each.values) for each in quantified.variables) <= _LOOK_AHEAD
        if (quantified.kind is NodeKind.OR) != truth or not is_small:
            return self._may_be(truth, quantified.body, bindings)
        owners, inner = self.bind(quantified, bindings)
        return _marked(bindings.size, owners[self._may_be(truth, quantified.body, inner)])


def _marked(size: int, rows: Integers) -> Flags:
    marks = np.zeros(size, np.bool_)
    marks[rows] = True
    return marks
