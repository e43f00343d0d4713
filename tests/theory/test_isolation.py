"""A theory keeps to itself: its output, input, flags and tests touch nothing else."""

import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import EXECUTABLE, pairs_with
from zenith.errors import TheoryError
from zenith.logic.terms import Var
from zenith.theory.reading import parse
from zenith.theory.theory import Theory

TESTS = ":- begin_tests(game).\ntest(cells) :- helper.\nhelper :- cell(1).\n:- end_tests(game)."


def answers(theory, goal):
    return [value for (value,) in theory.prolog.findall(parse(goal), Var("X"))]


def test_its_output_goes_to_standard_error(capfd):
    printing = """:- initialization(writeln(loading)).
    noisy(X) :- X = 1, format("one~n"), format(user_output, "two~n", []), print(three), nl."""
    assert answers(Theory(pairs_with(printing)), "noisy(X)") == [1]
    assert capfd.readouterr() == ("", "loading\none\ntwo\nthree\n")


@pytest.mark.long
def test_a_command_prints_only_its_result_and_does_not_wait_for_input(tmp_path):
    text = pairs_with(
        ":- initialization((write(move), read(_))).\nfree(C) :- cell(C), print(C), \\+ owns(_, C)."
    ).text
    (tmp_path / "game.pl").write_text(text)
    reading, never_written = os.pipe()
    command = [EXECUTABLE, "match", "game.pl", "random", "random", "--games", "4", "--json"]
    ended = subprocess.run(command, cwd=tmp_path, stdin=reading, capture_output=True, timeout=120)
    os.close(reading)
    os.close(never_written)
    assert json.loads(ended.stdout)["games"] == 4
    assert ended.stderr.startswith(b"move")


def test_a_loop_that_prompts_for_input_is_stopped_with_its_line():
    with pytest.raises(TheoryError, match=r"game.pl:1: .* has no standard input"):
        Theory(pairs_with(":- initialization(play).\nplay :- read(Move), ( Move == quit ; play )."))


@pytest.mark.parametrize(
    ("directive", "goal", "own", "usual"),
    [
        (
            "set_prolog_flag(prefer_rationals, true)",
            "( float(1 / 2) =:= 0.5, Y is 1 / 2, float(Y) -> X = float ; X = exact )",
            "exact",
            "float",
        ),
        (
            "set_prolog_flag(occurs_check, true)",
            "( \\+ Y = f(Y) -> X = fails ; X = loops )",
            "fails",
            "loops",
        ),
        ("nb_setval(size, 6)", "( nb_current(size, X) -> true ; X = none )", 6, "none"),
    ],
)
def test_its_settings_hold_for_it_alone(directive, goal, own, usual):
    probe = f"probe(X) :- {goal}."
    before, setter, after = (
        Theory(pairs_with(f"{extra}\n{probe}")) for extra in ("", f":- {directive}.", "")
    )
    found = [answers(theory, "probe(X)") for theory in (setter, before, after, setter)]
    assert found == [[own], [usual], [usual], [own]]
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(answers, setter, "probe(X)").result() == [own]


def test_a_lambda_means_the_same_whichever_libraries_other_theories_loaded():
    rule = "after(X) :- Step = 2, maplist([A, B]>>(B is A + Step), [1], [X])."
    for extra in ("", ":- use_module(library(yall)).", ""):
        assert answers(Theory(pairs_with(f"{extra}\n{rule}")), "after(X)") == [3]


def test_its_unit_tests_are_left_out_and_its_lines_keep_their_numbers():
    for _ in range(2):
        theory = Theory(pairs_with(f":- encoding(utf8).\n{TESTS}\nlast."))
        assert ("helper", 0) not in theory.rules.clauses
        assert theory.rules.clauses["last", 0][0].line == 6


def test_random_starts_are_the_same_each_time_that_it_loads():
    source = pairs_with(
        "start([to_move(a), owns(b, C)]) :- between(1, 3, _), random_between(1, 6, C)."
    )
    first = Theory(source)
    assert first.prolog.starts() == first.prolog.starts() == Theory(source).prolog.starts()
    assert len(first.prolog.starts()) > 1
