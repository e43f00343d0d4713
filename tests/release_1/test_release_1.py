"""Whatever worked with release 1 still does: its interface, and all that users stored with it."""

import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import zenith as api
from tests.release_1 import observations
from tests.release_1.observations import JSON_COMMANDS, PLAYERS, RUNS, STORED
from tests.support import STORED as OTHER_RUNS

EXPECTED = Path(__file__).with_name("expected")
INTERFACE = json.loads((EXPECTED / "interface.json").read_text())
NUMBERS = json.loads((EXPECTED / "numbers.json").read_text())


@pytest.fixture
def output_of(zenith):
    def output(*arguments):
        status, printed, errors = zenith(*arguments)
        assert status == 0, errors
        return printed

    return output


def covers(found, expected):
    """Whether JSON data has all that was expected. It may have more keys."""
    if isinstance(expected, dict):
        return all(key in found and covers(found[key], value) for key, value in expected.items())
    if isinstance(expected, list):
        return len(found) == len(expected) and all(map(covers, found, expected))
    return found == (pytest.approx(expected) if isinstance(expected, float) else expected)


def test_no_command_or_flag_has_gone():
    assert set(INTERFACE["commands"]) - set(observations.commands()) == set()


def test_no_python_name_or_parameter_has_gone():
    assert set(INTERFACE["python"]) - set(observations.python_names()) == set()


@pytest.mark.parametrize(
    ("command", "keys"), list(zip(JSON_COMMANDS, INTERFACE["json_keys"], strict=True))
)
def test_no_json_key_has_gone(output_of, command, keys):
    assert set(keys) - set(observations.printed_keys(output_of, command)) == set()


@pytest.mark.parametrize("name", RUNS)
def test_a_run_gives_the_same_numbers(name):
    expected = dict(NUMBERS["runs"][name])
    assert covers(observations.run_numbers(name, expected.pop("states")), expected)


@pytest.mark.parametrize("name", NUMBERS["shown"])
def test_a_folder_shows_the_same(output_of, name):
    assert covers(observations.shown(output_of, name), NUMBERS["shown"][name])


@pytest.mark.parametrize("name", PLAYERS)
def test_a_trained_player_plays_the_same(output_of, name):
    assert covers(observations.played(output_of, name), NUMBERS["played"][name])


@pytest.mark.long
@pytest.mark.parametrize("name", RUNS)
def test_a_run_resumes_and_keeps_its_cycles(name, tmp_path):
    folder = shutil.copytree(STORED / name, tmp_path / name)
    before = api.load_run(folder)
    after = api.discover(folder / "theory.pl", folder, cycles=len(before.cycles) + 1, resume=True)
    assert after.cycles[:-1] == before.cycles
    assert list(map(str, after.generated[: len(before.generated)])) == list(
        map(str, before.generated)
    )


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "command", "unit"),
    [
        ("greene", ["train", "greene"], "games"),
        ("hoyle", ["train", "hoyle", "tic_tac_toe"], "contests"),
    ],
)
def test_a_trained_player_resumes(output_of, name, command, unit):
    shutil.copytree(STORED / name, name)
    more = json.loads(Path(name, "player.json").read_text())["learner"]["settings"][unit] + 2
    output_of(*command, "--out", name, "--resume", f"--{unit}", more)
    assert json.loads(Path(name, "player.json").read_text())["learner"]["settings"][unit] == more


def test_finished_mining_resumes_to_the_same_patterns(output_of):
    shutil.copytree(STORED / "mined", "mined")
    found = output_of("mine", "tic_tac_toe", "--out", "mined", "--resume", "--json", "--top", 12)
    assert covers(json.loads(found), NUMBERS["shown"]["mined"])


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning")
def test_a_pickled_transformer_gives_the_same_numbers():
    transformer, expected = (
        pickle.loads((STORED / "transformer.pickle").read_bytes()),
        NUMBERS["runs"]["ttt"],
    )
    assert transformer.transform(expected["states"]).tolist() == expected["values"]
    assert covers(transformer.run_.score(expected["states"]).tolist(), expected["scores"])


def test_other_pickled_objects_equal_those_of_their_folders():
    pickled = pickle.loads((STORED / "objects.pickle").read_bytes())
    default, strong, tree = (
        api.load_run(OTHER_RUNS / f"1-{n}") for n in ("default", "strong", "tree")
    )
    assert (pickled["cycle"], pickled["settings"]) == (tree.cycles[0], tree.settings)
    assert (pickled["feature"], pickled["theory"].roles) == (default.features[0], ["x", "o"])
    assert np.array_equal(pickled["feature"].weights, default.features[0].weights)
    assert pickled["explanation"].move == default.explain()[0].move
    assert str(pickled["1-tree"]) == str(tree)
    assert pickled["1-strong"].explain() == strong.explain()
