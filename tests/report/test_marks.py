"""The cells that are marked for a feature, on boards whose cells have several arguments."""

import json
import shutil
from functools import cache

import pytest

from tests.support import STORED, source
from zenith.analysis.boards import BoardView
from zenith.analysis.marks import marked_cells
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import Notation
from zenith.report import notes
from zenith.runs.running import discover
from zenith.runs.stored_run import load
from zenith.runs.trained import TrainedModel
from zenith.theory.source import Source
from zenith.theory.theory import Theory

GRID = """
role(1). role(2).
:- dynamic disc/3, to_move/1.
column(X) :- between(1, 5, X).
row(Y) :- between(1, 4, Y).
next(A, B) :- between(1, 4, A), B is A + 1.
fluent(disc(P, X, Y)) :- role(P), column(X), row(Y).
fluent(to_move(P)) :- role(P).
initially(to_move(1)).
blank(X, Y) :- column(X), row(Y), \\+ disc(_, X, Y).
legal(P, put(P, X, Y)) :- blank(X, Y).
adds(put(P, X, Y), disc(P, X, Y)).
adds(put(P, _, _), to_move(Q)) :- role(Q), Q \\== P.
deletes(put(P, _, _), to_move(P)).
pair(P) :- disc(P, X, Y), next(X, X2), disc(P, X2, Y).
pair(P) :- disc(P, X, Y), next(Y, Y2), disc(P, X, Y2).
transposed(Y, X) :- disc(1, X, Y).
edge(X, 1) :- disc(2, X, 1).
edge(1, Y) :- disc(1, 1, Y).
chain(X, Y) :- disc(2, X, Y).
chain(X, Y) :- next(X, X2), disc(1, X, Y), chain(X2, Y).
goal(P) :- pair(P).
final :- pair(_).
"""
OURS, THEIRS = {(1, 3), (2, 3), (3, 4), (5, 1), (5, 2)}, {(3, 3), (4, 1)}
BLANKS = {(x, y) for x in range(1, 6) for y in range(1, 5)} - OURS - THEIRS
DISCS = [f"disc({p}, {x}, {y})" for p, own in ((1, OURS), (2, THEIRS)) for x, y in own]
LOADS = "[offered(ab, 8), offered(ac, 0), offered(ad, 6), blocked(2), moves_left(3)]"


@cache
def evaluator(text):
    return Evaluator(Layout(Theory(Source("test.pl", text))))


def marked(text, state, formula):
    layout = evaluator(text).layout
    states = Notation(layout).parse([state])
    (cells,) = marked_cells(evaluator(text), layout.theory.typed(formula), states)
    return cells


@pytest.mark.parametrize(
    ("formula", "cells"),
    [
        ("[X, Y] disc(1, X, Y)", OURS),
        ("[X] disc(2, X, _)", THEIRS),
        ("[X] disc(1, X, 3)", {(1, 3), (2, 3)}),
        ("disc(1, 5, 2)", {(5, 2)}),
        # Two discs that share a coordinate, or whose coordinates are listed out of step.
        ("[X, Y, X2] disc(1, X, Y), next(X, X2), disc(1, X2, Y)", {(1, 3), (2, 3)}),
        (
            "[X, X2, Y2, Y] disc(1, X, Y), next(X, X2), next(Y, Y2), disc(1, X2, Y2)",
            {(2, 3), (3, 4)},
        ),
        ("[X, Y2] disc(1, X, Y), next(X, X2), next(Y, Y2), disc(1, X2, Y2)", {(2, 3), (3, 4)}),
        # Only what is listed is marked, if a whole cell is.
        ("[X, Y] disc(1, X, Y), next(X, X2), disc(2, X2, Y)", {(2, 3)}),
        # Only the cases that hold are marked.
        ("[X, Y, Y2] next(Y, Y2), (disc(2, X, Y) ; disc(2, X, Y2))", THEIRS),
        ("[X] column(X), (disc(2, X, 1) -> true ; disc(1, X, 4))", {(4, 1), (3, 4)}),
        ("[X] once((between(2, 5, X), disc(1, X, _)))", {(2, 3)}),
        # The fluents are in the definitions.
        ("pair(1)", {(1, 3), (2, 3), (5, 1), (5, 2)}),
        ("pair(2)", set()),
        ("[Y, X] transposed(Y, X)", OURS),
        ("[X, Y] edge(X, Y)", {(4, 1), (1, 3)}),
        ("[X, Y] chain(X, Y)", {(1, 3), (2, 3), *THEIRS}),
        ("[X, Y] blank(X, Y)", BLANKS),
        ("blank(_, _)", BLANKS),
        ("[X] column(X), \\+ disc(_, X, _)", set()),
        ("[X, Y] column(X), row(Y), to_move(1)", set()),
    ],
)
def test_each_marked_cell_comes_from_one_fluent(formula, cells):
    assert marked(GRID, f"[{', '.join(DISCS)}, to_move(1)]", formula) == cells


@pytest.mark.parametrize(
    ("formula", "cells"),
    [
        ("[Trunk, Call] excess(Trunk, Call)", {("ab", 8), ("ad", 6)}),
        ("[Trunk, C] capacity(Trunk, C), offered(Trunk, N), N > C", {("ab", 8), ("ad", 6)}),
        ("[Trunk, N] trunk(Trunk), blocked(N)", set()),
        ("[Trunk, N] moves_left(N), offered(Trunk, 0)", {("ac", 0)}),
    ],
)
def test_a_number_that_is_no_coordinate_marks_no_cell(formula, cells):
    assert marked(source("network_management").text, LOADS, formula) == cells


def test_a_numbered_role_is_not_drawn_as_a_coordinate():
    layout = evaluator(GRID).layout
    view = BoardView(layout)
    assert [piece.meaning for piece in view.pieces.values()] == ["disc(1, _, _)", "disc(2, _, _)"]
    (state,) = Notation(layout).parse(["[disc(1, 5, 1), disc(2, 2, 4)]"])
    assert view.picture(state).cells == "----1" + "-" * 10 + "-2---"


def test_notes_of_format_1_are_kept_only_if_their_marks_were_right(tmp_path, monkeypatch):
    simple, grid = shutil.copytree(STORED / "1-default", tmp_path / "simple"), tmp_path / "grid"
    discover(Source("grid.pl", GRID), grid, {"cycles": 1, "instances": 300})
    with monkeypatch.context() as patch:
        patch.setattr(notes, "FORMAT", 1)
        for folder in (simple, grid):
            notes.save_notes(TrainedModel(folder))
            assert json.loads((folder / notes.NOTES_FILE).read_text())["format"] == 1
    assert notes._stored(simple, load(simple)) is not None
    assert notes._stored(grid, load(grid)) is None
