"""Binding a quantifier's variables one at a time, and testing constraints as early as possible.

After each variable, the rows go for which the constraints already settle the quantifier's body,
and so do those that match no instance of a sentence that it needs.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import partial

import numpy as np

from zenith.arrays import Integers
from zenith.methods.compilation.arithmetic import Mask
from zenith.methods.compilation.bindings import Bindings, Row
from zenith.methods.compilation.budget import Budget
from zenith.methods.compilation.calculator import Calculator
from zenith.methods.compilation.graph import FALSE, TRUE, Kind
from zenith.methods.compilation.language import (
    Call,
    Formula,
    Junction,
    Not,
    Primitive,
    Quantified,
    Sentence,
)
from zenith.methods.compilation.source import LimitError, LineError
from zenith.methods.compilation.supports import Supports

_LOOK_AHEAD = 256
"""The most bindings of an inner quantifier that are tried just to rule out an outer one's."""


class Binder:
    def __init__(
        self, expand: Callable[[Formula, Bindings], Integers], supports: Supports, budget: Budget
    ) -> None:
        """`expand` gives the nodes of a formula whose variables are all bound."""
        self._expand, self._supports, self._budget = expand, supports, budget
        self._outlooks: dict[Hashable, dict[Row, int]] = defaultdict(dict)

    def bind(self, quantified: Quantified, bindings: Bindings) -> tuple[Integers, Bindings]:
        """The rows extended by a quantifier's variables, after the row that each came from."""
        owners = np.arange(bindings.size)
        for position, variable in enumerate(quantified.variables):
            if position:
                matters = self._may_be(quantified.kind is Kind.OR, quantified.body, bindings)
                rows = np.flatnonzero(matters)
                owners, bindings = owners[rows], bindings.select(rows, bindings.columns)
            if bindings.size:
                count = len(variable.values)
                self._budget.spend(bindings.size * count * (len(bindings.columns) + 1))
                owners, bindings = owners.repeat(count), bindings.extended(variable)
        return owners, bindings

    def _may_be(self, truth: bool, formula: Formula, bindings: Bindings) -> Mask:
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

    def _foresee(self, truth: bool, formula: Formula, bindings: Bindings) -> Mask:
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
                known = self._outlooks[truth, formula, *given.columns]
                self._budget.spend_on_items(given.size)
                return given.recall(known, partial(self._look_ahead, truth, formula)) > 0
            case Call(Sentence() as sentence) if truth:
                given = Calculator(self._budget).known_arguments(formula, bindings)
                self._budget.spend_on_items(given.size)
                return self._supports.admit(sentence, formula.unsorted, given)
        return np.ones(bindings.size, np.bool_)

    def _foresee_junction(self, truth: bool, junction: Junction, bindings: Bindings) -> Mask:
        one_will_do, rows = (junction.kind is Kind.OR) == truth, np.arange(bindings.size)
        for part in junction.parts:
            rows = rows[self._may_be(truth, part, bindings.select(rows, part.free)) != one_will_do]
        return _marked(bindings.size, rows) ^ one_will_do

    def _look_ahead(self, truth: bool, quantified: Quantified, bindings: Bindings) -> Mask:
        is_small = math.prod(len(each.values) for each in quantified.variables) <= _LOOK_AHEAD
        if (quantified.kind is Kind.OR) != truth or not is_small:
            return self._may_be(truth, quantified.body, bindings)
        owners, inner = self.bind(quantified, bindings)
        return _marked(bindings.size, owners[self._may_be(truth, quantified.body, inner)])


def _marked(size: int, rows: Integers) -> Mask:
    marks = np.zeros(size, np.bool_)
    marks[rows] = True
    return marks
