import json
import re
import shutil
import subprocess
import sys
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

from tests.methods.hoyle.situations import LOSE, WIN
from tests.support import THEORIES, game, source
from zenith.methods.hoyle import learner as experts
from zenith.methods.training import learner as folder
from zenith.runs.kinds import PLAYER_FILE

STORED = Path(__file__).with_name("stored") / "1-twelve-contests"
TRAIN = "train", "hoyle", LOSE, "--out", "player"


@pytest.fixture
def compiled_once(monkeypatch):
    """Compiling a game takes longer than these tests' training."""
    games = {source(name).text: game(name) for name in (LOSE, "connect_four", "othello")}
    monkeypatch.setattr(
        "zenith.methods.training.running.Theory", lambda source: games[source.text].theory
    )
    monkeypatch.setattr(
        "zenith.methods.training.running.make_game", lambda theory: games[theory.source.text]
    )


def stored(run):
    return Path(run, PLAYER_FILE).read_text()


def summary(zenith, run, *options):
    return json.loads(zenith("show", run, "--json", *options)[1])


def match(zenith, run):
    return json.loads(zenith("match", LOSE, run, "perfect:30", "--games", 40, "--json")[1])


def test_training_reports_every_ten_contests_and_leaves_a_player(zenith):
    status, output, errors = zenith(*TRAIN, "--contests", 11)
    assert (status, errors) == (0, "")
    assert re.findall(r"^contest +(\d+):", output, re.MULTILINE) == ["10", "11"]
    assert "after contest 11 against perfect:" in output
    assert output.endswith(zenith("show", "player")[1])
    status, output, _ = zenith("play", LOSE, "player", typed=b"b2\nquit\n")
    assert status == 0
    assert re.search(r"plays [abc][123]", output)


def test_show_draws_the_spatial_advisors(zenith):
    advisors = summary(zenith, STORED, "--limit", 3)["spatial_advisors"]
    drawn = re.findall(
        r"^weight (\S+), since contest 10: (\w+) this.*\n +a  b  c\n  3(.*)\n  2(.*)\n  1(.*)",
        zenith("show", STORED, "--limit", 3)[1],
        re.MULTILINE,
    )
    assert len(drawn) == 3
    for advisor, (weight, verb, *rows) in zip(advisors, drawn, strict=True):
        assert "".join(rows).replace(" ", "") == advisor["cells"]
        assert weight == f"{advisor['weight']:.2f}"
        assert verb == ("opposes" if advisor["outcome"] == "loss" else "supports")


def test_show_needs_no_prolog():
    script = "import sys; sys.modules['janus_swi'] = None; from zenith.cli.main import main; main()"
    command = [sys.executable, "-c", script, "show", STORED]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    assert "after contest 12 against perfect" in output


def test_the_stored_player_plays_and_learns_as_it_always_did(zenith, compiled_once):
    expected = json.loads(STORED.with_suffix(".json").read_text())
    assert match(zenith, STORED).items() >= expected["match"].items()
    shutil.copytree(STORED, "player")
    assert zenith(*TRAIN, "--resume", "--contests", 20)[0] == 0
    after = summary(zenith, "player")
    assert after["knowledge"] == expected["knowledge after 20"]
    assert after["advisors"] == pytest.approx(expected["weights after 20"], abs=1e-6)


@pytest.mark.parametrize(
    ("arguments", "first", "total"),
    [
        (f"{LOSE} --expert perfect --expert perfect:30 --seed 5", 13, 20),
        ("connect_four --expert alphabeta:2", 1, 2),
    ],
)
def test_resuming_with_more_contests_gives_the_same_file(
    zenith, compiled_once, monkeypatch, arguments, first, total
):
    monkeypatch.setattr("zenith.limits.POSTMORTEM_STATES", 300)
    train = "train", "hoyle", *arguments.split(), "--out"
    assert zenith(*train, "whole", "--contests", total)[0] == 0
    assert zenith(*train, "parts", "--contests", first)[0] == 0
    assert zenith(*train, "parts", "--contests", total, "--resume")[0] == 0
    assert stored("parts") == stored("whole")
    assert summary(zenith, "whole")["knowledge"]["significant_states"] > 0


def test_a_game_too_large_to_solve_gets_an_alpha_beta_expert(zenith, compiled_once, monkeypatch):
    monkeypatch.setattr("zenith.limits.SOLVED_MOVES", 1000)
    monkeypatch.setattr("zenith.limits.CONTEST_PLIES", 4)
    status, output, _ = zenith("train", "hoyle", "connect_four", "--out", "four", "--contests", 1)
    assert (status, "after contest 1 against alphabeta:4:" in output) == (0, True)
    monkeypatch.setattr(experts, "_NARROW", 2)
    assert "against alphabeta:2:" in zenith(*TRAIN, "--contests", 1)[1]


