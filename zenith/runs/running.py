"""Starting a run or resuming it, and saving it after each cycle."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from zenith.arrays import Integers
from zenith.checking.check import checked_game
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.context import RunContext
from zenith.discovery.cycle import run_cycle
from zenith.discovery.generate.generation import GIVEN_A_CYCLE
from zenith.discovery.records import GIVEN, CycleReport
from zenith.errors import RunError, Warn
from zenith.logic.feature import Feature
from zenith.othello.records import read_games, record_files
from zenith.parallel.executor import Executor, open_executor, per_process
from zenith.play.game import Game, make_game
from zenith.play.symmetry import find_symmetries
from zenith.runs import stored_run as store
from zenith.runs.kinds import RUN_FILE
from zenith.runs.locking import begun, has_begun, locked, resumed_theory
from zenith.runs.presets import config_for, first_checkpoint
from zenith.runs.settings import Settings
from zenith.runs.stored_run import StoredRun
from zenith.runs.trained import TrainedModel
from zenith.theory.source import Source
from zenith.theory.theory import Theory


def discover(
    source: Source,
    folder: Path,
    asked: Mapping[str, Any],
    *,
    resume: bool = False,
    jobs: int = 1,
    cluster: str | None = None,
    on_step: Callable[[str, int, int], object] = lambda step, done, total: None,
    on_cycle: Callable[[CycleReport], object] = lambda cycle: None,
    on_warning: Warn = lambda message: None,
    features: Callable[[Game], Sequence[Feature]] | None = None,
    appraise: Callable[[TrainedModel], object] | None = None,
) -> StoredRun:
    """Run cycles until the run has as many as its settings say. `asked` holds the settings given.

    `on_step` hears each step begin, with the cycles done and in all. `on_cycle` hears each saved.
    `features` reads any extra candidates.
    `appraise` is given the last model, while its features are still compiled.
    """
    resume = resume and has_begun(folder, on_warning)
    with ExitStack() as stack:
        if resume:
            stack.enter_context(locked(folder))
            run = _resumed(source, folder, asked, on_warning)
        else:
            run = StoredRun(source, Settings.of(**asked), Checkpoint())
        game_of = cache(partial(_game, run, on_warning))
        run = _with_features(run, features(game_of()), resume=resume) if features else run
        if not resume:
            # It is saved before any slow work, so that there is soon something to resume.
            stack.enter_context(begun(folder, RUN_FILE, partial(_has_cycles, folder)))
            store.save(folder, run)
        prepare = partial(per_process, Theory, run.theory)
        executor, game = stack.enter_context(open_executor(jobs, cluster, prepare)), game_of()
        run, context = _prepared(run, game, jobs, executor, on_warning)
        store.save(folder, run)
        total = run.settings.cycles
        for done in range(len(run.checkpoint.cycles), total):
            announce = partial(_announce, on_step, done, total)
            after = run_cycle(context, run.checkpoint, run.settings.seed, announce)
            store.save(folder, run := replace(run, checkpoint=after))
            _warn_of_expensive(run, on_warning)
            on_cycle(after.cycles[-1])
        if appraise:
            on_step("appraising", total, total)
            appraise(TrainedModel(folder, run, (game, context.evaluator)))
    return run


def _announce(on_step: Callable[[str, int, int], object], done: int, total: int, step: str) -> None:
    on_step(step, done, total)


def _game(run: StoredRun, warn: Warn) -> Game:
    """A run that has cycles passed the checks of its own release, so it goes on without them."""
    if run.checkpoint.cycles:
        return make_game(Theory(run.theory))
    return checked_game(run.theory, lambda place, cause: warn(f"{place}: {cause}"))


def _resumed(source: Source, folder: Path, asked: Mapping[str, Any], warn: Warn) -> StoredRun:
    run = store.load(folder)
    theory = resumed_theory(source, run.theory, folder, warn)
    settings = run.settings.resumed(**asked)
    settings = replace(settings, cycles=max(settings.cycles, len(run.checkpoint.cycles)))
    return replace(run, theory=theory, settings=settings)


def _has_cycles(folder: Path) -> bool:
    return bool(store.load(folder).checkpoint.cycles)


def _prepared(
    run: StoredRun, game: Game, jobs: int, executor: Executor, warn: Warn
) -> tuple[StoredRun, RunContext]:
    """The run, tied to any recorded games, and the context of its cycles."""
    records, checkpoint = _records(game, run.settings, warn), run.checkpoint
    digest = None if records is None else hashlib.sha256(records.tobytes()).hexdigest()
    if checkpoint.cycles and digest != run.games_digest:
        raise RunError("cannot resume with these --games: the run was started with other games")
    symmetries = find_symmetries(game)
    if not checkpoint.cycles:
        checkpoint = first_checkpoint(game, run.settings, symmetries)
    config = config_for(game, run.settings, checkpoint, symmetries, records, executor, jobs)
    config = replace(config, given=list(map(game.theory.typed, run.settings.features)))
    _warn_of_unreached(run.settings, warn)
    context = RunContext(game, config, checkpoint.role_swap, executor, jobs)
    return replace(run, checkpoint=checkpoint, games_digest=digest), context


def _with_features(run: StoredRun, features: Sequence[Feature], *, resume: bool) -> StoredRun:
    texts = list(map(str, features))
    if resume and texts != run.settings.features:
        reason = "has its own" if run.settings.features else "was started with none"
        raise RunError(f"cannot resume with these --features: leave them out, as the run {reason}")
    return replace(run, settings=replace(run.settings, features=texts))


def _warn_of_unreached(settings: Settings, warn: Warn) -> None:
    if (count := len(settings.features)) > (reached := GIVEN_A_CYCLE * settings.cycles):
        warn(f"a cycle tries {GIVEN_A_CYCLE} given features, so only {reached} of {count} will be")


def _warn_of_expensive(run: StoredRun, warn: Warn) -> None:
    new = (entry for entry in run.checkpoint.features if entry.cycle == len(run.checkpoint.cycles))
    expensive = [e.name for e in new if e.transformation == GIVEN and e.cost > run.settings.budget]
    if expensive:
        warn(
            f"these given features cost more than the budget, so cannot be chosen: {' '.join(expensive)}"
        )


def _records(game: Game, settings: Settings, warn: Warn) -> Integers | None:
    if not settings.games:
        return None
    files = record_files(list(map(Path, settings.games)), warn)
    return np.vstack(list(read_games(game, files, warn)))
