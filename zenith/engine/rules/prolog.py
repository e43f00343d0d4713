"""The Prolog back end. States stay packed, so features that compile still run in C."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, pairwise

import numpy as np

from zenith.arrays import Bitboards, Flags, Integers
from zenith.engine.game import Moves, Rule
from zenith.engine.rules.numbering import HashedMoves
from zenith.engine.states.layout import Layout
from zenith.logic.terms import Term, struct
from zenith.theory.module import State
from zenith.theory.reference import Reference

_DECODING = 80
"""Handing a move to Python takes about as long as this many inferences."""
_BITS_AT_ONCE = 2**24
"""Unpacking takes a byte for each bit, so a large batch of states is unpacked in parts."""


class PrologRules:
    """Applies the theory's own clauses to rows of words, and counts each rule's inferences."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._theory = layout, layout.theory
        self._reference = Reference(layout.theory)
        self._bits = np.array([layout.bit[fluent] for fluent in self._theory.fluents], np.int64)
        self.listed = HashedMoves(layout.theory)
        self.inferences: Counter[Rule] = Counter()

    def starts(self) -> Bitboards:
        return self._rows(self._theory.prolog.starts())

    def are_final(self, states: Bitboards) -> Flags:
        with self._counted(Rule.END):
            return self._hold(["final"], states)[:, 0]

    def turns(self, states: Bitboards) -> Flags:
        with self._counted(Rule.TURNS):
            return self._hold([struct("to_move", role) for role in self._theory.roles], states)

    def outcomes(self, states: Bitboards) -> Integers:
        with self._counted(Rule.OUTCOMES):
            points = self._reference.outcomes(self._unpacked(states))
        return np.array(points, np.int64).reshape(len(states), len(self._theory.roles))

    def moves(self, states: Bitboards, *, tests_final: bool) -> Moves:
        """Each state's moves, in the standard order of their terms."""
        with self._counted(Rule.MOVES):
            found = self._reference.moves(self._unpacked(states), tests_final=tests_final)
        self.inferences[Rule.MOVES] += _DECODING * sum(map(len, found))
        numbers = ((n for n in map(self.listed.number, pairs) if n is not None) for pairs in found)
        return Moves(*_flattened(list(map(list, numbers))))

    def successors(self, states: Bitboards, moves: Moves, terms: Mapping[int, Term]) -> Bitboards:
        firsts = np.flatnonzero(np.diff(moves.parents, prepend=-1))
        ids, spans = moves.ids.tolist(), pairwise([*firsts.tolist(), len(moves.ids)])
        played = ([terms[move] for move in ids[start:end]] for start, end in spans)
        choices = list(zip(self._unpacked(states[moves.parents[firsts]]), played, strict=True))
        with self._counted(Rule.SUCCESSORS):
            effects = self._reference.effects(choices)
        deleted, added = (self._rows([each[side] for each in effects]) for side in (0, 1))
        after: Bitboards = states[moves.parents] & ~deleted | added
        return after

    @contextmanager
    def _counted(self, rule: Rule) -> Iterator[None]:
        before = self._theory.prolog.inferences
        yield
        self.inferences[rule] += self._theory.prolog.inferences - before

    def _hold(self, goals: list[Term], states: Bitboards) -> Flags:
        truths = self._reference.hold(goals, self._unpacked(states))
        return np.array(truths, np.bool_).reshape(len(states), len(goals))

    def _unpacked(self, states: Bitboards) -> list[State]:
        step = _BITS_AT_ONCE // (64 * self._layout.words) + 1
        parts = (self._layout.unpack(states[i : i + step]) for i in range(0, len(states), step))
        return list(chain.from_iterable(parts))

    def _rows(self, fluents: Sequence[list[int]]) -> Bitboards:
        """A row of words for each list of the numbers of fluents."""
        holders, numbers = _flattened(fluents)
        rows, bits = np.zeros((len(fluents), self._layout.words), np.uint64), self._bits[numbers]
        np.bitwise_or.at(rows, (holders, bits >> 6), np.uint64(1) << (bits & 63).astype(np.uint64))
        return rows


def _flattened(lists: Sequence[list[int]]) -> tuple[Integers, Integers]:
    """The items of some lists in one array, after an array of the lists' positions."""
    holders = np.repeat(np.arange(len(lists)), np.fromiter(map(len, lists), np.int64, len(lists)))
    return holders, np.fromiter(chain.from_iterable(lists), np.int64, len(holders))
