"""Input past a limit is refused by a process that has little memory and time to do it in."""

import os
import resource
import subprocess
from pathlib import Path

import pytest

from tests.support import EXECUTABLE, START, THEORIES, source

pytestmark = pytest.mark.long
CAPS = {resource.RLIMIT_DATA: 2**30, resource.RLIMIT_CPU: 60}
"""Far more than a refusal needs, and far less than the input asks for."""
WALK = (THEORIES.parent / "gdl" / "walk.kif").read_text()
HEAPS = source("heaps").text
SPEC = "Define: X = 0; Define: O = 1; Define: e, f, g = 0..999; Define: m, n = 0..719;\n"
COUNT = "count othello --states start.obf"
DOUBLING = ", ".join(f"X{n + 1} = f(X{n}, X{n})" for n in range(60))
TOO_DEEP = "a term is nested deeper than the limit of 400"
IDLING = "legal(first, wait(first))."
TWELVE_CHOICES = " (or (even 0) (odd 0))" * 12


def nested(opening, core, closing, depth):
    return opening * depth + core + closing * depth


def refusal(folder, *arguments):
    def cap():
        for kind, most in CAPS.items():
            resource.setrlimit(kind, (most, most))

    (folder / "start.obf").write_text(START)
    command = [EXECUTABLE, *arguments]
    ended = subprocess.run(command, cwd=folder, preexec_fn=cap, capture_output=True, text=True)
    assert (ended.returncode, "Traceback" in ended.stderr) == (1, False), ended.stderr
    return ended.stdout + ended.stderr


@pytest.mark.parametrize(
    ("name", "command", "limit"),
    [
        ("big.pl", "check big.pl", "16 MB"),
        ("big.kif", "check big.kif", "16 MB"),
        ("big.spec", "compile big.spec", "1 MB"),
        ("big.txt", "run tic_tac_toe --out run --features big.txt", "16 MB"),
        ("big.player", "match othello big.player random", "16 MB"),
        ("big.wtb", "games othello big.wtb", "256 MB"),
        ("big/run.json", "show big", "256 MB"),
        ("big/player.json", "show big", "256 MB"),
        ("big.obf", "count othello blank(a1) --states big.obf", "65,536 characters"),
        ("big.csv", "mine othello --out run --states big.csv", "65,536 characters"),
    ],
)
def test_a_huge_file(tmp_path, name, command, limit):
    (file := tmp_path / name).parent.mkdir(exist_ok=True)
    file.touch()
    os.truncate(file, 2**36)  # It is sparse, and takes no room.
    message = refusal(tmp_path, *command.split())
    assert (name in message, f"limit of {limit}" in message) == (True, True), message


FILES = {
    "brackets.pl": (f"deep({nested('f(', 'a', ')', 10**6)}). {HEAPS}", f":1: {TOO_DEEP}"),
    "sum.pl": (f"deep(1{'+1' * 10**6}). {HEAPS}", f":1: {TOO_DEEP}"),
    "directive.pl": (f":- _ is 1{'+1' * 10**6}. {HEAPS}", f":1: {TOO_DEEP}"),
    "list.pl": (f"long({list(range(500))}). {HEAPS}", f":1: {TOO_DEEP}"),
    "fluents.pl": (f"{HEAPS} fluent(n(N)) :- between(1, 200000, N).", "limit of 100,000"),
    "answers.pl": (f"{HEAPS} fluent(n(N)) :- between(1, inf, N).", "limit of 1,000,000"),
    "loop.pl": (f"{HEAPS} :- repeat, fail.", "50,000,000 inferences"),
    "deep.kif": (nested("(f ", "a", ")", 10**6), "deeper than the limit of 100"),
    "rule.kif": (f"{WALK} (<= many{TWELVE_CHOICES * 5})", "over 4,096 cases"),
    "rules.kif": (f"{WALK} (<= many (or{f' (and{TWELVE_CHOICES})' * 9999}))", "over 20,000 cases"),
    "families.kif": (
        f"{WALK} (<= many{''.join(f' (true ?f{n})' for n in range(20))})",
        "over 20,000 cases",
    ),
    "deep.spec": (f"{SPEC} Sentence: F if {nested('(!', 'S(0, X)', ')', 10**4)};", "nested"),
    "steps.spec": (
        f"{SPEC} Sentence: F if EXISTS(e, f, g)[S(e + f, X) & S(g, O)];",
        "20,000,000 steps",
    ),
    "nodes.spec": (f"{SPEC} Sentence: F(m, n) if S(m, X) & S(n, O);", "500,000 nodes"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_that_asks_too_much(tmp_path, name):
    text, limit = FILES[name]
    Path(tmp_path, name).write_text(text)
    message = refusal(tmp_path, "compile" if name.endswith("spec") else "check", name)
    assert (name in message, limit in message) == (True, True), message


FORMULAS = {
    "20,000 characters": ("prolog", "blank(a1), " * 2000 + "true"),
    TOO_DEEP: ("prolog", "[" * 19_999),
    "limit of 400": ("prolog", nested("\\+ ", "blank(a1)", "", 1000)),
    "8,000 bits": ("prolog", "X is 9 ** (9 ** 9)"),
    "100,000": ("prolog", f"X0 = a, {DOUBLING}, X60 == X60"),
    "50,000,000 inferences": ("prolog", "between(1, 1000000000, X), X < 0"),
    "too many cells or values": (
        "native",
        "[A,B,C,D] blank(A), blank(B), blank(C), blank(D), A @< B, B @< C, C @< D",
    ),
}


@pytest.mark.parametrize("limit", FORMULAS)
def test_a_formula_that_asks_too_much(tmp_path, limit):
    engine, formula = FORMULAS[limit]
    assert limit in refusal(tmp_path, *COUNT.split(), "--engine", engine, formula)


def test_a_game_that_never_ends(tmp_path):
    Path(tmp_path, "idle.pl").write_text(HEAPS.replace("final :- ", "final :- fail, ") + IDLING)
    assert "play can never end" in refusal(tmp_path, "check", "idle.pl")
