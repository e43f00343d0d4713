import os
import signal
import subprocess
import sys
import threading

import pytest

from tests.support import is_running
from zenith.errors import InputError, RunError
from zenith.parallel.executor import SERIAL, map_by_key, open_executor
from zenith.parallel.threads import in_threads


def test_results_come_in_order_from_this_process_and_another():
    offset = 10
    with open_executor(2) as executor:
        results = executor.map(lambda n: (n + offset, os.getpid()), range(9))
    values, processes = zip(*results, strict=True)
    assert values == tuple(range(10, 19))
    (worker,) = set(processes) - {os.getpid()}
    assert not is_running(worker)


def test_functions_may_alternate_and_return():
    functions = [lambda n, factor=factor: factor * n for factor in range(3)]
    with open_executor(2) as executor:
        for factor in (0, 1, 0, 2, 1, 0, 0, 2):
            assert executor.map(functions[factor], [5, 7]) == [5 * factor, 7 * factor]


def test_a_key_always_reaches_the_same_worker():
    def homes(executor, items):
        shares = map_by_key(executor, lambda _: os.getpid(), items, key=abs)
        return {abs(item): process for share, process in shares for item in share}

    with open_executor(2) as executor:
        first = homes(executor, range(10))
        assert homes(executor, [-3, 8, -1]) == {key: first[key] for key in (3, 8, 1)}
    assert len(set(first.values())) == 2
    assert homes(SERIAL, []) == {}


@pytest.mark.parametrize("bad", [0, 1])
def test_a_task_s_error_is_raised_as_it_is_and_the_executor_goes_on(bad):
    def fail(item):
        if item == bad:
            raise InputError(f"bad {item}")

    with open_executor(2) as executor:
        with pytest.raises(InputError, match=f"bad {bad}"):
            executor.map(fail, range(6))
        assert executor.map(abs, [-1, -2]) == [1, 2]


def test_a_worker_s_death_is_explained():
    with pytest.raises(RunError, match="worker process died"), open_executor(2) as executor:
        executor.map(lambda status: status and os._exit(status), [0, 1])


def test_workers_end_when_their_parent_is_killed_and_never_run_its_script(tmp_path):
    (script := tmp_path / "script.py").write_text("""
import os, signal
from zenith.parallel.executor import open_executor
with open_executor(2) as executor:
    print(executor.map(lambda _: os.getpid(), [0, 1])[1], flush=True)
    os.kill(os.getpid(), signal.SIGKILL)
""")
    # The workers hold the pipe open for as long as they live.
    ended = subprocess.run([sys.executable, script], capture_output=True, timeout=60)
    assert (ended.returncode, ended.stderr) == (-signal.SIGKILL, b"")
    assert not is_running(int(ended.stdout))


def test_threads_keep_the_order():
    assert in_threads(abs, range(0, -20, -1), 3) == list(range(20))


def test_threads_work_at_once():
    meeting = threading.Barrier(2, timeout=30)
    assert sorted(in_threads(lambda _: meeting.wait(), "ab", 2)) == [0, 1]


def test_a_thread_may_use_threads_itself():
    rows = in_threads(lambda n: in_threads(abs, [-n, n, 0], 2), range(9), 2)
    assert rows == [[n, n, 0] for n in range(9)]
