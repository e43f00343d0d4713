"""The executor interface: a parallel `map` whose results do not depend on the number of workers."""
# ruff: noqa: PLC0415 - Dask loads only if it is wanted

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import lru_cache
from typing import Any, Protocol, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


class Executor(Protocol):
    @property
    def size(self) -> int:
        """The number of workers."""

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """The function's result for each item, in order.

        A result must depend on nothing but the function and its item, since any worker may compute
        it, and may do so twice.
        """


class _Serial:
    size = 1

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        return list(map(function, items))


SERIAL: Executor = _Serial()


def open_executor(
    jobs: int, cluster: str | None = None, prepare: Callable[[], object] = lambda: None
) -> AbstractContextManager[Executor]:
    """The executor that `--jobs` and `--cluster` ask for. A new process calls `prepare` at once."""
    if cluster is not None:
        from zenith.parallel.cluster import connected

        return connected(cluster)
    if jobs > 1:
        from zenith.parallel.local import local_executor

        return local_executor(jobs, prepare)
    return nullcontext(SERIAL)


def map_by_key(
    executor: Executor,
    function: Callable[[Sequence[Item]], Result],
    items: Sequence[Item],
    key: Callable[[Item], Hashable] = lambda item: item,
) -> list[tuple[Sequence[Item], Result]]:
    """Split the items into a share for each worker by the hash of a key, and map over the shares.

    On one machine a key always reaches the same worker, which may have cached some work on it.
    """
    shares, size = defaultdict[int, list[Item]](list), executor.size
    for item in items:
        shares[hash(key(item)) % size].append(item)
    ordered = [shares[worker] for worker in range(size)] if items else []
    return list(zip(ordered, executor.map(function, ordered), strict=True))


@lru_cache(12)
def per_process(build: Callable[..., Any], *arguments: Hashable) -> Any:
    """An object that is expensive to build and cannot be pickled: each process builds its own."""
    return build(*arguments)
