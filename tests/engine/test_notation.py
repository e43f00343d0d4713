import numpy as np
import pytest

from tests.support import AFTER_F5, START, game, played_states
from zenith.engine.notation import Notation
from zenith.errors import InputError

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
