"""Interleaving LCM with CMIM's divide and conquer, in steps after which a run can be saved."""

from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.errors import RunError
from zenith.methods.mining.cmim import DivideAndConquer
from zenith.methods.mining.database import Database, Patterns
from zenith.methods.mining.lcm import Branches, Miner, Sieve, patterns_of
from zenith.methods.mining.settings import Settings
from zenith.parallel.executor import Executor

_TASKS_A_STEP = 64
"""LCM's tasks in a step. It fixes the patterns' order, so it is the same for any `--jobs`."""
_SETS_A_ROUND = 32
_LAST_SETS = 5
"""As in the paper, the last selection is from a pool of at most this many sets."""


class Flow(NamedTuple):
    """The branches that LCM has yet to search, and the patterns that await selection."""

    pending: Branches
    pool: Patterns
    """The patterns that no round of selection has dropped."""
    closed: int = 0
    passed: int = 0
    """How many of the closed patterns passed the filter."""
    rounds: int = 0


class Stream:
    def __init__(
        self, database: Database, support: int, settings: Settings, workers: Executor
    ) -> None:
        sieve = Sieve(settings.gain, settings.purity, settings.cut_off * settings.screen)
        self.miner = Miner(database, support, sieve)
        self._settings, self._workers = settings, workers
        self._divider = DivideAndConquer(database, settings.cut_off, settings.set_size)
        self._search = self.miner.search  # One object, so that workers are sent it once.

    def start(self) -> Flow:
        root = self.miner.root()
        return Flow(root, patterns_of(root[:0]))

    def step(self, flow: Flow) -> Flow | None:
        """The progress after one step, or None once the pool is ready for the last selection."""
        sets = _SETS_A_ROUND if len(flow.pending) else _LAST_SETS
        if not self._settings.plain and len(flow.pool) > sets * self._settings.set_size:
            rng = np.random.default_rng([self._settings.seed, flow.rounds])
            pool = self._divider.thinned(flow.pool, rng, self._workers)
            return flow._replace(pool=pool, rounds=flow.rounds + 1)
        return self._mined(flow) if len(flow.pending) else None

    def _mined(self, flow: Flow) -> Flow:
        """One step of LCM. Taking the newest, deepest branches first keeps the stack short."""
        waiting, taken = flow.pending[:-_TASKS_A_STEP], flow.pending[-_TASKS_A_STEP:]
        counts, found, pending = zip(*self._workers.map(self._search, list(taken)), strict=True)
        new = patterns_of(np.vstack(found))
        pool = np.vstack([flow.pool, new])
        if pool.nbytes > limits.POOL_BYTES:
            raise RunError(
                f"the {len(pool):,} patterns that wait for selection are past the limit of"
                f" {limits.POOL_BYTES // 2**20} MB: raise --support, or leave out --plain"
            )
        figures = flow.closed + sum(counts), flow.passed + len(new), flow.rounds
        return Flow(np.vstack([waiting, *(each[::-1] for each in pending)]), pool, *figures)
