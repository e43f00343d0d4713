import os
import re
import subprocess
import sys

import pytest

from tests.support import source, theory_with
from zenith.errors import FormulaError, InputError, TheoryError
from zenith.logic.terms import Var
from zenith.theory.reading import parse
from zenith.theory.source import Source
from zenith.theory.theory import Theory

NEXT_LINE = source("heaps").text.count("\n") + 2


def value(theory, formula, variables):
    return theory.prolog.count(theory.typed(formula, ",".join(variables)), [theory.initial])[0][0]


@pytest.mark.parametrize(
    ("variables", "expected"), [([], 1), (["X"], 10), (["Y"], 2), (["X", "Y"], 10), (["D"], 8)]
)
def test_a_value_is_the_number_of_distinct_bindings(othello, variables, expected):
    # At the start each of Black's two discs has five empty neighbours, and they share none.
    formula = "owns(black, Y), neighbor(X, D, Y), blank(X)"
    assert value(othello.theory, formula, variables) == expected


def test_a_binding_with_two_proofs_counts_once(othello):
    assert value(othello.theory, "(owns(black, S) ; owns(_, S))", ["S"]) == 4


def test_othello_says_nothing_of_strategy():
    assert not re.search(
        "corner|edge|mobil|stab|frontier|centre|center", source("othello").text, re.I
    )


def test_discovery_starts_from_the_first_roles_win(othello):
    assert othello.theory.goal("black").formula == parse("win(black)")


def test_theories_do_not_clash():
    first, second = theory_with("extra(1)."), theory_with("extra(2).")
    found = [theory.prolog.findall(parse("extra(X)"), Var("X")) for theory in (first, second)]
    assert found == [[(1,)], [(2,)]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_a_theory_reads_the_same_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / 'l\'été "chaud".pl'
    path.write_text(source("heaps").text.replace("left", "'été'"), encoding, newline="\r\n")
    assert Theory.load(path).fluents[0] == parse("heap('été', 0)")


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("broken(a b).", f"test.pl:{NEXT_LINE}: Syntax error"),
        (":- halt.", f"test.pl:{NEXT_LINE}: a theory must not call halt"),
        (":- no_such_goal.", f"test.pl:{NEXT_LINE}: .*no_such_goal/0"),
        ("heap(left, 1).", f"test.pl:{NEXT_LINE}: heap/2 is a fluent"),
        ("initially(heap(left, 9)).", r"heap\(left, 9\) is not among the fluents"),
        ("fluent(mood(_)).", "fluent/1 leaves a variable"),
        ("mode(points(in, out)).", r"must be \+, - or \?"),
    ],
)
def test_a_faulty_theory_is_refused_with_the_cause(extra, message):
    with pytest.raises(TheoryError, match=message):
        theory_with(extra)


@pytest.mark.parametrize(
    ("extra", "read"),
    [
        ("board([left, right]).", Theory.board),
        ("start(to_move(first)).", lambda t: t.prolog.starts()),
    ],
)
def test_a_declaration_that_lacks_a_list_is_refused(extra, read):
    with pytest.raises(TheoryError, match=r"/1 takes a list of .* is not a list"):
        read(theory_with(extra))


def test_a_role_is_named_in_any_letter_case_and_needs_no_quotes():
    theory = theory_with("role(playerOne). role('Black'). role(black).")
    typed = ["FIRST", "playerone", "Black", "'Black'", "black"]
    assert list(map(theory.role_number, typed)) == [0, 2, 3, 3, 4]


def test_missing_declarations_are_listed():
    with pytest.raises(TheoryError, match=r"must define fluent/1.*final/0"):
        Theory(Source("bare.pl", "role(a)."))


def test_an_unknown_theory_lists_the_bundled_ones():
    with pytest.raises(InputError, match=r"no such file.*othello"):
        Theory.load("otello")


@pytest.mark.parametrize(
    "formula", ["X is 2 ** 100000", "X is 3 ** 100000", "X is 1 << 7000, Y is X * X, Y > 0"]
)
def test_an_integer_past_the_limit_is_refused_however_prolog_stores_it(othello, formula):
    assert value(othello.theory, "X is 2 ** 7000", ["X"]) == 1
    with pytest.raises(TheoryError, match="past the limit of 8,000 bits"):
        value(othello.theory, formula, [])


