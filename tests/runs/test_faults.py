"""What may befall a run of any kind. Each test is run for `run`, `mine` and both learners."""

import errno
import json
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support import EXECUTABLE, is_running, source
from zenith.methods.mining import running as mining
from zenith.methods.training import running as training
from zenith.runs import driver
from zenith.runs.driver import locked
from zenith.runs.kinds import MINING_FILE, PLAYER_FILE, RUN_FILE, THEORY_FILE


class Kind(NamedTuple):
    file: str
    command: str
    settings: str
    """They make it short. A run that is resumed needs none of them."""
    has_workers: bool = False

    def begin(self, folder="run"):
        return [*self.command.split(), "--out", str(folder), *self.settings.split()]

    def resume(self, folder="run"):
        return [*self.command.split(), "--out", str(folder), "--resume"]


KINDS = {
    "run": Kind(RUN_FILE, "run tic_tac_toe", "--cycles 2 --instances 300", True),
    "mine": Kind(MINING_FILE, "mine tic_tac_toe", "--self-play 300 --support 5%", True),
    "greene": Kind(PLAYER_FILE, "train greene", "--games 60 --burst 20"),
    "hoyle": Kind(PLAYER_FILE, "train hoyle tic_tac_toe", "--contests 4"),
}
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


@pytest.fixture(params=KINDS)
def kind(request):
    return KINDS[request.param]


@pytest.fixture
def history(kind, zenith, shared_run, monkeypatch):
    """A run's folder as it stood during each of its writes, and last as it ended."""

    def record(home):
        def copy(descriptor):
            shutil.copytree("first", home / f"{len(list(home.iterdir())):03}")

        home.mkdir()
        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", copy)
            patch.setattr(mining, "_SAVE_SECONDS", 0)
            patch.setattr(training, "_SAVE_SECONDS", 0)
            patch.setattr(driver, "_WORK_TO_SAVING", 0)
            assert zenith(*kind.begin("first"))[0] == 0
        copy(None)

    return sorted(shared_run(f"history-{kind.command}", record).iterdir())


@pytest.fixture
def result(kind, history):
    return (history[-1] / kind.file).read_bytes()


@pytest.fixture
def unfinished(kind, history, result):
    """The run's file, in the folder `run`, as it was saved last before the end."""
    begun = (each for each in history[::-1] if (each / kind.file).exists())
    last = next(each for each in begun if (each / kind.file).read_bytes() != result)
    return shutil.copytree(last, Path("run"), ignore=shutil.ignore_patterns(".*")) / kind.file


@pytest.mark.long
def test_killed_during_any_write_it_resumes_to_the_same_result(kind, zenith, history, result):
    for number, moment in enumerate(history):
        folder = shutil.copytree(moment, Path(str(number)))
        has_begun = (folder / kind.file).exists()
        assert zenith("show", folder)[0] == 0 or not has_begun
        command = kind.resume(folder) if has_begun else [*kind.begin(folder), "--resume"]
        assert zenith(*command)[0] == 0
        assert (folder / kind.file).read_bytes() == result
        assert (folder / THEORY_FILE).exists()
    assert len(history) > 4


