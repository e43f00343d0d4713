"""A real Dask scheduler and two workers on loopback, each in a folder of its own."""

import errno
import json
import socket
import subprocess
import threading
import time
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support import EXECUTABLE, source
from zenith.engine.states.notation import BadLineError
from zenith.errors import InputError, RunError, SetupError, ZenithError
from zenith.methods.mining.running import mine
from zenith.parallel import cluster as clustering
from zenith.runs.kinds import RUN_FILE
from zenith.runs.running import discover
from zenith.theory.source import Source

SETTINGS = {"cycles": 2, "instances": 3000}


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen
    workers: list[subprocess.Popen]


@contextmanager
def dask(folder, *arguments):
    folder.mkdir()
    command = [EXECUTABLE.with_name("dask"), *arguments, "--host", "127.0.0.1", "--no-dashboard"]
    command += ["--dashboard-address", "127.0.0.1:0"]
    with (folder / "log").open("w") as log, subprocess.Popen(command, cwd=folder, stderr=log) as p:
        try:
            yield p
        finally:
            p.kill()


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "the cluster did not start"
        time.sleep(0.05)


@contextmanager
def started(folder, workers):
    with ExitStack() as stack:
        file = folder / "scheduler.json"
        options = "--port", "0", "--scheduler-file", file
        scheduler = stack.enter_context(dask(folder / "scheduler", "scheduler", *options))
        wait_for(lambda: file.exists() and file.read_text().strip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        command = "worker", address, "--nthreads", "1", "--no-nanny"
        processes = [stack.enter_context(dask(folder / str(n), *command)) for n in range(workers)]
        yield Cluster(address, scheduler, processes)


@pytest.mark.long
def test_a_cluster_gives_the_same_run_even_if_a_worker_is_killed(tmp_path):
    # No worker could read this theory from a file.
    theory = Source("nowhere/mine.pl", source("connect_four").text)

    def stored(name, **options):
        discover(theory, tmp_path / name, SETTINGS, **options)
        return (tmp_path / name / RUN_FILE).read_bytes()

    def mined(name, **options):
        asked = {"self_play": 100, "support": "70%", "set_size": 20, "screen": False}
        return mine(theory, tmp_path / name, asked, **options)

    with started(tmp_path, workers=2) as cluster:
        alone = stored("alone")
        with clustering.connected(cluster.address) as workers:
            wait_for(lambda: workers.size == 2)
        assert stored("two", cluster=cluster.address) == alone
        assert mined("far", cluster=cluster.address) == mined("near")

        with killing_during_a_task(cluster.workers[0], after=4):
            assert stored("killed", cluster=cluster.address) == alone
        assert cluster.workers[0].poll() is not None

        with (
            pytest.MonkeyPatch.context() as patch,
            clustering.connected(cluster.address) as workers,
        ):
            patch.setattr(clustering, "_build", lambda: "another build")
            with pytest.raises(SetupError, match="install the same on both"):
                workers.map(abs, [1])


@contextmanager
def killing_during_a_task(worker, after):
    """Kill a worker just after it has been handed its share of some tasks."""
    gather, calls = clustering._Cluster._gathered, []

    def gathered(self, futures):
        calls.append(None)
        if len(calls) == after:
            time.sleep(0.05)
            worker.kill()
        return gather(self, futures)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(clustering._Cluster, "_gathered", gathered)
        yield


@pytest.mark.long
def test_an_error_in_a_task_keeps_its_type_and_text_and_the_cluster_goes_on(tmp_path):
    def fail(make_error):
        raise make_error()

    cases = [
        (Path("absent.txt").read_text, FileNotFoundError, r"on the worker on .*absent\.txt"),
        (lambda: OSError(errno.ENOSPC, "No space"), OSError, r"No space \(on the worker on "),
        (lambda: OSError("the disk is full"), OSError, "the disk is full"),
        # Dask itself raises these three for a lost connection, a wait and a cancelled task.
        (lambda: ConnectionResetError("the engine hung up"), ConnectionResetError, "hung up"),
        (lambda: TimeoutError("the engine is slow"), TimeoutError, "is slow"),
        (lambda: CancelledError("called off"), CancelledError, "called off"),
        (lambda: InputError("a bad state"), InputError, "a bad state"),
        # The first of these cannot be unpickled, and the second cannot be pickled.
        (lambda: BadLineError(3, "a bad line"), ZenithError, "a bad line"),
        (lambda: OSError("held", threading.Lock()), RunError, "task failed on .*OSError.*held"),
    ]
    with started(tmp_path, workers=1) as cluster, clustering.connected(cluster.address) as workers:
        for make_error, kind, text in cases:
            with pytest.raises(kind, match=text):
                workers.map(fail, [make_error])
        assert workers.map(abs, [-1, 2]) == [1, 2]


def test_a_cluster_without_workers_or_scheduler_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr(clustering, "WORKER_SECONDS", 0.5)
    with started(tmp_path, workers=0) as cluster, clustering.connected(cluster.address) as workers:
        with pytest.raises(RunError, match="has had no worker"):
            workers.map(abs, [1])
        monkeypatch.setattr(clustering, "WORKER_SECONDS", 60)
        threading.Timer(0.3, cluster.scheduler.kill).start()
        with pytest.raises(RunError, match="was lost; --resume"):
            workers.map(abs, [1])


def test_an_unreachable_scheduler_is_named_and_no_run_is_begun(tmp_path, monkeypatch):
    monkeypatch.setattr(clustering, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(RunError, match=f"no Dask scheduler answers at {address}"):
            discover(source("tic_tac_toe"), tmp_path / "run", {}, cluster=address)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("address", ["", "127.0.0.1", "tcp://127.0.0.1:port", "carrier://pigeon:1"])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(InputError, match="not an address like"), clustering.connected(address):
        pass


def test_a_build_with_other_limits_is_another_build(tmp_path, monkeypatch):
    monkeypatch.setattr(clustering, "__file__", str(tmp_path / "workers" / "cluster.py"))
    before = clustering._build.__wrapped__()
    (tmp_path / "limits.py").write_text("CHILD_WORK = 1")
    assert clustering._build.__wrapped__() != before