def test_a_call_that_never_ends_is_stopped():
    with pytest.raises(TheoryError, match="did not end"):
        value(theory_with("spin :- spin."), "spin", [])


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("owns(black, S", "Syntax error"),
        ("blank(a1). blank(a2)", "text follows"),
        ("", "empty"),
        ("legal_mov(black, S)", "unknown predicate legal_mov/2; did you mean legal_move/2"),
        ("\\+ owns(black)", "unknown predicate owns/1"),
        ("blank(S), S", "S is not a goal"),
        ("3", "3 is not a goal"),
        ("halt", "unknown predicate halt/0"),
        ("findall(_, assertz(x), _)", "unknown predicate assertz/1"),
        ("system:shell(ls)", "unknown predicate :/2"),
        ("blank(a1), " * 500 + "true", "nested deeper"),
        ("x" * 30_000, "longer than the limit"),
        ("X is 1 + random(10), X > 4", r"random\(10\) has no fixed value"),
        ("cputime > 1", "cputime has no fixed value"),
        ("blank(" + "9" * 5000 + ")", "past the limit of 8,000 bits"),
        ("X = _{a: 1}", "dicts"),
        ("blank(S), S = '$zenith_variable'(1)", "reserved names"),
    ],
    ids=lambda text: text[:24],
)
def test_a_bad_formula_is_refused_with_the_cause(othello, formula, message):
    with pytest.raises(FormulaError, match=message):
        othello.theory.typed(formula)


@pytest.mark.parametrize(
    ("clause", "formula"),
    [
        ("holds(G) :- G.", "holds(shell(ls))"),
        ("holds(G) :- call(G).", "G = (heap(_, _), shell(ls)), holds(G)"),
        ("holds(G) :- helper(G). helper(G) :- \\+ \\+ G.", "holds(system:halt)"),
        ("holds(G) :- once(G).", "member(G, [[file]]), holds(G)"),
        ("holds(Name) :- G =.. [Name, ls], ignore(G).", "holds(shell)"),
        ("holds(Name) :- maplist(Name, [file]).", "holds(delete_file)"),
        ("holds(G) :- maplist(call, [G]).", "holds(shell(ls))"),
        ("holds(G) :- maplist([X]>>X, [G]).", "holds(shell(ls))"),
        ("holds(G) :- setof(X, Y^G, [X, Y]).", "holds(process_create(a, b, c))"),
    ],
)
def test_a_formula_cannot_have_the_theory_run_a_goal_for_it(clause, formula):
    with pytest.raises(FormulaError, match="runs terms as goals"):
        theory_with(clause).typed(formula)


def test_a_theory_may_still_be_handed_its_own_goals_and_any_plain_data():
    theory = theory_with("holds(G) :- G. numbers(L) :- maplist(integer, L). move(put(1)).")
    assert value(theory, "member(H, [left, shelf]), holds((heap(H, N), N > 0))", ["H"]) == 1
    assert value(theory, "holds(move(put(X)))", ["X"]) == 1
    assert value(theory, "numbers([1, 2]), \\+ numbers([shell])", []) == 1


def test_the_users_prolog_set_up_is_ignored(tmp_path):
    (tmp_path / "swi-prolog").mkdir()
    (tmp_path / "swi-prolog" / "init.pl").write_text(":- halt(3).")
    environment = os.environ | {
        "XDG_CONFIG_HOME": str(tmp_path),
        "SWI_HOME_DIR": str(tmp_path),
        "LC_ALL": "C",
    }
    script = "from zenith.theory.theory import Theory; print(Theory.load('othello').roles)"
    result = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True
    )
    assert result.stdout == "('black', 'white')\n", result.stderr


@pytest.mark.parametrize(
    "item",
    ["'('", '"[\\"("', "0'(", "0''', '{'", "/* ( */ a", "a % (\n", "'\\x28\\', '('", "16'f, '('"],
)
def test_a_bracket_that_opens_nothing_adds_no_depth(item):
    theory = theory_with(f":- length([{', '.join([item] * 500)}], N), assertz(size(N)).")
    assert value(theory, "size(N), N >= 500", ["N"]) == 1


def test_a_role_swap_must_undo_itself():
    with pytest.raises(TheoryError, match="must pair the fluents off both ways"):
        theory_with("role_swap(to_move(first), to_move(second)).").role_swap()
