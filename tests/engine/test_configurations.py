import numpy as np
import pytest

from tests.support import game, played_states, scattered_boards
from zenith.discovery.patterns.contents import find_contents
from zenith.engine import _lookup
from zenith.engine.configurations import Group, Lookup, entry_count, entry_numbers
from zenith.engine.states.symmetries import renamed
from zenith.play.symmetry import find_symmetries

SQUARE = np.arange(64).reshape(8, 8)
PERMUTATIONS = [np.flip(g, axes).ravel() for g in (SQUARE, SQUARE.T) for axes in ((), 0, 1, (0, 1))]
EDGE, BLOCK = (
    Group.of(range(8), PERMUTATIONS),
    Group.of([0, 1, 2, 3, 4, 8, 9, 10, 11, 12], PERMUTATIONS),
)


def kinds_of(name):
    contents = find_contents(game(name).layout, played_states(name))
    return [game(name).theory.feature(c.at(c.variables), c.variables) for c in contents]


def entries(name, groups, states):
    lookup = Lookup(game(name).layout, kinds_of(name), groups)
    values = np.full((len(states), lookup.columns + 2), -1, np.float32)
    lookup.fill(states, values, 1)
    assert (values[:, [0, -1]] == -1).all()
    return values[:, 1:-1].astype(int)


def prolog_contents(name, states):
    """For each state and lane, one more than the first kind that Prolog finds there."""
    layout = game(name).layout
    held = np.zeros((len(states), layout.board.size), int)
    for content, kind in reversed(list(enumerate(kinds_of(name), 1))):
        answers = layout.theory.prolog.solve_in(kind.formula, kind.variables, layout.unpack(states))
        for row, cells in zip(held, answers, strict=True):
            row[[layout.board.lane(cell) for cell in cells]] = content
    return held


@pytest.mark.parametrize("name", ["othello", "bridges", "connect_four", "qubic"])
def test_selects_the_entries_that_prolog_does(name):
    states, rng = played_states(name, 100), np.random.default_rng(0)
    permutations, size = find_symmetries(game(name)).permutations, game(name).layout.board.size
    groups = [Group.of(rng.permutation(size)[:n].tolist(), permutations) for n in (1, 3, 7)]
    groups.append(
        Group.of(np.unique([permutation[0] for permutation in permutations]).tolist(), permutations)
    )
    held, base, first, expected = prolog_contents(name, states), len(kinds_of(name)) + 1, 0, []
    for group in groups:
        for copy in group.copies:
            numbers = np.ravel_multi_index(held[:, copy].T, (base,) * len(copy))
            expected.append(first + entry_numbers(group, base)[numbers])
        first += entry_count(group, base)
    assert entries(name, groups, states).tolist() == np.transpose(expected).tolist()


def test_a_turned_board_selects_the_same_entries(othello):
    states = scattered_boards()
    expected = np.sort(entries("othello", [EDGE, BLOCK], states))
    for permutation in PERMUTATIONS:
        turned = othello.layout.permuted(states, renamed(othello.layout, permutation, {}))
        assert (np.sort(entries("othello", [EDGE, BLOCK], turned)) == expected).all()


def test_mirror_images_within_a_group_share_an_entry():
    assert (len(EDGE.copies), entry_count(EDGE, 3)) == (4, (3**8 + 3**4) // 2)
    assert (len(BLOCK.copies), entry_count(BLOCK, 3)) == (8, 3**10)


def test_a_group_is_the_same_from_any_of_its_images():
    assert Group.of([63, 7, 15, 23, 31, 39, 47, 55], PERMUTATIONS) == EDGE


def test_groups_pay_once_for_reading_a_cell():
    both = EDGE.footprint(2) | BLOCK.footprint(2)
    assert sum(both.values()) == 2 * 48 + 4 * (8 + 4) + 8 * (10 + 4)


@pytest.mark.parametrize(
    "wrong",
    [
        {"bits": [64]},
        {"cells": [1]},
        {"cells": [-1]},
        {"copies": [2, 0, -1]},
        {"copies": [-1, 0, -1]},
        {"copies": [1, 0, 1]},
        {"copies": [17, 0, -1], "cells": [0] * 17},
        {"column": 1},
        {"kinds": 0},
    ],
)
def test_c_refuses_to_leave_its_arrays(wrong):
    def call(bits=(0,), copies=(1, 0, 0), cells=(0,), kinds=1, column=0):
        output, folds = np.zeros(1, np.float32), np.array([5, 6], np.uint16)
        tables = (np.array(each, np.int32) for each in (bits, copies, cells))
        _lookup.entries(np.ones(1, np.uint64), *tables, folds, output, 1, kinds, column)
        return output[0]

    assert call() == 6
    with pytest.raises(ValueError, match="out of range"):
        call(**wrong)
