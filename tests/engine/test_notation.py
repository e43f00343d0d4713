import random
import tracemalloc

import numpy as np
import pytest

from tests.support import AFTER_F5, START, game, played_states, theory_with
from zenith import files, limits
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import Notation
from zenith.errors import InputError, TheoryError

CLEAN = f"{START}\n{AFTER_F5}\n"


def read(tmp_path, data, name="othello"):
    path = tmp_path / "states.obf"
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    notation = Notation(game(name).layout)
    return [notation.write(state) for chunk in notation.read(path) for state in chunk]


def test_the_start_position_is_the_initial_state(othello):
    assert np.array_equal(Notation(othello.layout).parse([START]), othello.initial)


@pytest.mark.parametrize("name", ["othello", "heaps", "bridges"])
def test_what_is_written_reads_back(name):
    notation, states = Notation(game(name).layout), played_states(name)
    assert np.array_equal(notation.parse([notation.write(state) for state in states]), states)


@pytest.mark.parametrize(
    "saved",
    [
        *(
            CLEAN.encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        f"# Partie française\n{CLEAN}".encode("latin-1"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.lower(),
        CLEAN.strip(),
        CLEAN.replace("\n", "\n\n  \n"),
        CLEAN.replace("\n", "; G8:+18; é\n"),
        CLEAN.replace(" ", "\t"),
        CLEAN.replace(" ", ","),
        CLEAN.replace(" ", "\N{NO-BREAK SPACE}"),
        f"\ufeff{START}\n\ufeff{AFTER_F5}\n",
        " ".join(START[i : i + 8] for i in range(0, 66, 8)) + f"\n{AFTER_F5}",
        "[owns(white, d4), owns(black, e4), owns(black, d5), owns(white, e5), to_move(black)]\n"
        + AFTER_F5,
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, saved):
    assert read(tmp_path, saved) == [START, AFTER_F5]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (START[1:], r"64 cells.* 63 \+ 1 characters"),
        (f"-{START}", r"65 \+ 1 characters"),
        (START[:64], "side to move is missing"),
        (f"{START[:63]} XO", "characters"),
        (f"{START} O", "characters"),
        (f"-Q{START[2:]}", "'Q' is no symbol for cell b1"),
        (f"é{START[1:]}", "'é' is no symbol for cell a1"),
        (f"{START[:64]} -", "no symbol for the side to move"),
        ("My positions", "begin a title or a comment with #"),
        ("[owns(green, a1)]", r"owns\(green, a1\) is not among the fluents"),
        ("[owns(black, a1)", "Syntax error"),
        ("X" * 70_000, "longer than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_line_is_named_with_its_cause(tmp_path, line, cause):
    with pytest.raises(InputError, match=rf"states\.obf:3: .*{cause}"):
        read(tmp_path, f"{START}\n\n{line}\nalso bad\n")


def test_a_state_is_data_and_never_a_goal(tmp_path):
    trace = tmp_path / "trace"
    with pytest.raises(InputError, match="list of fluents"):
        read(tmp_path, f"open('{trace}', write, _)", "heaps")
    assert not trace.exists()


def random_lines(rng, clean):
    """Lines in one style, of which a few are damaged, restyled or not states at all."""

    def style():
        gap, width = rng.choice([" ", "\t", ", ", '"|"', "\xa0"]), rng.choice([3, 8, 64])
        lead, tail = rng.choice(["", "", " ", '"']), rng.choice(["", " ", "; X é", " ;"])

        def styled(line):
            rows = [line[:-2][i : i + width] for i in range(0, len(line) - 2, width)]
            return lead + gap.join([*rows, line[-1]]) + tail

        return styled

    usual = style()
    for line in rng.choices(clean, k=12):
        text = rng.choice([usual] * 9 + [style()])(rng.choice([line, line.lower()]))
        at = rng.randrange(len(text) + 1)
        stray = rng.choice(["", *"XO-? ,;#[\0\x7f\x0c\x85\ufeff\u0158"])
        damaged = text[:at] + stray + text[at + rng.randrange(2) :]
        yield rng.choices([text, damaged, f"#{text[1:]}", "", "[]"], [20, 2, 1, 1, 1])[0]


def one_by_one(notation, lines):
    """The lines' states, or else the first fault."""
    states = []
    for number, line in enumerate((line.strip().lstrip("\ufeff") for line in lines), 1):
        try:
            if line and line[0] not in "#%;":
                states += notation.parse([line]).tolist()
        except InputError as error:
            return f"{number}: {error}"
    return states


@pytest.mark.parametrize("name", ["othello", "tic_tac_toe"])
def test_lines_read_at_once_are_read_as_they_are_one_by_one(tmp_path, monkeypatch, name):
    notation, path, rng = Notation(game(name).layout), tmp_path / "states", random.Random(0)
    clean, kinds = list(map(notation.write, played_states(name))), set()
    for _ in range(120):
        monkeypatch.setattr(files, "_BLOCK_CHARACTERS", rng.choice([50, 400, 10_000]))
        monkeypatch.setattr("zenith.engine.states.notation._CHUNK", rng.choice([5, 100]))
        lines = list(random_lines(rng, clean))
        path.write_bytes(rng.choice(["\n", "\r\n", "\r"]).join(lines).encode())
        try:
            found = np.vstack(list(notation.read(path))).tolist()
        except InputError as error:
            found = str(error).removeprefix(f"{path}:")
        assert found == one_by_one(notation, lines), lines
        kinds.add(type(found))
    assert kinds == {list, str}


@pytest.mark.parametrize("end", ["\n", "\r\n", "; G8:+18; é\n", " ;\n# a comment\n\n"])
def test_regular_lines_are_not_parsed_one_by_one(tmp_path, monkeypatch, end):
    monkeypatch.delattr(Notation, "_split")
    assert read(tmp_path, f"# A title\n{CLEAN}".replace("\n", end)) == [START, AFTER_F5]


@pytest.mark.parametrize("block", [10, 40_000, 2**19])
def test_the_limit_on_a_line_is_exact_wherever_a_block_ends(tmp_path, monkeypatch, block):
    monkeypatch.setattr(files, "_BLOCK_CHARACTERS", block)
    longest = f"{START};".ljust(limits.LINE_CHARACTERS - 2)
    assert len(read(tmp_path, f"{CLEAN}{longest}\n{longest} ")) == 4
    with pytest.raises(InputError, match=":4: longer than the limit"):
        read(tmp_path, f"{CLEAN}{longest}\n{longest} \n{CLEAN}")


def test_wide_states_are_read_a_few_at_a_time(tmp_path):
    layout = Layout(theory_with("fluent(lamp(N)) :- between(1, 6400, N)."))
    path = tmp_path / "states"
    path.write_text("[]\n" * 4000)
    tracemalloc.start()
    try:
        count = sum(map(len, Notation(layout).read(path)))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert count == 4000
    assert peak < count * layout.words * 8


def test_a_blank_state_is_not_taken_for_an_empty_one():
    notation = Notation(game("network_management").layout)
    assert not notation.parse(["[]"]).any()
    with pytest.raises(InputError, match=r"it is blank; .* is \[\]"):
        notation.parse([" "])


@pytest.mark.parametrize("symbol", ["'#'", "xx", "f(x)"])
def test_a_symbol_is_one_character_with_no_other_meaning(symbol):
    theory = theory_with(f"board([[left]]). cell_symbol({symbol}, left, []).")
    with pytest.raises(TheoryError, match="cannot be a symbol of the notation"):
        Notation(Layout(theory))


TURN = "turn_symbol('1', [to_move(first)]). turn_symbol('2', [to_move(second)])."
COUNTERS = """number_field(heap(Heap, _)) :- start(Heap, _).
number_field(taken(Player, _)) :- role(Player)."""
LAMPS = """board([[a, gap, b]]).
fluent(lit(a)). fluent(lit(b)). fluent(level(N)) :- between(-12, 12, N).
initially(lit(b)). initially(level(-10)).
cell_symbol('1', Cell, [lit(Cell)]) :- Cell \\== gap.
cell_symbol('0', Cell, []) :- Cell \\== gap.
number_field(level(_))."""


@pytest.fixture(scope="module")
def counting():
    """A notation with cells, a filler among them, a turn and numbers, all written in digits."""
    return Notation(Layout(theory_with(f"{TURN}\n{LAMPS}\n{COUNTERS}")))


def test_numbers_follow_the_symbols(counting, tmp_path):
    listed = """[lit(a), to_move(second), level(-10), heap(left, 3), heap(middle, 0),
        heap(right, 6), taken(first, 13), taken(second, 1)]"""
    (state,) = counting.parse([listed])
    assert counting.write(state) == "10 2 -10 3 0 6 13 1"
    path = tmp_path / "states"
    path.write_text('10 2 -10 3 0 6 13 1\n"1,0",2,-10|3 0 6|13\t1; 5\n10 2 -10 3 0 6 1 13\n')
    assert (np.vstack(list(counting.read(path))) == state).all(1).tolist() == [True, True, False]


def test_a_notation_of_numbers_needs_no_board():
    layout = Layout(theory_with(f"{TURN}\n{COUNTERS}"))
    notation, states = Notation(layout), played_states("heaps")
    lines = list(map(notation.write, states))
    assert notation.write(game("heaps").initial[0]) == "1 3 4 6 0 0"
    assert not any(line.startswith("[") for line in lines)
    assert np.array_equal(notation.parse(lines), states)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("10 2 -10 3 0 6 13", "2 cells, a space and the side to move, a space and 6 numbers"),
        ("10 2 -10 3 0 6 13 1 1", "6 numbers, but this line has 2 . 1 . 3"),
        ("102 -10 3 0 6 13 1", "6 numbers"),
        ("10 2 -13 3 0 6 13 1", r"'-13' is no value of level\(_\), which runs from -12 to 12"),
        ("10 2 0 3 x 6 13 1", r"'x' is no value of heap\(middle, _\)"),
        ("12 2 0 3 0 6 13 1", "'2' is no symbol for cell b"),
    ],
)
def test_a_bad_line_of_numbers_has_its_cause(counting, line, cause):
    with pytest.raises(InputError, match=cause):
        counting.parse([line])


@pytest.mark.parametrize(
    "fluents",
    [
        "heap(left, 1), to_move(first)",
        "heap(left, 1), heap(left, 2), to_move(first)",
        "heap(left, 1), to_move(first), to_move(second)",
        "heap(left, 1), taken(first, 0), to_move(first)",
        "heap(left, 1)",
        "to_move(first)",
    ],
)
def test_a_state_that_the_notation_cannot_show_is_written_as_a_list(fluents):
    notation = Notation(Layout(theory_with(f"{TURN} number_field(heap(left, _)).")))
    (state,) = notation.parse([f"[{fluents}]"])
    can_be_shown = fluents == "heap(left, 1), to_move(first)"
    assert notation.write(state) == ("1 1" if can_be_shown else f"[{fluents}]")


@pytest.mark.parametrize("field", ["heap(_, _)", "heap(left, 1)", "to_move(_)", "pile(_)", "_"])
def test_a_number_field_is_a_fluent_with_one_integer_left_open(field):
    with pytest.raises(TheoryError, match="one variable in place of an integer"):
        Notation(Layout(theory_with(f"number_field({field}).")))
