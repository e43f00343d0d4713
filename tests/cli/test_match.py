import json
import shutil
from pathlib import Path

import pytest

STORED = Path(__file__).parents[1] / "runs" / "stored"
NETWORK = "1 1 4 0 7 56 63 -1 0 1"


@pytest.fixture
def here(zenith):
    """The folder of the command has a run of tic-tac-toe and a League file."""
    shutil.copytree(STORED / "1-default", "run")
    Path("corners.player").write_text(NETWORK)


@pytest.mark.parametrize("players", [("run@2", "MCTS:2"), ("run/@1", "mcts")])
def test_the_searching_players_play(zenith, here, players):
    options = "--games", 4, "--opening", 5, "--json"
    status, output, errors = zenith("match", "tic_tac_toe", *players, *options)
    assert (status, json.loads(output)["games"], errors) == (0, 4, "")


def test_a_league_file_gets_a_note_unless_its_way_with_white_is_given(zenith, here):
    players = "corners.player", "swap:corners.player"
    status, _, errors = zenith("match", "othello", *players, "--games", 2)
    assert (status, errors.count("\n")) == (0, 1)
    assert "assuming from its weights that it negates" in errors


def test_a_run_named_like_a_built_in_player_must_be_told_from_it(zenith, here):
    Path("run").rename("random")
    assert "'random:' for the player" in zenith("match", "tic_tac_toe", "random", "mcts")[2]
    assert zenith("match", "tic_tac_toe", "./random", "random:", "--games", 2)[0] == 0


def test_a_decision_tree_cannot_be_searched(zenith):
    status, _, errors = zenith("match", "othello", STORED / "1-tree@2", "random")
    assert status == 1
    assert "decision tree" in errors


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("nobody", "no such run folder or League file, nor one of random, mcts"),
        ("x" * 300, "no such run folder"),
        ("mcts:0", "play-outs must be a whole number from 1 to 100,000"),
        ("mcts:many", "play-outs must be"),
        ("run@99", "depth must be a whole number from 1 to 20"),
        ("run@", "depth must be"),
        ("expert@3", "only a run can be given a depth"),
        ("run/run.json", "name the run's folder"),
        ("corners.player", "a League player is only for Othello"),
        ("gtp:true", "a GTP engine is only for Othello"),
        ("random --timeout 0", "--timeout must be above 0"),
    ],
    ids=lambda text: text[:20],
)
def test_a_mistake_gets_one_message(zenith, here, arguments, message):
    status, output, errors = zenith("match", "tic_tac_toe", "random", *arguments.split())
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert message in errors
