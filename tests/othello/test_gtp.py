import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from tests.support import EXECUTABLE
from zenith.errors import InputError
from zenith.othello.gtp import gtp_player
from zenith.play.games import play_games, random_games
from zenith.play.match import play_match
from zenith.play.players import best_moves, random_player

GRHINO = Path("/usr/games/gtp-rhino")
needs_grhino = pytest.mark.skipif(not GRHINO.exists(), reason="`make test` installs grhino")


def mock(*arguments):
    script = Path(__file__).with_name("mock_engine.py")
    return shlex.join(map(str, [sys.executable, "-S", script, *arguments]))


def first_move(states, moves, rng):
    return best_moves(moves, np.zeros(len(moves.ids)))


def match(othello, players, games=2, opening=0):
    return play_match(othello, players, games, opening, np.random.default_rng(0))


def finished_after_passes(othello, player):
    """The player's ends to some games whose openings have passes in them."""
    rng = np.random.default_rng(0)
    opened = random_games(othello, 200, rng, plies=57)
    passes = [move for move, name in othello.move_names.items() if name == "pass"]
    rows = np.flatnonzero(np.isin(opened.transcripts(), passes).any(axis=1))[:4]
    assert len(rows) == 4
    starts, openings = opened.finals[rows], opened.transcripts()[rows]
    return play_games(othello, starts, [player], lambda _, ids, __: 0 * ids, rng, None, openings)


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(pid):
    """An orphan may stay a zombie, in a container with no init."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except OSError:
        return True


@pytest.mark.parametrize("manner", ["strict", "silent", "chatters"])
def test_every_convention_for_passes_works(othello, manner):
    with gtp_player(othello, mock(manner), 60) as engine:
        played = finished_after_passes(othello, engine)
    assert np.array_equal(played.moves, finished_after_passes(othello, first_move).moves)


@pytest.mark.parametrize("opening", [45, 70])
def test_an_engine_plays_another_after_an_opening(othello, opening):
    with (
        gtp_player(othello, mock("strict"), 60) as one,
        gtp_player(othello, mock("silent"), 60) as other,
    ):
        result = match(othello, (one, other), 2, opening)
    assert result == match(othello, (first_move, first_move), 2, opening)


def test_to_resign_is_to_lose(othello):
    with gtp_player(othello, mock("resigns"), 60) as engine:
        assert match(othello, (engine, random_player), 4, 3).losses == 4
        assert match(othello, (random_player, engine), 4).wins == 4


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("", "needs a command"),
        ("no-such-engine", "cannot be started: No such file"),
        ("'unclosed", "cannot be started: No closing quotation"),
        ("true", "ended with status 0 before it answered"),
        (mock("dies"), "status 1 before it answered 'genmove black'; it last said 'out of memory'"),
        (mock("floods"), "more than the limit of 65,536 bytes"),
        (mock("babbles"), "with 'Hello!', which is not GTP"),
        (mock("refuses"), "refused 'genmove black': 'unknown command'"),
        (mock("cheats"), "played 'a1', which is not a legal move at the start"),
        (mock("passes"), "played 'pass', which is not a legal move"),
    ],
    ids=lambda text: text[-16:],
)
def test_a_faulty_engine_gets_a_message(othello, command, message):
    with pytest.raises(InputError, match=message), gtp_player(othello, command, 60) as engine:
        match(othello, (engine, random_player))


def test_an_engine_that_hangs_runs_out_of_time(othello):
    late = pytest.raises(InputError, match=r"did not answer .* within the timeout of 0\.05 s")
    with late, gtp_player(othello, "sleep 60", 0.05):
        pass


@pytest.mark.parametrize(
    ("name", "number"),
    [("match", signal.SIGINT), ("match", signal.SIGTERM), ("mine", signal.SIGTERM)],
)
def test_an_interrupted_command_leaves_no_process(tmp_path, name, number):
    pids = tmp_path / "pids"
    before = ["random"] if name == "match" else ["--out", tmp_path / "mined", "--player"]
    command = [EXECUTABLE, name, "othello", *before, f"gtp:{mock('hangs', pids)}"]
    # A shell's background jobs inherit a Ctrl-C that is ignored.
    with subprocess.Popen(["env", "--default-signal", *command], stderr=subprocess.PIPE) as zenith:
        eventually(lambda: pids.exists() and pids.read_text())
        zenith.send_signal(number)
        assert b"Traceback" not in zenith.communicate()[1]
    assert zenith.returncode == 128 + number
    eventually(lambda: all(map(has_ended, pids.read_text().split())))


@needs_grhino
def test_grhino_plays_on_after_passes(othello):
    with gtp_player(othello, f"{GRHINO} -b 0 -m 1 -e 1 -w 1", 60) as engine:
        assert not othello.mobility(finished_after_passes(othello, engine).finals).any()


@needs_grhino
def test_grhino_beats_random_play_and_the_match_repeats(othello):
    with gtp_player(othello, f"{GRHINO} -b 0 -m 2 -e 2 -w 2", 60) as engine:
        first, again = (match(othello, (engine, random_player), 2, 4) for _ in range(2))
    assert first == again
    assert first.wins == 2
