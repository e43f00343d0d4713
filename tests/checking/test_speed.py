"""What `check` says of a rule that stays in Prolog, and that following its advice works."""

import pytest

from tests.support import pairs_with
from zenith.checking.speed import left_to_prolog
from zenith.play.game import make_game
from zenith.play.perft import perft
from zenith.theory.theory import Theory

LEGAL = "legal(P, put(P, C)) :-\n    role(P),\n    "
# The rules, the line and the goal to blame, words of the advice, and the rules that follow it.
CASES = [
    (
        f"{LEGAL}findall(X, free(X), Xs),\n    nth1(I, Xs, C), I < 3.",
        (3, "findall("),
        "ask the fluents",
        f"{LEGAL}free(C), aggregate_all(count, (free(X), X < C), N), N < 2.",
    ),
    (
        f"{LEGAL}catch(free(C), _, fail).",
        (3, "catch(free("),
        "call the goals that read the state directly",
        f"{LEGAL}free(C).",
    ),
    (
        f"{LEGAL}test(Name), Goal =.. [Name, C],\n    cell(C), call(Goal).\ntest(free).",
        (4, "call("),
        "calls the goal by name",
        f"{LEGAL}cell(C), free(C).",
    ),
    (
        f"{LEGAL}cell(C), far(C, N), N < 3, free(C).\n:- table far(_, min).\n"
        "far(1, 0).\nfar(D, N) :- far(C, M), next(C, D), \\+ owns(a, C), N is M + 1.",
        (3, "far("),
        "table the plain relation",
        f"{LEGAL}far(C, N), N < 3, free(C).\n:- table far/2.\n"
        "far(1, 0).\nfar(D, N) :- far(C, M), M < 6, next(C, D), \\+ owns(a, C), N is M + 1.",
    ),
    (
        f"{LEGAL}free(C),\n    once((owns(_, X), X > 5 ; X = 0)), 12 // (C - X) > 0.",
        (4, "12 //"),
        "guard the goal",
        f"{LEGAL}free(C),\n    once((owns(_, X), X > 5 ; X = 0)), C =\\= X, 12 // (C - X) > 0.",
    ),
]


@pytest.mark.parametrize(("slow", "blamed", "advice", "fast"), CASES)
def test_the_rewrite_that_a_note_suggests_compiles_to_the_same_game(slow, blamed, advice, fast):
    before, after = (make_game(Theory(pairs_with(rules))) for rules in (slow, fast))
    ((line, message),) = left_to_prolog(before)
    assert (line, advice in message.partition("To compile it")[2]) == (blamed[0], True), message
    assert f"The goal `{blamed[1]}" in message
    assert (left_to_prolog(after), perft(after, 4)) == ([], perft(before, 4))


def test_a_note_names_the_included_file_of_its_goal(zenith, tmp_path):
    (tmp_path / "part.pl").write_text(f"% Moves.\n{LEGAL}catch(free(C), _, fail).\n")
    lines = [line for line in pairs_with("").text.splitlines() if not line.startswith("legal")]
    (tmp_path / "game.pl").write_text("\n".join([*lines, ":- include(part).\n"]))
    assert "part.pl:4: note: Prolog plays the legal moves" in zenith("check", "game.pl")[1]
