"""Both exports read the lines with numbers that Zenith reads, and no others."""

import random

import pytest

from tests.export.runs import Case, Recipe, make_run
from tests.export.tools import Library, prolog
from tests.support import source
from zenith.engine.states.notation import Notation
from zenith.errors import InputError
from zenith.logic.printing import write

NUMBERS = """number_field(heap(Heap, _)) :- start(Heap, _).
number_field(taken(Player, _)) :- role(Player).
number_field(level(_)).
fluent(level(N)) :- between(-12, 12, N).
initially(level(-10)).
"""
TURN = "turn_symbol('1', [to_move(first)]). turn_symbol('2', [to_move(second)]).\n"
CELLS = """board([[a, gap, b]]).
fluent(lit(a)). fluent(lit(b)).
cell_symbol('1', Cell, [lit(Cell)]) :- Cell \\== gap.
cell_symbol('-', Cell, []) :- Cell \\== gap.
"""


def damaged(line, rng):
    at = rng.randrange(len(line) + 1)
    stray = rng.choice(["", "", *"0123-+. ,|;x", " 1", "\xa0"])
    return line[:at] + stray + line[at + rng.randrange(3) :]


@pytest.mark.parametrize(
    ("symbols", "sound"),
    [("", "3 0 6 13 1 -10"), (TURN, "2 3 0 6 13 1 -10"), (TURN + CELLS, "1- 2 3 0 6 13 1 -10")],
    ids=["alone", "after_the_turn", "after_cells"],
)
def test_damaged_lines_are_read_alike(symbols, sound, tmp_path):
    (tmp_path / "game.pl").write_text(source("heaps").text + NUMBERS + symbols)
    given = Case(make_run(tmp_path, tmp_path / "game.pl", Recipe(())))
    layout, rng = given.game.layout, random.Random(0)
    notation, lines = Notation(layout), [sound, ";", *(damaged(sound, rng) for _ in range(200))]

    def read(line):
        try:
            return notation.parse([line.strip()])
        except InputError:
            return None

    states = list(map(read, lines))
    assert 20 < sum(state is None for state in states) < 180
    c = Library(given, tmp_path)
    assert list(map(c.parse, lines)) == [None if s is None else s[0].tolist() for s in states]
    listed = ("refused" if state is None else given.listed(state[0]) for state in states)
    goals = [
        f"catch(zenith_state({write(line)}, F), error(domain_error(state, _), _), F = refused),"
        f" ( F == {fluents} -> Answer = true ; Answer = false )"
        for line, fluents in zip(lines, listed, strict=True)
    ]
    assert prolog(given, tmp_path, *goals) == [True] * len(lines)
