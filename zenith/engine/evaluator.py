"""Features' values and costs: in C where a formula compiles, and in Prolog where it does not."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith import limits
from zenith.arrays import Bitboards, Integers, Values
from zenith.engine.backend.assembler import assemble
from zenith.engine.backend.program import Program
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.parts import Part, split
from zenith.engine.frontend.registers import failing
from zenith.engine.ir.circuit import Fingerprints, Node
from zenith.engine.relations.board import Cell
from zenith.engine.relations.packing import Packing, nodes_of
from zenith.engine.relations.relation import Relation
from zenith.engine.states.layout import Layout
from zenith.engine.states.rows import set_bits
from zenith.errors import CompileError, TooLargeError
from zenith.logic.feature import Feature
from zenith.logic.terms import Term, Var, struct, variant
from zenith.parallel.executor import per_process

Evaluation = Callable[[Bitboards], Values]
Counted = Feature | Part
Footprint = dict[Hashable, int]
"""The operations that a feature needs, with their costs. A shared operation is paid for once."""

OPERATIONS_AN_INFERENCE = 300
"""About how many of the evaluator's operations take as long as one Prolog inference."""
_CHUNK = 8192
_LISTING_WORK = 4 * limits.CHILD_WORK
"""Rows for listing the values of numbers, which a feature is counted without."""
_MOST_GATES = 400_000
"""The circuit's size at which `age` clears it. A gate takes about 400 bytes."""


def native_counter(layout: Layout, feature: Feature) -> Callable[[Bitboards], Integers]:
    compiler = Compiler(layout)
    program = assemble(compiler.circuit, integers=[compiler.value(feature)])
    guard, in_prolog = compiler.registers.guard(), prolog_counter(layout, feature)

    def count(states: Bitboards) -> Integers:
        values, rows = program.run(states).view(np.int64)[:, 0], failing(guard, states)
        values[rows] = in_prolog(states[rows])
        return values

    return count


def prolog_counter(layout: Layout, feature: Feature) -> Callable[[Bitboards], Integers]:
    def count(states: Bitboards) -> Integers:
        results = layout.theory.prolog.count(feature, layout.unpack(states))
        return np.array([value for value, _ in results], np.int64)

    return count


def inferences(layout: Layout, feature: Feature, states: Bitboards) -> int:
    """The mean number of inferences that Prolog takes to count a feature."""
    count, sample = layout.theory.prolog.count, layout.unpack(states)
    count(feature, sample[:1])  # The first call pays for autoloading.
    return round(sum(used for _, used in count(feature, sample)) / len(sample))


class _Compiled(NamedTuple):
    bindings: Relation | None
    """The feature's relation, if counting needed it."""
    node: Node | None
    """The feature's value, or None if the feature must run in Prolog."""
    work: int


