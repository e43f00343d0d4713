import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from zenith.methods.greene.heuristics import LEVELS
from zenith.methods.training import learner as folder
from zenith.runs.kinds import PLAYER_FILE

STORED = Path(__file__).with_name("stored") / "1-half-done"
TRAIN = "train", "greene", "--out", "player"
WIPE_OUT = "e6f4e3f6g5d6e7f5c5"


@pytest.fixture(autouse=True)
def one_compiled_game(othello, monkeypatch):
    """Compiling Othello takes longer than these tests' training."""
    monkeypatch.setattr("zenith.methods.training.running.Theory", lambda source: othello.theory)
    monkeypatch.setattr("zenith.methods.training.running.make_game", lambda theory: othello)


def stored(run):
    return json.loads(Path(run, PLAYER_FILE).read_text())


def test_training_reports_each_burst_and_leaves_a_player(zenith):
    status, output, errors = zenith(*TRAIN, "--games", 50, "--burst", 20)
    assert (status, errors) == (0, "")
    assert re.findall(r"^game +(\d+)  scores", output, re.MULTILINE) == ["20", "40", "50"]
    assert output.endswith(zenith("show", "player")[1])
    match = json.loads(zenith("match", "othello", "player", "random", "--games", 4, "--json")[1])
    assert match["games"] == 4
    status, output, _ = zenith("play", "othello", "player", typed=b"f5\nquit\n")
    assert status == 0
    assert re.search(r"\b(d6|f4|f6)\b", output)


def test_it_plays_only_othello(zenith):
    status, _, errors = zenith("match", "tic_tac_toe", STORED, "random")
    assert status == 1
    assert "Greene's player is only for Othello" in errors


def test_show_prints_the_best_and_worst_heuristics_as_rules(zenith):
    tallies = stored(STORED)["learner"]["heuristics"]
    measures = {name: int(each.split()[0]) for name, each in tallies.items()}
    rules = re.findall(
        r"IF it is phase (\d)\n(.*?)THEN (\w+) the move: WinMeasure (\S+)",
        zenith("show", STORED, "--limit", 1)[1],
        re.DOTALL,
    )
    assert [(rule[0], rule[2]) for rule in rules] == [
        (p, a) for p in "234" for a in ("favour", "shun")
    ]
    for phase, terms, advice, measure in rules:
        digits = [str(LEVELS.index(level)) for level in re.findall(r" is (\w+)", terms)]
        name = f"{phase}:{''.join(digits[::2] + digits[1::2])}"  # They are set in two columns.
        rivals = [value for key, value in measures.items() if key[0] == phase]
        extreme = max(rivals) if advice == "favour" else min(rivals)
        assert measures[name] == int(measure.replace(",", "")) == extreme
    summary = json.loads(zenith("show", STORED, "--json", "--limit", 3)[1])
    assert sum(phase["used"] for phase in summary["phases"]) == len(tallies)
    assert [len(phase["worst"]) for phase in summary["phases"]] == [3] * 3


def test_show_needs_no_prolog():
    script = "import sys; sys.modules['janus_swi'] = None; from zenith.cli.main import main; main()"
    command = [sys.executable, "-c", script, "show", STORED]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    assert "has played 10 of 30 games against a copy of itself" in output


def test_resuming_with_more_games_gives_the_same_file(zenith):
    Path("games.txt").write_text(WIPE_OUT)
    options = "--seed", 5, "--corner-front-end", "--records", "games.txt", "games.txt"
    zenith("train", "greene", "--out", "whole", "--games", 30, *options)
    assert "warning: with --games 0" in zenith(*TRAIN, "--games", 0, *options)[2]
    Path("games.txt").unlink()
    assert zenith(*TRAIN, "--games", 7, "--resume", *options)[0] == 0
    assert "started from 2 recorded games" in zenith(*TRAIN, "--games", 30, "--resume")[1]
    assert stored("player") == stored("whole")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--games 0", "--games 0: the run has --games 1, which can only be raised"),
        ("--seed 1", "--seed 1: the run was started with --seed 0"),
        ("--burst 5", "--burst 5: the run was started with --burst 2000"),
        ("--teacher weighted-squares", "the run was started with --teacher copy"),
        ("--start pre-weighted", "the run was started with --start zero"),
        ("--records /games", "--records /games: the run was started with no --records"),
        ("--lookahead 10", "the run was started with --lookahead 8"),
        ("--corner-front-end", "the run was started with --no-corner-front-end"),
    ],
)
def test_resuming_refuses_other_settings(zenith, options, message):
    zenith(*TRAIN, "--games", 1)
    before = stored("player")
    status, _, errors = zenith(*TRAIN, "--resume", *options.split())
    assert (status, stored("player")) == (1, before)
    assert message in errors


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--games -1", "--games must be at least 0"),
        (f"--games {10**30}", "--games must be at most 1,000,000"),
        ("--burst 0", "--burst must be at least 1"),
        (f"--seed {2**64}", "--seed must be at most"),
        ("--lookahead 0", "--lookahead must be 8 or 10, not 0"),
        ("--teacher human", "'human' is not one of 'copy', 'weighted-squares'"),
        ("--start recorded", "give --records"),
        ("--start zero --records short.txt", "--records needs --start recorded"),
        ("--records short.txt", "no finished game"),
        ("--records absent.txt", "absent.txt"),
        ("othello", "the game is always Othello"),
    ],
)
def test_a_mistake_gets_a_message_and_makes_no_folder(zenith, options, message):
    Path("short.txt").write_text("f5d6c3\n")
    status, _, errors = zenith(*TRAIN, *options.split())
    assert status != 0
    assert message in errors
    assert not Path("player").exists()


@pytest.mark.parametrize(
    ("part", "key", "value"),
    [
        ("heuristics", "5:000000", "1 1"),
        ("heuristics", "2:000005", "1 1"),
        ("heuristics", "2:000000", f"{2**63} 1"),
        ("heuristics", "2:000000", "1"),
        ("thresholds", "mobility", [1, 2, 3, float("nan")]),
        ("experience", "wins", -1),
        ("experience", "wins", 1.5),
        ("settings", "lookahead", 60),
        ("settings", "teacher", "human"),
    ],
)
def test_a_damaged_player_is_refused_even_with_a_true_checksum(zenith, part, key, value):
    training = folder.load(STORED)
    data = training.learner.to_data()
    data[part][key] = value
    training.learner.to_data = lambda: data
    folder.save(Path(), training)
    status, _, errors = zenith("show", ".")
    assert status == 1
    assert "the run is damaged" in errors
