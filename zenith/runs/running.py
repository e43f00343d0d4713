"""Starting a run or resuming it, and saving it after each cycle."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from zenith.checking.check import checked_game
from zenith.discovery.cycle import Discovery
from zenith.discovery.generation import GIVEN_A_CYCLE
from zenith.discovery.state import GIVEN, Cycle, State
from zenith.engine.game import Game
from zenith.engine.packing import Integers
from zenith.errors import RunError, Warn
from zenith.logic.feature import Feature
from zenith.othello.records import read_games, record_files
from zenith.runs import folder as store
from zenith.runs.claiming import begun, claimed, has_begun, resumed_theory
from zenith.runs.folder import Run
from zenith.runs.kinds import RUN_FILE
from zenith.runs.presets import method_for
from zenith.runs.settings import Settings
from zenith.runs.trained import TrainedModel
from zenith.theory.source import Source
from zenith.theory.theory import Theory
from zenith.workers.base import Workers, resident
from zenith.workers.opening import open_workers


def discover(
    source: Source,
    folder: Path,
    asked: Mapping[str, Any],
    *,
    resume: bool = False,
    jobs: int = 1,
    cluster: str | None = None,
    on_step: Callable[[str, int, int], object] = lambda step, done, total: None,
    on_cycle: Callable[[Cycle], object] = lambda cycle: None,
    on_warning: Warn = lambda message: None,
    features: Callable[[Game], Sequence[Feature]] | None = None,
    appraise: Callable[[TrainedModel], object] | None = None,
) -> Run:
    """Run cycles until the run has as many as its settings say. `asked` holds the settings given.

    `on_step` hears each step begin, with the cycles done and in all. `on_cycle` hears each saved.
    `features` reads any extra candidates.
    `appraise` is given the last model, while its features are still compiled.
    """
    resume = resume and has_begun(folder, on_warning)
    with ExitStack() as stack:
        if resume:
            stack.enter_context(claimed(folder))
            run = _resumed(source, folder, asked, on_warning)
        else:
            run = Run(source, Settings.of(**asked), State())
        game_of = cache(partial(_game, run, on_warning))
        run = _with_features(run, features(game_of()), resume=resume) if features else run
        if not resume:
            # It is saved before any slow work, so that there is soon something to resume.
            stack.enter_context(begun(folder, RUN_FILE, partial(_has_cycles, folder)))
            store.save(folder, run)
        prepare = partial(resident, Theory, run.theory)
        workers, game = stack.enter_context(open_workers(jobs, cluster, prepare)), game_of()
        run, discovery = _prepared(run, game, jobs, workers, on_warning)
        store.save(folder, run)
        cycles, total = run.state.cycles, run.settings.cycles
        while len(cycles) < total:
            is_last = len(cycles) + 1 == total
            discovery.advance(lambda step: on_step(step, len(cycles), total), is_last=is_last)
            store.save(folder, run)
            _warn_of_dear(run, on_warning)
            on_cycle(cycles[-1])
        if appraise:
            on_step("appraising", total, total)
            appraise(TrainedModel(folder, run, (game, discovery.evaluator)))
    return run


def _game(run: Run, warn: Warn) -> Game:
    """A run that has cycles passed the checks of its own release, so it goes on without them."""
    if run.state.cycles:
        return Game(Theory(run.theory))
    return checked_game(run.theory, lambda place, cause: warn(f"{place}: {cause}"))


def _resumed(source: Source, folder: Path, asked: Mapping[str, Any], warn: Warn) -> Run:
    run = store.load(folder)
    theory = resumed_theory(source, run.theory, folder, warn)
    settings = run.settings.resumed(**asked)
    settings = replace(settings, cycles=max(settings.cycles, len(run.state.cycles)))
    return replace(run, theory=theory, settings=settings)


def _has_cycles(folder: Path) -> bool:
    return bool(store.load(folder).state.cycles)


def _prepared(
    run: Run, game: Game, jobs: int, workers: Workers, warn: Warn
) -> tuple[Run, Discovery]:
    """The run, tied to any recorded games, and the discovery that advances its state."""
    records = _records(game, run.settings, warn)
    digest = None if records is None else hashlib.sha256(records.tobytes()).hexdigest()
    if run.state.cycles and digest != run.games_digest:
        raise RunError("cannot resume with these --games: the run was started with other games")
    method = method_for(game, run.settings, run.state, records, jobs, workers)
    method = replace(method, given=list(map(game.theory.typed, run.settings.features)))
    _warn_of_unreached(run.settings, warn)
    discovery = Discovery(game, method, run.state, run.settings.seed, jobs, workers)
    return replace(run, games_digest=digest), discovery


def _with_features(run: Run, features: Sequence[Feature], *, resume: bool) -> Run:
    texts = list(map(str, features))
    if resume and texts != run.settings.features:
        reason = "has its own" if run.settings.features else "was started with none"
        raise RunError(f"cannot resume with these --features: leave them out, as the run {reason}")
    return replace(run, settings=replace(run.settings, features=texts))


def _warn_of_unreached(settings: Settings, warn: Warn) -> None:
    if (count := len(settings.features)) > (reached := GIVEN_A_CYCLE * settings.cycles):
        warn(f"a cycle tries {GIVEN_A_CYCLE} given features, so only {reached} of {count} will be")


def _warn_of_dear(run: Run, warn: Warn) -> None:
    new = (entry for entry in run.state.features if entry.cycle == len(run.state.cycles))
    dear = [e.name for e in new if e.transformation == GIVEN and e.cost > run.settings.budget]
    if dear:
        warn(
            f"these given features cost more than the budget, so cannot be chosen: {' '.join(dear)}"
        )


def _records(game: Game, settings: Settings, warn: Warn) -> Integers | None:
    if not settings.games:
        return None
    files = record_files(list(map(Path, settings.games)), warn)
    return np.vstack(list(read_games(game, files, warn)))
