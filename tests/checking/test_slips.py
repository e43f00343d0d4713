"""Ordinary slips are located, and sound Prolog raises no alarm."""

from pathlib import Path

import pytest

from tests.support import pairs_with, source
from zenith import load_theory
from zenith.checking.check import checked_game
from zenith.checking.speed import left_to_prolog
from zenith.errors import FormulaError, TheoryError
from zenith.parallel.interpreter import tuned_interpreter
from zenith.play.game import make_game
from zenith.play.perft import perft
from zenith.theory.source import Source
from zenith.theory.theory import Theory

FREE = "free(C) :- cell(C), \\+ owns(_, C)"
CLPFD = ":- use_module(library(clpfd)).\n"


def findings(theory):
    """The warnings and the faults, a line each."""
    found = []
    try:
        checked_game(theory, lambda place, cause: found.append(f"{place}: warning: {cause}"))
    except TheoryError as error:
        found += str(error).splitlines()
    return found


@pytest.mark.parametrize(
    "extra",
    [
        f"{CLPFD}legal(P, put(P, C)) :- C in 1..6, label([C]), \\+ owns(_, C).",
        f"{CLPFD}goal(P) :- D #= C + 1, owns(P, C), owns(P, D).",
        "goal(P) :- role(P), length(L, 2), maplist(cell, L), L = [A, B], B =:= A + 1, all(P, L).\n"
        "all(_, []).\nall(P, [C|Cs]) :- owns(P, C), all(P, Cs).",
        "goal(P) :- owns(P, C), memberchk(C-D, [1-2, 2-3, 3-4, 4-5, 5-6]), owns(P, D).",
        "goal(P) :- owns(P, C), next(C, D), owns(P, D), C-D \\= 9-_.",
        "next(C, D) :- findall(X, cell(X), Cells), member(X, Cells), C = X, nextto(C, D, Cells).",
        "two --> [A, B], { next(A, B) }.\ngoal(P) :- phrase(two, [C, D]), owns(P, C), owns(P, D).",
        "next(C, D) :- cell(C), Sum = C + 1, D is Sum, cell(D).",
        ":- dynamic next/2.\nnext(0, 0).\n"
        ":- forall(between(1, 5, C), (D is C + 1, assertz(next(C, D)))).",
        "play :- to_move(P), read(Move), legal(P, Move), assertz(owns(P, 1)), play.",
        "start([to_move(a)]) :- random(X), X < 2.",
        "adds(swap(P, C), F) :- adds(pit(P, C), F).\nadds(pit(P, C), owns(P, C)).",
    ],
    ids=lambda text: text[-30:],
)
def test_sound_prolog_raises_no_alarm(extra):
    warnings = []
    game = checked_game(pairs_with(extra), lambda *warning: warnings.append(warning))
    assert (warnings, list(left_to_prolog(game)), perft(game, 4)) == ([], [], 280)


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        (f"{FREE}, random(X), X < 2.", "1: random/1 draws a random number"),
        (f"{FREE}, random_float < 2.", "1: random_float/0 draws a random number"),
        (f"{FREE}, G = maybe(1.0), call(G).", "1: maybe/1 draws a random number"),
        (
            f"{FREE}, maplist(mix, [[C]], _).\nmix(A, B) :- random_permutation(A, B).",
            "2: random_perm",
        ),
        (f"{FREE}, get_time(T), T > 0.", "1: get_time/1 reads the clock"),
        (f"{FREE}, forall(fail, read(_)).", "1: read/1 reads input"),
        (f"{FREE}, assertz(seen(C)).", "1: assertz/1 changes the database"),
        (f"{FREE}, flag(calls, N, N + 1).", "1: flag/3 uses a store that all theories share"),
        ("start([to_move(a)]) :- nb_setval(x, 1).", "1: nb_setval/2 changes the database"),
        (f"{FREE}, trace.", "1: a theory must not call trace"),
        (f"{FREE}, maplist(cel, [C]).", "1: cel/1 is not defined; did you mean cell/1?"),
        (
            "adds(putt(P, C), owns(P, C)).",
            "1: no legal move is putt/2, so this effect never happens",
        ),
        ("deletes(put(P), to_move(P)).", "1: no legal move is put/1, so this effect never happens"),
        (
            "deletes(put(P, C), own(P, C)).",
            "1: fluent/1 does not declare own/2; did you mean owns/2?",
        ),
        (
            "goal(P) :- findall(C, owns(P, C), Cs), member(C, Cs), next(C, D), owns(P, D).",
            "1: P is unbound in findall",
        ),
        ("initially(to_move(b)).", "1: at first, a and b are to move at once"),
        ("adds(put(P, 3), to_move(P)).", "1: after put("),
        (f"{FREE}, small(C).\nsmall(C) :- 1 // (C - 5) < 9.", "2: Arithmetic: evaluation error"),
        (
            "adds(put(P, C), owns(P, D)) :- next(C, D), D // 0 > 1.",
            "1: Arithmetic: evaluation error",
        ),
        (
            "final :- owns(a, 1), \\+ free(1), fail.\n"
            "deletes(put(_, C), owns(_, D)) :- cell(D), D \\= C.",
            "1: play can never end",
        ),
        ("goal(P) :- owns(P, C), next(C, D), owns(P, E).", "1: warning: singleton variables: D, E"),
        ("adds(put(P, C), owns(P, C + 0)) :- C > 6.", "1: warning: C + 0 is not calculated in"),
        (
            "legal(P, put(P, C)) :- free(C).\nlegal(b, wait) :- owns(b, 1).",
            "2: warning: no clause of adds/2",
        ),
        (":- exists_file(data) -> true ; true.", "1: warning: exists_file/1 uses a file"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_slip_is_reported_at_its_line(extra, expected):
    first, *_ = findings(pairs_with(extra))
    assert first.startswith(f"game.pl:{expected}")


@pytest.mark.parametrize("name", ["time", "date", "random", "last"])
@pytest.mark.parametrize(
    "declaration", ["fluent({}(N)) :- cell(N).", "fluent(F) :- cell(N), F = {}(N)."]
)
def test_a_fluent_may_have_the_name_of_a_library_predicate(name, declaration):
    rules = f"adds(put(_, C), {name}(C)).\nfinal :- {name}(N), N > 5.\n{declaration.format(name)}"
    assert findings(Source("game.pl", f"{source('pairs').text}{rules}\n")) == []


def test_equals_for_is_gets_its_line_as_well_as_the_error_that_it_leads_to():
    warning, fault = findings(pairs_with("next(C, D) :- cell(C), D = C + 1, cell(D)."))
    assert warning == "game.pl:1: warning: D = C + 1 does not calculate; did you mean D is C + 1?"
    assert fault.startswith("game.pl:7: Type error: `integer' expected")


@pytest.mark.parametrize(
    ("old", "new", "difference"),
    [
        (
            "put(P, C)) :- free(C).",
            "put(P, C)) :- free(C), \\+ (C = 6, owns(a, 1)).",
            "in Prolog is put(",
        ),
        ("owns(P, C)).", "owns(P, C)) :- \\+ (C = 6, owns(a, 1)).", "in Prolog does owns("),
        ("final :- goal(_).", "final :- goal(_).\noutcome(_, 7).", "is the outcome of a 7"),
    ],
)
def test_compiled_rules_that_differ_from_prolog_are_caught(old, new, difference, monkeypatch):
    text = source("pairs").text
    miscompiled = make_game(Theory(Source("game.pl", text.replace(old, new))))

    def with_defect(theory):
        miscompiled.theory = theory
        return miscompiled

    monkeypatch.setattr("zenith.checking.check.make_game", with_defect)
    (fault,) = findings(Source("game.pl", text))
    assert "the compiled rules and Prolog disagree" in fault
    assert difference in fault


@tuned_interpreter()
def test_a_predicate_that_is_too_large_is_not_said_to_run_in_c():
    game = checked_game(pairs_with("top :- up(0).\nup(N) :- free(1), M is N + 1, up(M)."))
    assert "top/0 is too large to compile on its own" in left_to_prolog(game)[0].message


def test_a_formula_cannot_reach_a_side_effect():
    with pytest.raises(FormulaError, match=r"reaches random/1, .* \(game.pl:1\)"):
        Theory(pairs_with("lucky :- random(X), X < 0.5.")).typed("free(1), lucky")


def test_python_refuses_a_random_rule(tmp_path):
    (tmp_path / "game.pl").write_text(pairs_with(f"{FREE}, random(X), X < 2.").text)
    with pytest.raises(TheoryError, match=r"game.pl:1: random/1 draws"):
        load_theory(tmp_path / "game.pl")


def test_other_commands_refuse_randomness_but_only_warn_of_remembered_answers(zenith):
    Path("random.pl").write_text(pairs_with(f"{FREE}, random(X), X < 2.").text)
    status, _, errors = zenith("perft", "random.pl", 1)
    assert (status, "random.pl:1: random/1 draws" in errors) == (1, True)
    Path("memo.pl").write_text(
        pairs_with("opp(P, Q) :- select(P, [a, b], [Q]), assertz(seen(P)).").text
    )
    status, output, errors = zenith("perft", "memo.pl", 1)
    assert (status, output, "warning: memo.pl:1: assertz/1" in errors) == (0, "depth 1: 6\n", True)
