"""An executor on a Dask cluster. Each task carries all that it needs, the theory included."""

import logging
import pickle
import platform
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import cloudpickle
from threadpoolctl import threadpool_limits

from zenith.errors import InputError, RunError, SetupError
from zenith.parallel.builds import describe_build
from zenith.parallel.executor import Executor, Item, Result
from zenith.parallel.interpreter import tune_interpreter
from zenith.parallel.serialisation import KEPT, PickledFunction, Pickler, call_pickled

try:
    import dask
    import distributed
    from distributed.comm.addressing import parse_address, parse_host_port
except ImportError:
    raise SetupError(
        "--cluster needs Dask: install Zenith with its extra, as in pip install '.[cluster]'"
    ) from None

CONNECT_SECONDS = 3
WORKER_SECONDS = 60
"""How long a cluster may be without a worker."""
_WATCH_SECONDS = 1

# Prolog's state belongs to a thread, and Dask's worker may have several.
_one_thread = ThreadPoolExecutor(1)


class _TaskError(Exception):
    """Carries a task's exception past the handlers of Dask's own timeouts and lost connections.

    Its arguments are the pickled exception, a summary of it, and the name of the worker's machine.
    """

    @classmethod
    def wrapping(cls, error: Exception) -> "_TaskError":
        summary, pickled = f"{type(error).__name__}: {error}", b""
        error.add_note(f"On the worker:\n{''.join(traceback.format_tb(error.__traceback__))}")
        with suppress(Exception):
            pickled = cloudpickle.dumps(error)
        return cls(pickled, summary, platform.node())

    def unwrapped(self) -> Exception:
        """The task's own exception, or its text if it does not survive pickling."""
        pickled, summary, machine = self.args
        try:
            error: Exception = pickle.loads(pickled)
        except Exception:
            return RunError(f"a task failed on the worker on {machine}: {summary}")
        if isinstance(error, OSError) and error.strerror:
            # Otherwise a full disk or a missing file would be looked for on this machine.
            error.strerror += f" (on the worker on {machine})"
        return error


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address, self._pickler = client, address, Pickler()
        self._payloads: dict[str, Any] = {}

    @property
    def size(self) -> int:
        with self._explaining():
            return max(len(self._client.nthreads()), 1)

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        if not items:
            return []
        # As bytes, which the scheduler passes on without loading Prolog to unpack them.
        packed, pickled = list(map(cloudpickle.dumps, items)), self._pickler.pickled(function)
        with self._explaining():
            given = {"name": pickled.key, "payload": self._payload(pickled), "build": _build()}
            results = self._gathered(self._client.map(_serve, packed, pure=False, **given))
        return list(map(pickle.loads, results))

    def _payload(self, pickled: PickledFunction) -> Any:
        """A future of the function's bytes. Scattered data would be lost with its worker."""
        if pickled.key not in self._payloads:
            future = self._client.submit(bytes, pickled.payload, pure=False)
            self._payloads = dict([*self._payloads.items(), (pickled.key, future)][-KEPT:])
        return self._payloads[pickled.key]

    def _gathered(self, futures: list[Any]) -> list[bytes]:
        staffed = time.monotonic()
        while time.monotonic() - staffed < WORKER_SECONDS:
            with suppress(TimeoutError):
                return [future.result(_WATCH_SECONDS) for future in futures]
            if self._client.nthreads():
                staffed = time.monotonic()
        raise RunError(
            f"the cluster at {self._address} has had no worker for {WORKER_SECONDS} seconds;"
            f" start one with: dask worker {self._address} --nthreads 1"
        )

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except _TaskError as failure:
            raise failure.unwrapped() from None
        except distributed.KilledWorker:
            raise RunError(
                "one task ended several of the cluster's workers, perhaps for want of memory"
            ) from None
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or self._client.status != "running":
                raise RunError(
                    f"the scheduler at {self._address} was lost; --resume goes on with the run"
                ) from None
            raise


@contextmanager
def connected(address: str) -> Iterator[Executor]:
    quiet = {"distributed.admin.large-graph-warning-threshold": "1TB"}
    with _without_logs(), dask.config.set(quiet), _client(address) as client:
        yield _Cluster(client, address)


def _client(address: str) -> Any:
    try:
        parse_host_port(parse_address(address)[1])
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except ValueError:
        raise InputError(f"--cluster {address!r} is not an address like tcp://host:8786") from None
    except (OSError, RuntimeError, TypeError) as error:
        raise RunError(
            f"no Dask scheduler answers at {address}: {error.__cause__ or error}"
        ) from None


@contextmanager
def _without_logs() -> Iterator[None]:
    """Dask logs a traceback for each fault, and those that matter are raised as well."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)


def _serve(item: bytes, name: str, payload: bytes, build: str) -> bytes:
    def work() -> bytes:
        _require_build(build)
        tune_interpreter()
        with threadpool_limits(1):
            result: bytes = cloudpickle.dumps(call_pickled(name, payload, pickle.loads(item)))
        return result

    task = _one_thread.submit(work)
    # It is raised outside any handler, since Dask pickles an exception's context along with it.
    if isinstance(error := task.exception(), Exception):
        raise _TaskError.wrapping(error)
    return task.result()


def _require_build(build: str) -> None:
    if build != _build():
        raise SetupError(
            f"the worker on {platform.node()} has {_build()}, but this machine has {build}:"
            " install the same on both"
        )


@cache
def _build() -> str:
    """What must be the same on every machine, since code is sent as well as data."""
    return describe_build(Path(__file__).parents[1])
