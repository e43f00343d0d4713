"""Pictures of boards whose cells hold counts, or only fill out a grid."""

from tests.support import source
from zenith.analysis.boards import BoardView
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import Notation
from zenith.report.text.drawing import drawn
from zenith.theory.theory import Theory


def drawing(name, line):
    layout = Layout(Theory(source(name)))
    view, (state,) = BoardView(layout), Notation(layout).parse([line])
    return list(drawn(view.rows, *view.picture(state)))


def test_a_count_is_drawn_in_its_cell():
    assert drawing("kalah", "N 0 0 1 3 14 0 13 1 2 0 0 0 3 11") == [
        "   3   0   0   0   2   1    n6 to n1",
        "   0   0   1   3   14  0    s1 to s6",
        "  store(south, 13), store(north, 11), to_move(north)",
    ]


def test_a_cell_that_has_no_symbol_is_left_blank():
    assert drawing("nine_mens_morris", f"W---B{'-' * 19} W 8 8 2")[:3] == [
        "     a  b  c  d  e  f  g",
        "  7  W        -        -",
        "  6     -     B     -",
    ]