def stopped(kind, stop, delay=0):
    """Signal a command once it has saved. Gives its status and errors, and its workers."""
    command = [EXECUTABLE, *kind.begin(), *["--jobs=2"] * kind.has_workers]
    with subprocess.Popen(command, start_new_session=True, **PIPES) as process:
        while process.poll() is None and not Path("run", kind.file).exists():
            time.sleep(0.002)
        time.sleep(delay)
        listings = Path(f"/proc/{process.pid}/task").glob("*/children")
        workers = [child for listing in listings for child in listing.read_text().split()]
        # A terminal's Ctrl-C reaches the workers too, and `kill` only their parent.
        (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
        errors = process.communicate(timeout=60)[1]
    return process.returncode, errors, workers


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
@pytest.mark.long
def test_a_stopped_process_resumes_to_the_same_result(kind, zenith, result, stop, status):
    found, errors, _ = stopped(kind, stop)
    assert (found in (status, 0), "Traceback" in errors) == (True, False)
    assert zenith(*kind.resume())[0] == 0
    assert Path("run", kind.file).read_bytes() == result


@pytest.mark.long
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_so_it_does_whenever_it_is_stopped_and_no_worker_is_left(kind, zenith, result, stop):
    rng = random.Random(0)
    for _ in range(6):
        _, errors, workers = stopped(kind, stop, rng.uniform(0, 3 if kind.has_workers else 0.2))
        assert "Traceback" not in errors
        assert not any(map(is_running, workers))
        assert zenith(*kind.resume())[0] == 0
        assert Path("run", kind.file).read_bytes() == result
        shutil.rmtree("run")


def test_a_write_that_the_system_refuses_leaves_what_was_saved(kind, unfinished):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    before = unfinished.read_bytes()
    ended = subprocess.run([EXECUTABLE, *kind.resume()], preexec_fn=limit_files, **PIPES)
    assert ended.returncode == 1
    assert ended.stderr == "zenith: run: cannot save the run: File too large\n"
    assert unfinished.read_bytes() == before
    assert {file.name for file in Path("run").iterdir()} == {kind.file, THEORY_FILE}


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EACCES])
def test_a_full_disk_or_an_unwritable_folder_is_named(kind, zenith, unfinished, monkeypatch, code):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    before = unfinished.read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    for folder, command in (("run", kind.resume()), ("new/run", kind.begin("new/run"))):
        message = f"zenith: {folder}: cannot save the run: {os.strerror(code)}\n"
        assert zenith(*command)[::2] == (1, message)
    assert (unfinished.read_bytes(), Path("new").exists()) == (before, False)


def test_a_folder_that_cannot_be_made_is_named(kind, zenith):
    assert "/proc/run: cannot be a run folder" in zenith(*kind.begin("/proc/run"))[2]


def test_a_second_process_is_refused(kind, zenith, unfinished):
    with locked(Path("run")), locked(Path("new")):
        assert "run: another process" in zenith(*kind.resume())[2]
        assert "new: another process" in zenith(*kind.begin("new"))[2]


def test_nothing_is_overwritten(kind, zenith, unfinished):
    before = unfinished.read_bytes()
    assert "continue it with --resume" in zenith(*kind.begin())[2]
    assert "already has files" in zenith(*kind.begin("."))[2]
    assert "leave out --resume" in zenith(*kind.resume("absent"))[2]
    assert unfinished.read_bytes() == before


def test_resuming_with_other_settings_names_the_difference(kind, zenith, unfinished):
    status, _, errors = zenith(*kind.resume(), "--seed", 5)
    assert (status, "--seed 5: the run was started with --seed 0" in errors) == (1, True)


@pytest.mark.parametrize("kind", [KINDS["run"], KINDS["mine"], KINDS["hoyle"]], ids=str)
def test_resuming_with_a_changed_theory_names_the_line(kind, zenith, unfinished):
    text = source("tic_tac_toe").text
    Path("mine.pl").write_text(text.replace("role(o).", "role(y)."))
    line = text[: text.index("role(o).")].count("\n") + 1
    errors = zenith(*(word.replace("tic_tac_toe", "mine.pl") for word in kind.resume()))[2]
    assert f"at line {line}, with `role(y).` in place of `role(o).`" in errors
    own = (word.replace("tic_tac_toe", f"run/{THEORY_FILE}") for word in kind.resume())
    assert zenith(*own)[0] == 0


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "the run is damaged"),
        (lambda text: "", "the run is damaged"),
        (lambda text: "[1]", "the run is damaged"),
        (lambda text: "{}", "the run is damaged"),
        (lambda text: "[" * 100_000, "the run is damaged"),
        (lambda text: text.replace('"seed": 0', '"seed": 1'), "was edited"),
        (lambda text: json.dumps(json.loads(text) | {"format": 99}), "format 99"),
    ],
)
def test_a_damaged_or_newer_file_is_named(kind, zenith, unfinished, damage, message):
    unfinished.write_text(damaged := damage(unfinished.read_text()))
    for command in (["show", "run"], kind.resume()):
        status, _, errors = zenith(*command)
        assert (status, errors.startswith(f"zenith: {unfinished}"), message in errors) == (1, 1, 1)
    assert unfinished.read_text() == damaged


@pytest.mark.long
def test_a_closed_pipe_is_quiet(kind, zenith, unfinished, result):
    with subprocess.Popen([EXECUTABLE, *kind.resume()], **PIPES) as process:
        process.stdout.close()
        assert process.stderr.read() == ""
    assert zenith(*kind.resume())[0] == 0
    assert unfinished.read_bytes() == result
