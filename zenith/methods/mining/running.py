"""A mining run: gather positions, stream closed patterns through CMIM, and test the selection."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from zenith import limits
from zenith.errors import InputError, RunError, Warn
from zenith.methods.mining import PATTERNS_FILE
from zenith.methods.mining import folder as store
from zenith.methods.mining.base_features import Vocabulary
from zenith.methods.mining.cmim import Choice, Frontier, Stream, choices
from zenith.methods.mining.database import Database
from zenith.methods.mining.findings import Findings, findings
from zenith.methods.mining.folder import Mining
from zenith.methods.mining.gathering import Dataset, gather
from zenith.methods.mining.lcm import closed_patterns, modest_support, warning
from zenith.methods.mining.settings import MiningSettings
from zenith.parallel.executor import Executor, open_executor
from zenith.play.game import make_game
from zenith.runs.driver import RunFolder, Store
from zenith.runs.kinds import MINING_FILE
from zenith.runs.settings import OnStep, ignore
from zenith.theory.source import Source
from zenith.theory.theory import Theory

_SAVE_SECONDS = 10
_STORE = Store(MINING_FILE, store.load, store.save, lambda mining: bool(mining.flow))


def mine(
    source: Source,
    folder: Path,
    asked: Mapping[str, Any],
    *,
    resume: bool = False,
    jobs: int = 1,
    cluster: str | None = None,
    on_step: OnStep = ignore,
    on_warning: Warn = ignore,
) -> Findings:
    """Mine patterns, select among them, and test them. `asked` holds the settings given."""
    with RunFolder(folder, _STORE, on_warning) as opened:
        if resume and (found := opened.resume(source)):
            mining, theory = found
            mining = replace(mining, theory=theory, settings=mining.settings.resumed(**asked))
        else:
            mining = Mining(source, MiningSettings.of(**asked))
        if mining.findings:
            if not (folder / PATTERNS_FILE).exists():
                opened.save(mining)
            return mining.findings
        if not mining.flow:  # Gathering may take minutes.
            opened.save(mining)
        with open_executor(jobs, cluster) as workers:
            return _mined(mining, opened, workers, on_step, on_warning)


def _mined(
    mining: Mining, folder: RunFolder[Mining], workers: Executor, on_step: OnStep, warn: Warn
) -> Findings:
    theory, settings = Theory(mining.theory), mining.settings
    game = make_game(theory if mining.flow else theory.screened(warn))
    data = gather(game, settings, on_step, warn)
    vocabulary = Vocabulary(game.layout, data.training.states)
    mining = _with_digest(mining, data, len(vocabulary.features), warn)
    database = vocabulary.database(data.training)
    on_step("estimating", 0, 1)
    stream = Stream(database, _support(settings, database), settings, workers)
    expected = closed_patterns(stream.miner)
    if message := warning(stream.miner, expected, workers.size):
        warn(message)
    flow = _drained(stream, mining, folder, expected, on_step)
    chosen = _last_selection(database, flow, settings, on_step)
    if not chosen:
        warn(
            "no frequent pattern says enough about the result: lower --cut-off or --support,"
            " or take later positions with --where"
        )
    found = findings(data, vocabulary, database, stream.miner.support, flow, chosen)
    folder.save(replace(mining, flow=None, findings=found))
    return found


def _with_digest(mining: Mining, data: Dataset, items: int, warn: Warn) -> Mining:
    """Record a digest of the positions, which must match the digest of a resumed run."""
    if (bits := items * len(data.training.states)) > limits.DATABASE_BITS:
        raise InputError(
            f"{items:,} base features in {bits // items:,} positions are past the limit:"
            f" give --positions {limits.DATABASE_BITS // items} or fewer"
        )
    arrays = (each for part in (data.training, data.test) for each in (part.states, part.won))
    digest = hashlib.sha256(b"".join(each.tobytes() for each in arrays)).hexdigest()
    if mining.digest in ("", digest):
        return replace(mining, digest=digest)
    if mining.settings.states or mining.settings.games:
        raise RunError("cannot resume: the positions differ from those that the run began with")
    warn("self-play gives other positions than before, so mining starts again")
    return replace(mining, digest=digest, flow=None)


def _support(settings: MiningSettings, database: Database) -> int:
    support = settings.minimum_support(len(database)) or modest_support(database)
    if support > len(database):
        raise InputError(
            f"--support {settings.support} is more than the {len(database):,} positions to train on"
        )
    return support


def _drained(
    stream: Stream, mining: Mining, folder: RunFolder[Mining], expected: float, on_step: OnStep
) -> Frontier:
    """Run the stream to its end. However it stops, the last whole step is saved."""
    flow = mining.flow or stream.start()
    try:
        while True:
            folder.save_periodically(replace(mining, flow=flow), _SAVE_SECONDS)
            if len(flow.pending):
                on_step("patterns", flow.closed, max(round(expected), flow.closed + 1))
            else:
                on_step(f"selecting among {len(flow.pool):,}, round", flow.rounds, flow.rounds + 1)
            if (following := stream.step(flow)) is None:
                return flow
            flow = following
    finally:
        folder.save(replace(mining, flow=flow))


def _last_selection(
    database: Database, flow: Frontier, settings: MiningSettings, on_step: OnStep
) -> list[Choice]:
    chosen, most = [], min(settings.patterns, len(flow.pool))
    for choice in islice(choices(database, flow.pool, settings.cut_off), most):
        chosen.append(choice)
        on_step(f"selecting, at {choice.information:.5f} bits", len(chosen), most)
    return chosen
