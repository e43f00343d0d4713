"""Compiling the use of registers: when to read one as a number, and how to read and write it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from functools import reduce
from typing import cast

import numpy as np

from zenith.arrays import Bitboards, Integers
from zenith.engine.backend.assembler import assemble
from zenith.engine.backend.program import Program
from zenith.engine.frontend.arithmetic import CALCULATIONS
from zenith.engine.ir.words import EMPTY, Word
from zenith.engine.relations import one_hot
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.board import PLAIN
from zenith.engine.relations.numbers import Number
from zenith.engine.relations.relation import COMPUTED, Key, Relation
from zenith.engine.states.layout import Layout
from zenith.engine.states.registers import Counters
from zenith.logic import formulas
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    skeleton,
    variables,
)

Bits = dict[int | None, list[Word]]
"""The bits to set in each slot of a state. Under None are fluents that have no place in one."""
_MOST_MOVES = 32
_MOST_CASES = 64


def failing(guard: Program | None, states: Bitboards) -> Integers:
    """The positions of the states that a guard flags. Prolog must answer for those."""
    return np.flatnonzero(guard.run(states)) if guard else np.empty(0, np.int64)


class RegisterAccess:
    """Reads a register as a number where a calculation wants one, and as cases elsewhere.

    A test of one value, such as `N > 0`, is a mask on the cases, and cheaper than the number.
    """

    def __init__(self, layout: Layout, algebra: Algebra) -> None:
        self._registers = layout.registers
        self._bit = layout.bit
        self._rules = layout.theory.rules
        self._algebra = algebra
        ranges = (
            own
            for family, counters in layout.registers.candidates.items()
            if max(layout.shape(skeleton(family)).kinds) == PLAIN
            for own in counters.fluents.values()
        )
        self._masked = int(all(len(own) <= _MOST_CASES for own in ranges))
        """How many variables a test may have and be a mask. Off the board, each case is a row."""
        self._read: dict[Indicator, Relation] = {}
        self._guards: dict[frozenset[Indicator], Program] = {}
        self._calculates: dict[Indicator, bool] = {}

    def calculated(self, goals: Sequence[Term], wanted: Set[Var]) -> frozenset[Var]:
        """The variables that the goals after the first calculate with, and those `wanted`."""
        if not self._registers.candidates:
            return frozenset()
        found = set(wanted)
        later = goals if indicator(goals[0]) in formulas.AGGREGATES else goals[1:]
        parts = [part for goal in later for part in formulas.subgoals(goal)]
        for part in parts:
            if indicator(part) in formulas.AGGREGATES and indicator(part)[0] != "findall":
                found.update(variables(arguments(part)[0]))
            elif (
                self.is_calculation(indicator(part)) and len(own := variables(part)) > self._masked
            ):
                found.update(own)
        for part in reversed(parts):
            if indicator(part) == formulas.EQUALS and not found.isdisjoint(variables(part)):
                found.update(variables(part))
        return frozenset(found)

    def may_read(self, formula: Term) -> bool:
        return not self._rules.reached(formula).isdisjoint(self._registers.candidates)

    def numeric(self, goal: Term, calculated: Set[Var]) -> list[Var]:
        """The variables of a goal that it should give as numbers, if it can."""
        own = [variable for variable in variables(goal) if variable in calculated]
        if not (own and self.may_read(goal)):
            return []
        if not self._rules.is_fluent(goal):
            return [] if self._rules.is_recursive(goal) else own
        value = arguments(goal)[self._registers.candidates[indicator(goal)].position]
        is_register = value in own and indicator(goal) in self._registers.confirmed
        return [variable for variable in own if variable == value and is_register]

    def read(self, family: Indicator) -> Relation:
        """The family's fluents, with a row for each register that has a value."""
        if family not in self._read:
            counters, words = self._registers.confirmed[family], self._algebra.words
            at, rows = counters.position, dict[Key, Word]()
            for others, fluents in counters.fluents.items():
                held = self._held(fluents)
                number, word = (
                    one_hot.encoded(words, held),
                    words.any(one_hot.union(words, held.values())),
                )
                rows[cast(Key, (*others[:at], number, *others[at:]))] = word
                self._algebra.one_hot[number.node, word.node] = held
            kinds = tuple(COMPUTED if i == at else PLAIN for i in range(family[1]))
            self._read[family] = Relation(tuple(fresh("X") for _ in kinds), kinds, rows)
        return self._read[family]

    def guard(self) -> Program | None:
        """A program that flags a state if a register that has been read has several values."""
        families = frozenset(self._read)
        if families and families not in self._guards:
            circuit = self._algebra.circuit
            read = (self._registers.confirmed[family] for family in sorted(families))
            tests = (
                one_hot.has_several(self._algebra.words, self._held(fluents))
                for counters in read
                for fluents in counters.fluents.values()
            )
            self._guards[families] = assemble(circuit, integers=[reduce(circuit.either, tests)])
        return self._guards.get(families)

    def as_choice(self, move: Relation) -> Relation:
        """A few moves as exclusive truth values, so that the numbers that they add can merge."""
        algebra = self._algebra
        if len(algebra.tuples(move)) > _MOST_MOVES:
            return move
        for column in move.columns:
            move = algebra.retyped(move, column, PLAIN)
        move = move.holding((key, algebra.words.any(word)) for key, word in move.rows.items())
        options = tuple(word.node for word in move.rows.values())
        algebra.exclusion.declare(options, options)
        return move

    def write(self, counters: Counters, added: Relation, written: Bits) -> Relation:
        """Write the rows whose value is a number, and return those whose value is a constant."""
        words, constants = self._algebra.words, []
        for column in counters.others(added.columns):
            added = self._algebra.retyped(added, column, PLAIN)
        for key, word in added.rows.items():
            if not isinstance(number := key[counters.position], Number):
                constants.append((key, word))
                continue
            holds, fits = words.any(word).node, EMPTY
            if fluents := counters.fluents.get(counters.others(key)):
                fits = words.truth(one_hot.is_between(words, number, min(fluents), max(fluents)))
                for slot, lanes in self._slots(fluents):
                    value = one_hot.decoded(words, number, lanes)
                    written[slot].append(words.both(value, Word(holds, 0, value.mask)))
            written[None].append(words.without(word, fits))
        return added.holding(constants)

    def _slots(self, fluents: Mapping[int, Term]) -> list[tuple[int, dict[int, int]]]:
        """Each slot that a register lies in, with the lane of each value that is there."""
        slots: dict[int, dict[int, int]] = defaultdict(dict)
        for value, fluent in fluents.items():
            slot, lane = divmod(self._bit[fluent], 64 * self._algebra.board.width)
            slots[slot][value] = 1 << lane
        return list(slots.items())

    def _held(self, fluents: Mapping[int, Term]) -> dict[int, Word]:
        circuit = self._algebra.circuit
        return {
            value: Word(circuit.input(slot), 0, lane)
            for slot, lanes in self._slots(fluents)
            for value, lane in lanes.items()
        }

    def is_calculation(self, predicate: Indicator) -> bool:
        """Whether a predicate is arithmetic, or is the theory's and may call some."""
        if predicate not in self._calculates:
            rules = self._rules
            reached = rules.reached(skeleton(predicate)) if predicate in rules.clauses else ()
            bodies = (clause.body for each in reached for clause in rules.clauses.get(each, ()))
            called = {indicator(goal) for body in bodies for goal in formulas.calls(body)}
            self._calculates[predicate] = not CALCULATIONS.isdisjoint({predicate, *called})
        return self._calculates[predicate]
