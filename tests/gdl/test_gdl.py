import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from zenith.checking.check import checked_game
from zenith.errors import TheoryError
from zenith.gdl.loading import load_source, translate
from zenith.play.game import make_game, prolog_game
from zenith.play.games import random_games
from zenith.play.perft import perft
from zenith.runs.running import discover
from zenith.theory.source import Source
from zenith.theory.theory import Theory

WALK = Path(__file__).with_name("walk.kif")


@cache
def walk():
    return checked_game(load_source(WALK))


def walks(square, depth):
    """The same game's perft, worked out directly."""
    if depth == 0 or square == 8:
        return 1
    targets = [1] if square == 0 else range(square + 1, min(square + 2, 8) + 1)
    return sum(walks(target, depth - 1) for target in targets)


@pytest.mark.parametrize("back_end", [make_game, prolog_game])
def test_the_language_is_read_as_it_is_defined(back_end):
    game = back_end(walk().theory)
    assert [perft(game, depth) for depth in range(9)] == [walks(0, depth) for depth in range(9)]


def test_the_turn_and_the_outcome_follow_the_rules():
    game = walk()
    played = random_games(game, 20, np.random.default_rng(0))
    for moves, outcome in zip(played.transcripts(), game.outcomes(played.finals), strict=True):
        mover = 0
        for move in moves[moves >= 0]:
            assert game.movers(move) == mover
            mover ^= game.move_terms[move].args[1].args[0].args[0] % 2
        assert (outcome[mover], outcome[1 - mover]) == (100, 0)


def test_a_variable_may_stand_for_a_fluent_that_no_rule_names():
    steps = """(role r) (legal r go) (goal r 100) (init a) (after a b) (after b c)
        (<= (next ?y) (true ?x) (after ?x ?y)) (<= terminal (true c))"""
    game = checked_game(translate(Source("game.kif", steps)))
    assert len(random_games(game, 1, np.random.default_rng(0)).moves) == 2


def test_a_run_learns_from_a_description(tmp_path):
    last = discover(
        load_source(WALK), tmp_path, {"cycles": 2, "instances": 4000}
    ).checkpoint.cycles[-1]
    assert last.wins > last.losses


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_description_reads_the_same_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "WALK.KIF"
    path.write_text(WALK.read_text().upper(), encoding, newline="\r\n")
    assert load_source(path).text == walk().theory.source.text


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("(<= (far ?x) (not (even ?x)))", r":1: unsafe rule: \?x is in no positive literal"),
        ("(<= (far ?x) (or (even ?x) (odd ?y)))", r":1: unsafe rule: \?x"),
        ("(<= p (not q))\n(<= q p)", ":1: unstratified rule: `p`"),
        ("(<= (goal left 50) (not (goal left 50)))", ":1: unstratified rule: `goal`"),
        ("(<= (f 1) (not (f 2)))\n(<= (f 2) (not (f 1)))", ":[12]: unstratified rule: `f`"),
        ("(<= terminal (base a))\n(<= (base ?f) (even 2))", r":2: unsafe rule: \?f"),
        ("(<= (role umpire) (even 2))", ":1: a role must be a plain fact"),
        ("(<= soon (next fresh))", ":1: `soon` must not depend on `next`"),
        ("(<= (list ?t) (list (cons ?h ?t)))", ":1: `list` calls itself with an ever larger"),
        ("(role random)", ":1: games of chance"),
        ("\n(<= (sees left ?f) (true ?f))", ":2: games of hidden information"),
        ("(<= terminal again)", ":1: `terminal` must not depend on `does`"),
        ("(legal right (go (square 1)))\n(legal right (go (square 3)))", "simultaneous moves"),
        ("(<= (goal left plenty) terminal)", ":1: goal values must be integers"),
        ("\n(init 1)", ":2: a number cannot be a fluent"),
        ("(<= (next ?n) (even ?n))", ": a number cannot be a fluent"),
        ("(even 2", r":1: this \( is never closed"),
        ("(even 2))", r":1: this \) closes nothing"),
        ("((even) 2)\n()", ":2: a list must begin with a name"),
        ("(true fresh)", ":1: a rule must conclude"),
        ("(a " * 500, ":1: nested deeper"),
    ],
    ids=lambda text: text[:24],
)
def test_what_is_not_supported_is_refused_with_the_cause(extra, message):
    with pytest.raises(TheoryError, match=rf"^game\.kif.*{message}"):
        translate(Source("game.kif", f"{extra}\n{WALK.read_text()}"))


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("breakthroughSmall", [16, 256, 4308, 71478]),
        ("connectFour", [8, 64, 512, 4096]),
        ("eightPuzzle", [2, 6, 16, 48]),
        ("englishDraughts", [7, 49, 302, 1469]),
        ("hex", [81, 6480]),
        ("reversi", [4, 12, 56, 244, 1396]),
        ("ticTacToe", [9, 72, 504, 3024]),
    ],
)
def test_public_games_have_their_known_perft_values(public_data, name, counts):
    game = make_game(Theory(load_source(public_data / "gdl" / f"{name}.kif")))
    assert [perft(game, depth) for depth, _ in enumerate(counts, 1)] == counts


@pytest.mark.long
@pytest.mark.parametrize("name", ["nineBoardTicTacToePie", "queens06ug"])
def test_public_games_with_goals_stratified_by_value_are_sound(public_data, name):
    if not (folder := public_data / "ggp").is_dir():
        pytest.skip("the public data has no ggp folder")
    counts = json.loads((folder / "perft.json").read_text())[name]
    game = checked_game(load_source(folder / f"{name}.kif"))
    assert [perft(game, depth) for depth, _ in enumerate(counts, 1)] == counts
