"""Counts for each cell, whether lane by lane or by popcounts, against Prolog."""

import pytest

from tests.support import both_values, feature, game, played_states

BESIDE = "(beside(X, Y, A, B), stone(A, B, _))"
CASES = [
    ("othello", "blank(S), aggregate_all(count, T, (neighbor(S, _, T), blank(T)), N)", "N"),
    ("othello", "blank(S), aggregate_all(count, (neighbor(S, _, T), owns(_, T)), 0)", "S"),
    ("othello", "owns(P, S), aggregate_all(count, (line(S, _, T), owns(P, T)), N), N > 9", "S"),
    ("othello", "blank(S), aggregate_all(count, neighbor(S, _, _), 5)", "S"),
    ("othello", "square(S), aggregate_all(count, (owns(black, S) ; owns(_, S)), 2)", "S"),
    ("othello", "(X = pass ; blank(X)), aggregate_all(count, neighbor(X, _, _), N), N < 4", "X"),
    ("othello", "blank(S), aggregate_all(count, (owns(black, T), T @< S), 3)", "S"),
    ("othello", "blank(S), score(black, N), aggregate_all(count, line(S, _, _), N)", "S"),
    ("bridges", f"free(X, Y), aggregate_all(count, A-B, {BESIDE}, 2)", "X Y"),
    ("bridges", f"free(X, _), aggregate_all(count, {BESIDE}, N), N > 9", "X"),
    ("bridges", "free(X, _), aggregate_all(count, P, stone(X, _, P), 1)", "X"),
    ("heaps", "heap(H, N), aggregate_all(count, (heap(_, M), M < N), 1)", "H"),
]


@pytest.mark.parametrize(("name", "formula", "variables"), CASES)
def test_equals_prolog(name, formula, variables):
    counted, states = feature(name, formula, variables), played_states(name)[::2]
    native, prolog = both_values(game(name).layout, counted, states)
    assert native == prolog
    assert len(set(prolog)) > 1, "a constant would show nothing"
