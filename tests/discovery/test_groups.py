"""Where tables come from: what cells hold, and which cells belong together."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from tests.support import game, played_states, theory_with
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.function import EvaluationFunction, board_rows
from zenith.discovery.patterns.contents import find_contents
from zenith.discovery.patterns.groups import find_links, linked
from zenith.discovery.patterns.proposals import QUOTA, PatternProposer
from zenith.discovery.records import FeatureRecord
from zenith.play.game import make_game
from zenith.play.games import survey
from zenith.play.symmetry import find_symmetries

EDGE = "a1 b1 c1 d1 e1 f1 g1 h1"


@cache
def proposer(name):
    layout = game(name).layout
    return PatternProposer(layout, first_checkpoint(name), find_symmetries(game(name)).permutations)


def first_checkpoint(name):
    layout = game(name).layout
    function = EvaluationFunction(contents=tuple(find_contents(layout, played_states(name))))
    return Checkpoint(function=function, board=board_rows(layout))


def proposals(name, checkpoint=None):
    """The tables of several draws, by their cells."""
    draws = (np.random.default_rng(seed) for seed in range(6))
    tables = (
        t
        for rng in draws
        for t in proposer(name).propose(checkpoint or first_checkpoint(name), rng)
    )
    return {" ".join(map(",".join, table.images[0])): table for table in tables}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("othello", ["owns(black, Cell)", "owns(white, Cell)"]),
        ("bridges", ["stone(X, Y, red)", "stone(X, Y, blue)"]),
        ("heaps", []),
    ],
)
def test_contents_are_the_fluents_of_one_cell(name, expected):
    assert [
        each.at(each.variables) for each in first_checkpoint(name).function.contents
    ] == expected


def test_a_marker_on_a_piece_does_not_displace_the_pieces():
    marker = """
        :- dynamic latest/1.
        :- discontiguous fluent/1, adds/2, deletes/2.
        fluent(latest(Cell)) :- cell(Cell).
        adds(mark(_, Cell), latest(Cell)).
        deletes(mark(_, _), latest(Cell)) :- latest(Cell).
        """
    compiled = make_game(theory_with(marker, "tic_tac_toe"))
    contents = find_contents(compiled.layout, survey(compiled).states)
    assert [each.name for each in contents] == ["owns", "owns"]


def test_the_rules_and_the_layout_give_othello_s_classic_patterns():
    origins = {cells: table.origin for cells, table in proposals("othello").items()}
    assert origins[EDGE] in ("linked by line/3", "a line of the board")
    assert origins["a1 b2 c3 d4 e5 f6 g7 h8"] in ("linked by line/3", "a line of the board")
    assert origins["a1 b1 c1 a2 b2 c2 a3 b3 c3"] in ("linked by neighbor/3", "a rectangle")
    assert origins["a1 b1 c1 d1 e1 a2 b2 c2 d2 e2"] == "a rectangle"


def test_the_rules_give_lines_that_the_layout_does_not_show():
    layout = game("qubic").layout
    (link,) = find_links(layout)
    assert len({cells for cells in linked(link, 10) if len(cells) == 4}) == 76


def test_cells_that_were_singled_out_get_a_table_around_them():
    formula = "owns(black, S), member(S, [a1, h1, a8, h8])"
    record = FeatureRecord("f9", formula, ["S"], 2, "f1", "variable-specialize", 2)
    checkpoint = replace(first_checkpoint("othello"), features=(record,), pool={"f9": 0})
    triangle = proposals("othello", checkpoint)["a1 b1 c1 d1 a2 b2 c2 a3 b3 a4"]
    assert triangle.origin == "around the cells of f9"


def test_an_active_table_is_extended_symmetrically_and_not_proposed_again():
    checkpoint = first_checkpoint("othello")
    checkpoint = replace(
        checkpoint, function=replace(checkpoint.function, tables=(proposals("othello")[EDGE],))
    )
    found = proposals("othello", checkpoint)
    assert found[f"{EDGE} b2 g2"].origin == f"{checkpoint.function.tables[0].name}, extended"
    assert EDGE not in found


def test_a_cycle_tries_its_quota_of_different_tables():
    tables = proposer("othello").propose(first_checkpoint("othello"), np.random.default_rng(0))
    assert len({str(table.images) for table in tables}) == len(tables) == QUOTA
