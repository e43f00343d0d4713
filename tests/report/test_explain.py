import json
from pathlib import Path

import pytest

from tests.support import AFTER_F5, STORED, game
from zenith.errors import InputError
from zenith.play.move_parser import MoveParser

BLACK_MUST_PASS = "d3 c3 b3 b2 f5 a3 a1 c1"


@pytest.mark.parametrize(
    ("run", "moves"), [("mapped_run", "f5"), ("mapped_run", "f5d6c3d3"), ("strong_run", "b2")]
)
def test_the_contributions_add_up_to_what_score_gives(zenith, request, run, moves):
    folder = request.getfixturevalue(run)
    ranked = json.loads(zenith("explain", folder, "--moves", moves, "--json")[1])["moves"]
    Path("after").write_text("\n".join(move["state"] for move in ranked))
    scores = list(map(float, zenith("score", folder, "--states", "after")[1].split()))
    sums = [move["bias"] + sum(move["contributions"].values()) for move in ranked]
    assert sums == pytest.approx(scores, abs=1e-5)
    assert [move["score"] for move in ranked] == pytest.approx(sorted(scores, reverse=True))


def test_a_state_and_the_moves_that_reach_it_are_explained_alike(zenith, mapped_run):
    by_state = zenith("explain", mapped_run, "--state", AFTER_F5)
    assert by_state == zenith("explain", mapped_run, "--moves", "F5")
    assert "The moves of white, best first" in by_state[1]
    assert "read them with the roles exchanged" in by_state[1]


def test_the_end_of_a_game_is_told(zenith):
    run = STORED / "1-default"
    assert "ends the game: win" in zenith("explain", run, "--moves", "a1 b1 a2 b2")[1]
    assert "The game is over" in zenith("explain", run, "--moves", "a1 b1 a2 b2 a3")[1]
    assert "decision tree" in zenith("explain", STORED / "1-tree")[2]


def after(name, text):
    return MoveParser(game(name)).follow(game(name).initial, text).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "F5D6c3",
        "f5, d6,c3",
        "1. f5 d6 2.c3",
        " f5\td6\r\nc3 ",
        "move(black,f5) d6 move( black, c3 )",
    ],
)
def test_moves_may_be_written_in_many_ways(text):
    assert after("othello", text) == after("othello", "f5 d6 c3") != after("othello", "f5 d6")


def test_a_forced_pass_may_be_left_out():
    assert after("othello", f"{BLACK_MUST_PASS} f6") == after(
        "othello", f"{BLACK_MUST_PASS} pass f6"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("f5 d 6", "move 2: 'd' is not a move"),
        ("f5 d66", "move 3: '6'"),
        ("pass", "not legal here"),
    ],
)
def test_a_wrong_move_is_named(text, message):
    with pytest.raises(InputError, match=message):
        after("othello", text)