def test_a_game_without_lines_is_played_with_a_warning(zenith, compiled_once, monkeypatch):
    monkeypatch.setattr("zenith.limits.CONTEST_PLIES", 4)
    monkeypatch.setattr("zenith.limits.LINES", 20)
    options = "--out", "discs", "--contests", 1, "--expert", "random"
    status, _, errors = zenith("train", "hoyle", "othello", *options)
    assert (status, "the game has no winning lines" in errors) == (0, True)


def test_without_patterns_it_has_neither_patsy_nor_spatial_advisors(zenith, compiled_once):
    zenith(*TRAIN, "--contests", 10, "--no-patterns")
    plain = summary(zenith, "player")
    assert "Patsy" not in plain["advisors"]
    assert plain["learned"] == plain["spatial_share"] == plain["knowledge"]["queued_patterns"] == 0


def test_the_least_weight_can_be_changed_without_more_training(zenith, compiled_once):
    shutil.copytree(STORED, "player")
    assert "of weight 2 or more" in zenith(*TRAIN, "--resume", "--min-weight", 2)[1]
    before, after = summary(zenith, STORED), summary(zenith, "player")
    assert after["advisors"] == before["advisors"]
    assert after["voters"] == sum(weight >= 2 for weight in after["advisors"].values()) > 0
    assert match(zenith, "player") != match(zenith, STORED)


@pytest.mark.parametrize("other", [WIN, "connect_four"])
def test_it_plays_only_the_game_that_it_learned(zenith, other):
    status, _, errors = zenith("match", other, STORED, "random")
    assert (status, "this Hoyle player has learned another game" in errors) == (1, True)


def test_it_has_no_depth_and_no_other_method_resumes_it(zenith):
    shutil.copytree(STORED, "player")
    assert "no evaluation to search" in zenith("match", LOSE, "player@2", "random")[2]
    errors = zenith("train", "greene", "--out", "player", "--resume")[2]
    assert "resume it with zenith train hoyle" in errors


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--contests 11", "--contests 11: the run has --contests 12, which can only be raised"),
        ("--seed 1", "--seed 1: the run was started with --seed 0"),
        ("--no-patterns", "--no-patterns: the run was started with --patterns"),
        ("--expert random --expert mcts", "with --expert random --expert mcts: the run"),
        ("--expert random", "--expert random: the run was started with --expert perfect"),
    ],
)
def test_resuming_refuses_other_settings(zenith, options, message):
    shutil.copytree(STORED, "player")
    status, _, errors = zenith(*TRAIN, "--resume", *options.split())
    assert (status, stored("player")) == (1, stored(STORED))
    assert message in errors


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((LOSE, "--contests", 0), "--contests must be at least 1"),
        ((LOSE, "--contests", 10**9), "--contests must be at most 100,000"),
        ((LOSE, "--seed", -1), "--seed must be at least 0"),
        ((LOSE, "--min-weight", "nan"), "--min-weight must be from 0 to 40, not nan"),
        ((LOSE, "--expert", "nobody"), "nobody: no such run folder"),
        ((THEORIES / "lamps.pl",), "Hoyle plays games of two roles, and this has 3"),
        ((THEORIES / "heaps.pl",), "Hoyle needs a board"),
    ],
)
def test_a_mistake_gets_a_message_and_makes_no_folder(zenith, arguments, message):
    status, _, errors = zenith("train", "hoyle", "--out", "player", *arguments)
    assert (status, message in errors, Path("player").exists()) == (1, True, False)


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("settings/expert", []),
        ("board/symmetries", [[0]]),
        ("board/symbols", ["X"]),
        ("board/symbols", ["X", "OO"]),
        ("board/coordinates", [[0, 0]] * 9),
        ("board/coordinates", [[0, "a" * n] for n in range(9)]),
        ("board/extra_templates", [[0, 1, 9]]),
        ("lines", ["7 0 2"]),
        ("record", "DDX"),
        ("knowledge/significant_states/-1", "0"),
        ("knowledge/hoyle_moves/1 3", "0 0 0"),
        ("knowledge/patterns/cache/X XO", "3 0 0 3"),
        ("advisors/general/Patsy/weight", float("nan")),
        ("advisors/general/Oracle", {}),
    ],
)
def test_a_damaged_player_is_refused_even_with_a_true_checksum(zenith, place, value):
    training, (*parts, key) = folder.load(STORED), place.split("/")
    reduce(getitem, parts, data := training.learner.to_data())[key] = value
    training.learner.to_data = lambda: data
    folder.save(Path(), training)
    status, _, errors = zenith("show", ".")
    assert (status, "the run is damaged" in errors) == (1, True)