class Evaluator:
    """Evaluates one theory's features in one circuit, so that common subexpressions run once.

    No answer depends on earlier questions, so each worker can have an evaluator of its own.
    """

    def __init__(self, layout: Layout, jobs: int = 1) -> None:
        self.layout = layout
        self.jobs = jobs
        """How many threads share a large batch."""
        self._age = 0
        self._accepted: set[Feature] = set()
        self._too_large: dict[tuple[Term, int], str] = {}
        """Why each formula failed under an allowance, since finding that out again is slow."""
        self._start_afresh()

    def __reduce__(self) -> tuple[object, ...]:
        return _counterpart, (self.layout, self._age, self._accepted)

    def age(self) -> None:
        """Let this evaluator, and each worker's copy, clear its caches if they are too large."""
        self._age += 1
        if len(self._compiler.circuit.gates) > _MOST_GATES:
            self._start_afresh()

    def compile(self, feature: Feature, allowance: int = limits.COMPILE_WORK) -> bool:
        """Whether the feature will run in C. A feature that is merely too large raises instead."""
        if feature in self._accepted:
            return False
        compiled = self._compiled.get(feature)
        # One that passed under a larger allowance is compiled again, to fail under this one.
        if compiled is None or compiled.work > allowance:
            compiled = self._compiled[feature] = self._attempt(feature, allowance)
        return compiled.node is not None

    def accept(self, feature: Feature) -> None:
        """From now on, count a feature in Prolog if it is too large to compile."""
        try:
            self.compile(feature)
        except TooLargeError:
            self._accepted.add(feature)

    def parts(self, feature: Feature, regions: Sequence[Sequence[Cell]]) -> list[Part]:
        """The feature split among some regions, or no parts if it does not count cells in C."""
        if (bindings := self._bindings(feature)) is None:
            return []
        if (key := (feature, tuple(map(tuple, regions)))) not in self._splits:
            self._compiler.algebra.begin()
            self._splits[key] = split(self._compiler.algebra, feature, bindings, regions)
        return self._splits[key]

    def footprint(self, counted: Counted, sample: Bitboards) -> Footprint:
        """A feature's cost: its compiled operations, or their equivalent in inferences."""
        if (node := self._node(counted)) is None:
            used = inferences(self.layout, as_feature(counted), sample)
            return {counted: OPERATIONS_AN_INFERENCE * used}
        return self._fingerprints.costs([node])

    def program(self, features: Sequence[Counted], *, optimise: bool = True) -> Program:
        """A program that outputs each feature's value, or zero where it does not compile."""
        nodes, circuit = map(self._node, features), self._compiler.circuit
        integers = tuple(circuit.integer(0) if node is None else node for node in nodes)
        if not optimise:
            return assemble(circuit, integers=integers, optimise=False)
        if integers not in self._programs:
            self._programs[integers] = assemble(circuit, integers=integers)
        return self._programs[integers]

    def guard(self) -> Program | None:
        """A program that flags the states for which the programs so far are not valid, if any."""
        return self._compiler.registers.guard()

    def batch(self, features: Sequence[Counted], *, optimise: bool = True) -> Evaluation:
        """A function that gives the features' values in any states."""
        program, jobs = self.program(features, optimise=optimise), self.jobs
        guard = self.guard()
        counters = [prolog_counter(self.layout, as_feature(each)) for each in features if guard]
        in_prolog = {
            column: prolog_counter(self.layout, as_feature(counted))
            for column, counted in enumerate(features)
            if self._node(counted) is None
        }

        def evaluate(states: Bitboards) -> Values:
            values = program.counts(states, jobs)
            for column, count in in_prolog.items():
                values[:, column] = count(states)
            if len(rows := failing(guard, states)):
                for column, count in enumerate(counters):
                    values[rows, column] = count(states[rows])
            return values

        return evaluate

    def cells(self, feature: Feature) -> list[tuple[Var, ...]]:
        """The listed variables that name cells, a cell at a time."""
        if (bindings := self._bindings(feature)) is None:
            return []
        listed = feature.variables
        cells = self.layout.board.cell_positions(list(map(bindings.kind, listed)))
        return [tuple(listed[i] for i in cell) for cell in cells]

    def bindings(self, feature: Feature, states: Bitboards) -> dict[tuple[Term, ...], bool]:
        """Each binding that the feature might count, and whether it does in any of the states."""
        program, bits = self._listing(feature)
        seen = np.bitwise_or.reduce(program.run(states), keepdims=True)
        found = set(set_bits(seen)[1].tolist())
        return {values: bit in found for bit, values in bits}

    def holding(self, feature: Feature, states: Bitboards) -> list[list[tuple[Term, ...]]]:
        """For each state, the bindings that the feature counts."""
        listing = None
        if self.compile(feature) and not len(failing(self.guard(), states)):
            with suppress(CompileError):
                listing = self._listing(feature)
        if listing is None:
            prolog, listed = self.layout.theory.prolog, feature.variables
            proofs = prolog.solve_in(feature.formula, listed, self.layout.unpack(states))
            return [list(dict.fromkeys(rows)) for rows in proofs]
        program, bits = listing
        meanings = dict(bits)
        found: list[list[tuple[Term, ...]]] = [[] for _ in states]
        for state, bit in zip(*map(np.ndarray.tolist, set_bits(program.run(states))), strict=True):
            found[state].append(meanings[bit])
        return found

    def totals(
        self, feature: Feature, states: Bitboards, weights: NDArray[np.float64]
    ) -> dict[tuple[Term, ...], NDArray[np.float64]]:
        """For each binding, the sums of some rows of weights over the states in which it holds."""
        program, bits = self._listing(feature)
        sums = np.zeros((len(weights), 64 * program.outputs))
        for start in range(0, len(states), _CHUNK):
            holders, held = set_bits(program.run(states[start : start + _CHUNK]))
            sums += [np.bincount(held, row[start + holders], sums.shape[1]) for row in weights]
        return {values: sums[:, bit] for bit, values in bits}

    def _start_afresh(self) -> None:
        self._compiler = Compiler(self.layout)
        self._fingerprints = Fingerprints(self._compiler.circuit)
        self._compiled: dict[Feature, _Compiled] = {}
        self._ranges: dict[Feature, Relation | None] = {}
        self._splits: dict[Hashable, list[Part]] = {}
        self._parts: dict[Part, Node] = {}
        self._programs: dict[tuple[Node, ...], Program] = {}

    def _listing(self, feature: Feature) -> tuple[Program, list[tuple[int, tuple[Term, ...]]]]:
        """A program that sets a bit for each binding that holds, and what each bit stands for."""
        algebra = self._compiler.algebra
        if (relation := self._bindings(feature)) is None:
            raise CompileError("only a formula that compiles can list its bindings")
        algebra.begin(_LISTING_WORK)
        relation = algebra.concrete(relation, relation.columns)
        algebra.begin()
        packing = Packing(self.layout.board, [relation])
        words = nodes_of(algebra, packing.write(algebra, {0: relation}))
        return assemble(algebra.circuit, bitboards=words, optimise=False), list(packing.bits(0))

    def _node(self, counted: Counted) -> Node | None:
        if isinstance(counted, Feature):
            return self._compiled[counted].node if self.compile(counted) else None
        if counted not in self._parts and (bindings := self._bindings(counted.feature)):
            self._compiler.algebra.begin()
            within = counted.within(self._compiler.algebra, bindings)
            self._parts[counted] = self._compiler.size(within)
        return self._parts.get(counted)

    def _bindings(self, feature: Feature) -> Relation | None:
        """The feature's relation. A range that was counted by its length is listed on demand."""
        if not self.compile(feature):
            return None
        if (bindings := self._compiled[feature].bindings) is None and feature not in self._ranges:
            self._ranges[feature] = None
            with suppress(CompileError):
                self._ranges[feature] = self._compiler.answers(feature, _LISTING_WORK)
        return bindings or self._ranges[feature]

    def _attempt(self, feature: Feature, allowance: int) -> _Compiled:
        compiler, bindings = self._compiler, None
        key = variant(struct("feature", feature.formula, *feature.variables)), allowance
        if key in self._too_large:
            raise TooLargeError(self._too_large[key])
        node = compiler.range_length(feature, allowance)
        try:
            if node is None:
                node = compiler.size(bindings := compiler.answers(feature, allowance))
        except TooLargeError as error:
            self._too_large[key] = str(error)
            raise
        except CompileError:
            pass
        # What takes more effort than a child may must also fail under a child's allowance.
        least = (limits.CHILD_WORK + 1) * (compiler.algebra.effort.total > limits.CHILD_EFFORT)
        return _Compiled(bindings, node, max(least, allowance - compiler.algebra.allowance))


def _counterpart(layout: Layout, age: int, accepted: Iterable[Feature] = ()) -> Evaluator:
    """The evaluator of this process, which stands in for a pickled one."""
    evaluator: Evaluator = per_process(Evaluator, layout)
    evaluator._accepted = set(accepted)
    if evaluator._age != age:
        evaluator.age()
        evaluator._age = age
    return evaluator


def feature_of(counted: Counted) -> Feature:
    """The feature itself, or the whole feature that a `Part` belongs to."""
    return counted.feature if isinstance(counted, Part) else counted


def as_feature(counted: Counted) -> Feature:
    return counted.spelt_out() if isinstance(counted, Part) else counted
