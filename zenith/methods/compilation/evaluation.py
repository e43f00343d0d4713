"""Evaluating a feature graph in C. Each node becomes a truth value in the engine's circuit."""

import json
from collections.abc import Iterator
from functools import reduce

import numpy as np

from zenith.arrays import Bitboards, Integers
from zenith.engine.backend.assembler import assemble
from zenith.engine.evaluator import native_counter
from zenith.engine.ir.circuit import ONES, ZERO, Circuit, Node, Op
from zenith.engine.states.layout import Layout
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.terms import Term, struct
from zenith.methods.compilation.compiler import Compiled
from zenith.methods.compilation.graph import FALSE, TRUE, NodeKind
from zenith.methods.compilation.grounding import Grounding

_NUMBERS_A_BATCH = 2**20


class GraphEvaluator:
    """A specification's features and decision list, on the states of a theory."""

    def __init__(self, compiled: Compiled, layout: Layout) -> None:
        self._names, self._decides = list(compiled.features), bool(compiled.specification.decisions)
        theory, circuit = layout.theory, Circuit(layout.board.width)
        truths = _lowered(compiled, layout, circuit)
        features = {name: truths[node] for name, node in compiled.features.items()}
        ones = [circuit.both(truth, circuit.integer(1)) for truth in features.values()]
        # The optimiser looks for shifts and masks to share, and the graph has none.
        self._features = assemble(circuit, integers=ones, optimise=False)
        decision = _decision(compiled, features, circuit)
        self._decision = assemble(circuit, integers=[decision], optimise=False)
        self._layout, self._swap = layout, theory.role_swap()
        self._first_to_move = native_counter(layout, Feature(struct("to_move", theory.roles[0])))

    def features(self, states: Bitboards) -> Integers:
        """A row for each state, with 1 or 0 for each feature."""
        return self._features.run(states).view(np.int64)

    def values(self, states: Bitboards) -> Integers:
        """The decision list's value of each state, for the first role.

        The list supposes that this role has just moved. Where it is to move instead, the roles are
        exchanged and the value is negated, as in negamax.
        """
        exchanged = np.zeros(len(states), np.bool_)
        if self._swap and (exchanged := self._first_to_move(states) > 0).any():
            states = np.where(exchanged[:, None], self._layout.permuted(states, self._swap), states)
        values = self._decision.run(states).view(np.int64)[:, 0]
        return np.where(exchanged, -values, values)

    def lines(self, states: Bitboards, *, as_json: bool) -> Iterator[list[str]]:
        """In batches, a line for each state: its features, and the value if there is a list."""
        step = max(1, _NUMBERS_A_BATCH // len(self._names))
        for batch in np.split(states, range(step, len(states), step)):
            columns = [self.features(batch), *([self.values(batch)] if self._decides else [])]
            rows = np.column_stack(columns).tolist()
            yield [self._json(row) if as_json else " ".join(map(str, row)) for row in rows]

    def _json(self, row: list[int]) -> str:
        value = {"value": row.pop()} if self._decides else {}
        return json.dumps({"features": dict(zip(self._names, row, strict=True)), **value})


def _lowered(compiled: Compiled, layout: Layout, circuit: Circuit) -> dict[int, Node]:
    """The circuit's node for each of the graph's."""
    inputs, truths = Grounding(compiled, layout.theory).inputs, {FALSE: ZERO, TRUE: ONES}
    for node in compiled.graph.cone(compiled.features.values()):
        kind, children, _ = compiled.graph.gates[node]
        operands = [truths[child] for child in children]
        if kind is NodeKind.INPUT:
            operands = [_literal(g, layout, circuit) for g in formulas.conjuncts(inputs[node])]
        if kind is NodeKind.NOT:
            truths[node] = circuit.without(ONES, *operands)
        elif kind is NodeKind.OR:
            truths[node] = reduce(circuit.either, operands)
        else:
            truths[node] = reduce(circuit.both, operands, ONES)
    return truths


def _literal(goal: Term, layout: Layout, circuit: Circuit) -> Node:
    if (denied := formulas.negated(goal)) is not None:
        return circuit.without(ONES, _literal(denied, layout, circuit))
    if goal not in layout.bit:
        return ZERO
    slot, lane = divmod(layout.bit[goal], 64 * circuit.width)
    return circuit.test(Op.ANY, circuit.mask(circuit.input(slot), 1 << lane))


def _decision(compiled: Compiled, features: dict[str, Node], circuit: Circuit) -> Node:
    """The value of the first rule that applies, or else zero."""
    value = ZERO
    for rule in reversed(compiled.specification.decisions):
        applies = ONES if rule.feature is None else features[rule.feature]
        chosen = circuit.both(applies, circuit.integer(rule.value))
        value = circuit.either(chosen, circuit.without(value, applies))
    return value
