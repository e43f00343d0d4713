"""Mining closed patterns, against each of pyfim's algorithms, on one core.

python -m experiments.lcm [--positions N] [--supports SHARE...]

The positions are those that experiments.endgames wrote. Each side is timed from its own form of
them, until it has counted the closed patterns of each support. No pattern is made a Python object.
"""

import signal
import sys
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from multiprocessing import get_context

import fim
import numpy as np

from experiments.common import arguments, print_table, processor
from experiments.endgames import Endgames
from zenith.engine.states.rows import unpacked
from zenith.methods.mining.database import Database
from zenith.methods.mining.lcm import Miner

_PATIENCE = 1.25
"""A rival is stopped once it has taken so many times as long as the fastest so far."""
_RIVALS = {
    "Eclat, bitsets": partial(fim.eclat, algo="b"),
    "FP-growth": fim.fpgrowth,
    "Eclat": fim.eclat,
    "Eclat, occurrence deliver (LCM)": partial(fim.eclat, algo="o"),
    "Eclat, lists": partial(fim.eclat, algo="i"),
    "Eclat, ranges": partial(fim.eclat, algo="r"),
    "Eclat, table": partial(fim.eclat, algo="t"),
    "SaM": fim.sam,
    "RElim": fim.relim,
    "Apriori": fim.apriori,
    "IsTa": fim.ista,
    "Carpenter": fim.carpenter,
}


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--positions", type=int, default=200_000)
    parser.add_argument("--supports", type=float, nargs="+", default=[0.15])
    options = parser.parse_args()
    whole = Endgames(options.out / "endgames").training
    chosen = np.random.default_rng(0).permutation(len(whole))[: options.positions]
    rows, won = whole.rows[unpacked(whole.columns[0])][chosen], whole.won[chosen]
    transactions = [np.flatnonzero(row).tolist() for row in unpacked(rows)]
    columns = []
    for support in (round(share * len(rows)) for share in options.supports):
        ours, spectrum = timed(partial(mine, rows, whole.items, won, support), 3600)
        column, fastest = [f"{support:,}", f"{spectrum.total():,}", f"{ours:.1f} s"], 1200
        for name, rival in _RIVALS.items():
            seconds, theirs = timed(
                partial(rival_mine, rival, transactions, support), _PATIENCE * fastest
            )
            if theirs not in (None, spectrum):
                raise SystemExit(f"{name} finds other patterns")
            column.append(f"{seconds:.1f} s" if theirs else f"over {seconds:.0f} s")
            print(f"{name}: {column[-1]}", file=sys.stderr)
            fastest = min(fastest, seconds)
        columns.append([*column, f"{fastest / ours:.1f}"])
    names = ["Support", "Closed patterns", "Zenith", *_RIVALS, "The fastest rival over Zenith"]
    header, *table = zip(names, *columns, strict=True)
    print_table(f"{len(rows):,} positions, on {processor()}", header, table)


def mine(rows: np.ndarray, items: int, won: np.ndarray, support: int) -> Counter[int]:
    totals = np.zeros(len(rows) + 1, np.int64)
    for result in Miner(Database.of(rows, items, won), support).task_results():
        np.add.at(totals, result.found[:, -1], 1)
    return Counter({n: int(totals[n]) for n in np.flatnonzero(totals).tolist()})


def rival_mine(rival: Callable, transactions: list[list[int]], support: int) -> Counter[int]:
    totals: Counter[int] = Counter()
    for (_, own), count in rival(transactions, target="c", supp=-support, report="#").items():
        totals[own] += round(count)
    return totals


def timed(count: Callable[[], Counter[int]], limit: float) -> tuple[float, Counter[int] | None]:
    """Processor seconds and the result, in a process that is killed at the limit."""
    context = get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        signal.setitimer(signal.ITIMER_PROF, limit)
        started, found = time.process_time(), count()
        sender.send((time.process_time() - started, found))

    (process := context.Process(target=work)).start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        process.join()
        if process.exitcode != -signal.SIGPROF:
            raise SystemExit(f"a contender failed, with status {process.exitcode}") from None
        return limit, None


if __name__ == "__main__":
    main()
