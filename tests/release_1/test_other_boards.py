"""Runs with maps and tables, for whose theories release 1 chose another board than today's."""

import json
import shutil
from pathlib import Path

import pytest

import zenith as api
from zenith.discovery.function import board_rows
from zenith.engine.states.layout import Layout
from zenith.runs.stored_run import load
from zenith.theory.theory import Theory

FOLDER = Path(__file__).parent / "other_boards"
SCORES = json.loads((FOLDER / "scores.json").read_text())


@pytest.fixture(params=list(SCORES))
def name(request, zenith):
    shutil.copytree(FOLDER / request.param, "run")
    run = load(Path("run"))
    assert board_rows(Layout(Theory(run.theory))) != run.checkpoint.board
    return request.param


def test_the_scores_are_release_1s(name):
    states, scores = zip(*SCORES[name].items(), strict=True)
    assert api.load_run("run").score(list(states)).tolist() == pytest.approx(scores, abs=1e-5)


def test_it_plays_its_theory_as_that_is_packed_today(name, zenith):
    status, output, _ = zenith("match", "run/theory.pl", "run", "random", "--json")
    assert (status, json.loads(output)["score"] > 0.65) == (0, True)


@pytest.mark.long
def test_it_can_be_shown_exported_and_resumed(name, zenith):
    for words in (
        ("show", "run", "--json"),
        ("report", "run"),
        ("export", "run", "--to", "c"),
        ("run", "run/theory.pl", "--out", "run", "--resume", "--cycles", 2, "--jobs", 2),
    ):
        status, _, errors = zenith(*words)
        assert status == 0, errors
    assert len(load(Path("run")).checkpoint.cycles) == 2
