"""An executor of processes on this machine. This process is one of its workers.

The standard process pools would run the user's main script again in each worker, unless they
forked, and Prolog does not survive a fork.
"""

import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from typing import Any

import cloudpickle

from zenith.errors import RunError
from zenith.parallel.executor import Executor, Item, Result
from zenith.parallel.interpreter import tune_interpreter
from zenith.parallel.serialisation import KEPT, PickledFunction, Pickler, call_pickled
from zenith.parallel.threads import share_out

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_SWITCH_SECONDS = 0.001
"""The threads that feed the other processes need the interpreter often, but never for long."""
_WATCH_SECONDS = 0.2
_LENGTH_BYTES = 8


def _send(connection: socket.socket, message: bytes) -> None:
    connection.sendall(len(message).to_bytes(_LENGTH_BYTES))
    connection.sendall(message)


def _receive(connection: socket.socket) -> bytes:
    return _read(connection, int.from_bytes(_read(connection, _LENGTH_BYTES)))


def _read(connection: socket.socket, size: int) -> bytes:
    """Exactly `size` bytes of a socket, with `MSG_WAITALL` so that one system call gets them all.

    `multiprocessing.Connection` reads a buffer's worth at a time, and after each read its thread
    waits for the GIL while the main thread computes.
    """
    data = b""
    while len(data) < size:
        if not (more := connection.recv(size - len(data), socket.MSG_WAITALL)):
            raise EOFError
        data += more
    return data


class _Worker:
    """Another Python process, which does the tasks that it is sent over a socket."""

    def __init__(self, prepare: Callable[[], object]) -> None:
        self._connection, theirs = socket.socketpair()
        self._sent: deque[str] = deque(maxlen=KEPT)
        """The functions that the process still has. Like `call_pickled`, it drops the oldest."""
        with theirs, _interrupts_blocked():
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(theirs.fileno()), str(os.getpid())],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)},
            )
        _send(self._connection, cloudpickle.dumps(prepare))

    def call(self, function: PickledFunction, item: object) -> Any:
        is_new = function.key not in self._sent
        self._sent.extend([function.key] * is_new)
        task = cloudpickle.dumps((function.key, function.payload if is_new else b"", item))
        try:
            _send(self._connection, task)
            error, result = pickle.loads(_receive(self._connection))
        except (EOFError, OSError):
            raise RunError(
                "a worker process died, perhaps for want of memory; try --resume with fewer --jobs"
            ) from None
        if error:
            raise error
        return result

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._connection.close()


class _LocalExecutor:
    """A thread feeds each other process, while this one does its own share."""

    def __init__(self, workers: list[_Worker]) -> None:
        self.size = len(workers) + 1
        self._workers, self._pickler = workers, Pickler()

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        if len(items) < 2:
            return list(map(function, items))
        pickled = self._pickler.pickled(function)
        return share_out([function, *(partial(w.call, pickled) for w in self._workers)], items)


@contextmanager
def local_executor(jobs: int, prepare: Callable[[], object]) -> Iterator[Executor]:
    with ExitStack() as stack:
        stack.callback(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(_SWITCH_SECONDS)
        workers = [stack.enter_context(closing(_Worker(prepare))) for _ in range(jobs - 1)]
        yield _LocalExecutor(workers)


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A process that starts meanwhile inherits the block, and so leaves Ctrl-C to this one."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(connection: socket.socket, parent: int) -> None:
    """A worker's main loop."""
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    tune_interpreter()
    with suppress(Exception):  # Whatever is wrong, the main process will meet it too, and say so.
        pickle.loads(_receive(connection))()
    with suppress(EOFError, ConnectionError):
        while True:
            task = _receive(connection)
            try:
                reply = cloudpickle.dumps((None, call_pickled(*pickle.loads(task))))
            except Exception as error:
                error.add_note(
                    f"In the worker:\n{''.join(traceback.format_tb(error.__traceback__))}"
                )
                reply = cloudpickle.dumps((error, None))
            _send(connection, reply)


def _exit_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os._exit(1)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])), int(sys.argv[2]))
