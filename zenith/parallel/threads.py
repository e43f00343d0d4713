"""Threads, for work in C or BLAS on arrays that are too large to send to another process."""

from collections import deque
from collections.abc import Callable, Sequence
from itertools import chain
from threading import Thread

from zenith.parallel.executor import Item, Result


def in_threads(
    function: Callable[[Item], Result], items: Sequence[Item], jobs: int
) -> list[Result]:
    """The function's result for each item, in order, computed by so many threads."""
    return share_out([function] * jobs, items)


def share_out(workers: Sequence[Callable[[Item], Result]], items: Sequence[Item]) -> list[Result]:
    """Worker `k` begins with item `k`, and then takes the next that is left. This thread is one.

    The threads are daemons rather than a pool's, whose locks Ctrl-C can leave held for ever.
    """
    if min(len(workers), len(items)) < 2:
        return list(map(workers[0], items))
    left, results, errors = iter(range(len(workers), len(items))), {}, []

    def work(first: int) -> None:
        try:
            for position in chain([first], left):
                results[position] = workers[first](items[position])
        except Exception as error:
            errors.append(error)
        finally:
            deque(left, maxlen=0)  # After an error or Ctrl-C, the others begin nothing new.

    others = range(1, min(len(workers), len(items)))
    threads = [Thread(target=work, args=(first,), daemon=True) for first in others]
    for thread in threads:
        thread.start()
    work(0)
    for thread in threads:
        thread.join()
    if errors:
        raise errors[0]
    return [results[position] for position in range(len(items))]
