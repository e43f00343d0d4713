"""Compiling a specification into its feature graph, by enumerating many bindings at once."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from zenith.arrays import Integers
from zenith.methods.compilation.arithmetic import COMPARISONS, Calculator
from zenith.methods.compilation.binder import Binder, Supports
from zenith.methods.compilation.bindings import UNIT, Bindings, Budget, Row
from zenith.methods.compilation.graph import FALSE, TRUE, Graph, Node, NodeKind
from zenith.methods.compilation.language import (
    Call,
    Comparison,
    Family,
    Formula,
    Input,
    Junction,
    Not,
    Primitive,
    Quantified,
    Specification,
    SpecSentence,
    title,
)
from zenith.methods.compilation.source import located


class Enumerator:
    def __init__(self, supports: Supports | None = None) -> None:
        """A second enumerator finds the supports, so that its nodes and failures do not count."""
        self.graph = Graph()
        self.inputs: dict[Node, Input] = {}
        self.instances: dict[SpecSentence | Primitive, dict[Row, Node]] = defaultdict(dict)
        self._quantifiers: dict[Hashable, dict[Row, Node]] = defaultdict(dict)
        self._budget = Budget()
        self._calculator = Calculator(self._budget)
        self._bind = Binder(self._expand, supports or Supports(Enumerator), self._budget).bind

    def enumerate(self, family: Family) -> dict[Row, Node]:
        """The node for each binding of a family's variables that the constraints allow."""
        with self._budget.charging(family.name, family.line):
            whole = Quantified(NodeKind.OR, family.variables, family.formula)
            _, bindings = self._bind(whole, UNIT)
            nodes = self._expand(family.formula, bindings)
            allowed = np.flatnonzero(nodes != FALSE)
            self._budget.spend_on_items(len(allowed))
        rows = bindings.select(allowed, family.variables).rows()
        return dict(zip(rows, nodes[allowed].tolist(), strict=True))

    def _expand(self, formula: Formula, bindings: Bindings) -> Integers:
        """The node of a formula under each binding of all its free variables."""
        if not bindings.size:
            return np.empty(0, np.int64)
        self._budget.spend_on_pass(bindings.size)
        match formula:
            case Comparison(operator):
                left, right = (self._calculator.value(side, bindings) for side in formula.arguments)
                return COMPARISONS[operator](left, right).astype(np.int64)
            case Not(body):
                distinct, places = np.unique(self._expand(body, bindings), return_inverse=True)
                return np.array(list(map(self.graph.negate, distinct.tolist())))[places]
            case Junction():
                return self._junction(formula, bindings)
            case Quantified():
                given = bindings.restricted(formula.free)
                known = self._quantifiers[formula, *given.columns]
                self._budget.spend_on_items(given.size)
                return given.recall(known, partial(self._quantified, formula))
            case Call(callee):
                given = self._calculator.arguments(formula, bindings)
                self._budget.spend_on_items(given.size)
                return given.recall(self.instances[callee], partial(self._instances, formula))

    def _junction(self, junction: Junction, bindings: Bindings) -> Integers:
        """The nodes of an AND or OR. Each part is expanded only for the rows still undecided."""
        rows, owners, children = np.arange(bindings.size), [], []
        for part in junction.parts:
            self._budget.spend_on_pass(2 * len(rows))
            nodes = self._expand(part, bindings.select(rows, part.free))
            telling = nodes != TRUE - junction.kind.decisive
            owners.append(rows[telling])
            children.append(nodes[telling])
            rows = rows[nodes != junction.kind.decisive]
        return self._joined(junction.kind, bindings.size, np.hstack(owners), np.hstack(children))

    def _quantified(self, quantified: Quantified, bindings: Bindings) -> Integers:
        owners, inner = self._bind(quantified, bindings)
        children = self._expand(quantified.body, inner)
        return self._joined(quantified.kind, bindings.size, owners, children)

    def _instances(self, call: Call, arguments: Bindings) -> Integers:
        if isinstance(call.callee, SpecSentence):
            with self._budget.charging(call.callee.name, call.callee.line):
                return self._expand(call.callee.body, arguments)
        self._budget.check_nodes(len(self.graph.gates) + arguments.size)
        added = {self.graph.input(): Input(call.callee, row, call.line) for row in arguments.rows()}
        self.inputs.update(added)
        return np.array(list(added))

    def _joined(self, kind: NodeKind, size: int, owners: Integers, children: Integers) -> Integers:
        """For each row, the AND or the OR of the children that it owns."""
        nodes = np.full(size, TRUE - kind.decisive)
        nodes[owners[children == kind.decisive]] = kind.decisive
        needed = (children > TRUE) & (nodes[owners] != kind.decisive)
        self._budget.spend_on_items(int(needed.sum()))
        operands = defaultdict(list)
        for owner, child in zip(owners[needed].tolist(), children[needed].tolist(), strict=True):
            operands[owner].append(child)
        for owner, own in operands.items():
            nodes[owner] = self.graph.join(kind, own)
            self._budget.check_nodes(len(self.graph.gates))
        return nodes


class Compiled(NamedTuple):
    specification: Specification
    graph: Graph
    features: Mapping[str, Node]
    inputs: Mapping[Node, Input]
    """The inputs that the features depend on."""
    instances: Mapping[SpecSentence | Primitive, Mapping[Row, Node]]

    def unsatisfiable(self) -> list[str]:
        """The features whose constraints are never met, which is seldom meant."""
        return [name for name, node in self.features.items() if node == FALSE]

    def names(self) -> dict[Node, str]:
        """The name of each node. Of several instances that share a node, the earliest names it."""
        names = {node: title(primitive, row) for node, (primitive, row, _) in self.inputs.items()}
        for name, node in self.features.items():
            names.setdefault(node, name)
        for callee, instances in self.instances.items():
            for row, node in instances.items():
                names.setdefault(node, title(callee, row))
        return names


def compile_specification(specification: Specification) -> Compiled:
    enumerator, features = Enumerator(), dict[str, Node]()
    with located(specification.label):
        for family in specification.families:
            # A feature that can never hold is kept under the family's name, so that it is seen.
            instances = enumerator.enumerate(family) or {(): FALSE}
            features.update((family.title(row), node) for row, node in instances.items())
    needed = enumerator.graph.cone(features.values())
    inputs = {node: enumerator.inputs[node] for node in needed if node in enumerator.inputs}
    return Compiled(specification, enumerator.graph, features, inputs, enumerator.instances)
