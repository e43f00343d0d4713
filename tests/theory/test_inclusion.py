"""Theories of several files."""

import shutil
from pathlib import Path

import pytest

from tests.support import pairs_with, source
from zenith.checking.check import checked_game
from zenith.errors import TheoryError
from zenith.gdl.loading import load_source
from zenith.logic.terms import Var
from zenith.runs import stored_run as store
from zenith.runs.running import discover
from zenith.theory.reading import parse
from zenith.theory.source import Source
from zenith.theory.theory import Theory

NEXT = "next(C, D) :- cell(C), D is C + 1, cell(D).\n"
MAIN = source("pairs").text.replace(NEXT, "")


def written(folder, directive, **files):
    """A theory whose first lines are the directive, and its other files. `__` stands for `/`."""
    for name, text in {"game": f"{directive}\n{MAIN}", **files}.items():
        path = folder / f"{name.replace('__', '/')}.pl"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return folder / "game.pl"


def answers(theory, goal):
    return [value for (value,) in theory.prolog.findall(parse(goal), Var("X"))]


@pytest.mark.parametrize(
    "directive",
    [
        ":- include(part).",
        ":- include('part.pl').",
        ':- consult("part").',
        ":- [part].",
        "?- ensure_loaded(part), ensure_loaded('./part').",
        ":- use_module(library(lists)), load_files([library(apply), part], []).",
        ":- initialization(consult(part)).",
        ":- ensure_loaded(rules/outer).",
        ":- if(fail).\n:- include(absent).\n:- else.\n:- include(part).\n:- endif.",
    ],
)
def test_its_files_are_found_beside_it_however_they_are_named(tmp_path, directive):
    path = written(tmp_path, directive, part=NEXT, rules__outer=":- include('../part').")
    joined = load_source(path)
    shutil.rmtree(tmp_path)
    assert answers(Theory(joined), "next(2, X)") == [3]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_a_part_reads_the_same_however_it_was_saved(tmp_path, encoding):
    path = written(tmp_path, ":- include(part).")
    text = f"#!/usr/bin/env swipl\n:- encoding(utf8).\n{NEXT}name('été'). % no newline"
    (tmp_path / "part.pl").write_text(text, encoding, newline="\r\n")
    assert answers(Theory.load(path), "name(X)") == ["été"]


def test_two_theories_may_load_one_file_or_modules_of_one_name(tmp_path):
    def theory(name, step):
        module = f":- module(steps, [next/2]).\nnext(C, D) :- user:cell(C), D is C + {step}."
        directive = ":- use_module(steps).\n:- consult('../common')."
        return Theory.load(written(tmp_path / name, directive, steps=module))

    (tmp_path / "common.pl").write_text("common(yes).")
    theories = [theory("one", 1), theory("two", 2)]
    assert [answers(each, "common(yes), next(1, X)") for each in theories] == [[2], [3]]


def test_a_modules_private_predicates_stay_its_own(tmp_path):
    module = """:- module(steps, [next/2, op(700, xfx, ==>)]).
    :- table stride/1.
    stride(1).
    goal(C) :- between(1, 5, C).
    C ==> D :- maplist(stride, [S]), D is C + S.
    next(C, D) :- goal(C), C ==> D."""
    main = """:- use_module(steps, [next/2, next/2 as succeeds]).
    stride(7).
    inner(X) :- steps:stride(X)."""
    theory = checked_game(load_source(written(tmp_path, main, steps=module))).theory
    goals = ["next(5, X)", "succeeds(2, X)", "stride(X)", "inner(X)"]
    assert [answers(theory, goal) for goal in goals] == [[6], [3], [7], [1]]


def test_a_consulted_file_keeps_its_flags_and_is_initialised_when_it_ends(tmp_path):
    part = f""":- set_prolog_flag(double_quotes, atom).
    :- initialization((quoted(A), assertz(ready(A)))).
    quoted("a").\n{NEXT}end_of_file.\nnot read"""
    main = ':- consult(part).\n:- ready(a).\nown(X) :- ( string("a") -> X = string ; X = atom ).'
    assert answers(Theory.load(written(tmp_path, main, part=part)), "own(X)") == ["string"]


@pytest.mark.parametrize(
    ("directive", "part", "message"),
    [
        ("\n:- include(prat).", NEXT, "game.pl:2: cannot find the file prat beside game.pl"),
        (":- include(part).", f"{NEXT}\nbroken(a b).", "part.pl:3: Syntax error"),
        (":- include(part).", f"{NEXT}other :- absent.", "part.pl:2: absent/0 is not defined"),
        (":- include(part).\n\nother :- absent.", NEXT, "game.pl:3: absent/0 is not defined"),
        (
            ":- include(part).",
            f"{NEXT}other :- free(1),",
            "part.pl:2: this clause has no full stop",
        ),
        (":- include(part).", "\n:- include(part).", "part.pl:2: part.pl includes itself"),
        (
            ":- consult(part).",
            f"{NEXT}cell(7).",
            r"game.pl:7: cell/1 is also defined at \S*part.pl:2",
        ),
        (":- include(part).\n" * 201, "", "game.pl:201: more files than the limit of 200"),
    ],
    ids=lambda text: text[-20:],
)
def test_a_fault_is_placed_in_its_own_file(tmp_path, directive, part, message):
    with pytest.raises(TheoryError, match=message):
        checked_game(load_source(written(tmp_path, directive, part=part)))


def test_a_multifile_predicate_has_the_clauses_of_every_file(tmp_path):
    path = written(
        tmp_path, ":- multifile bonus/1.\nbonus(1).\n:- [part].", part=f"{NEXT}bonus(2)."
    )
    assert answers(Theory.load(path), "bonus(X)") == [1, 2]


def test_a_theory_of_one_file_is_left_as_it_is(tmp_path):
    text = pairs_with(":- use_module(library(lists)).\n:- initialization(true). % include(x)").text
    (tmp_path / "game.pl").write_text(text)
    assert load_source(tmp_path / "game.pl").text == text


def test_a_run_carries_every_file_and_notices_a_change_in_any(zenith):
    path = written(Path("rules"), ":- include(part).", part=f"% Steps.\n{NEXT}")
    run = ["run", path, "--out", "run", "--instances", "500", "--cycles"]
    assert zenith(*run, 1)[0] == 0
    Path("rules/part.pl").write_text(f"% Steps.\n{NEXT.replace('+ 1', '+ 2')}")
    status, _, errors = zenith(*run, 2, "--resume")
    assert (status, "differs from the run's theory at rules/part.pl:2" in errors) == (1, True)
    shutil.rmtree("rules")
    assert zenith("perft", "run/theory.pl", 4)[1].endswith("depth 4: 280\n")
    assert NEXT in zenith("export", "run", "--to", "prolog")[1]
    assert zenith("run", "run/theory.pl", *run[2:], 2, "--resume")[0] == 0


def test_a_run_that_stored_only_the_main_file_takes_in_the_rest_when_it_resumes(tmp_path):
    path, run = written(tmp_path, f":- include('{tmp_path}/part').", part=NEXT), tmp_path / "run"
    discover(Source(str(path), path.read_text()), run, {"cycles": 1, "instances": 500})
    discover(load_source(path), run, {"cycles": 2}, resume=True)
    resumed = store.load(run)
    assert (NEXT in resumed.theory.text, len(resumed.checkpoint.cycles)) == (True, 2)
