"""A discovery run: its cycles are run in order, and the folder is saved after each one."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from zenith.arrays import Integers
from zenith.checking.check import check_play, checked_theory
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.context import RunContext
from zenith.discovery.cycle import run_cycle
from zenith.discovery.function import on_board
from zenith.discovery.generate.generation import GIVEN_A_CYCLE
from zenith.discovery.records import GIVEN, CycleReport
from zenith.engine.evaluator import Evaluator
from zenith.errors import RunError, TheoryError, Warn
from zenith.logic.feature import Feature
from zenith.othello.records import read_games, record_files
from zenith.parallel.executor import open_executor, per_process
from zenith.play.game import Game, make_game
from zenith.play.symmetry import find_symmetries
from zenith.runs import stored_run as store
from zenith.runs.driver import RunFolder, Store
from zenith.runs.goal_budget import with_room_for_goals
from zenith.runs.kinds import RUN_FILE
from zenith.runs.notices import prolog_notices
from zenith.runs.presets import config_for, first_checkpoint
from zenith.runs.settings import OnStep, Settings, ignore
from zenith.runs.stored_run import StoredRun
from zenith.theory.source import Source
from zenith.theory.theory import Theory

OnCycle = Callable[[CycleReport], object]
STORE = Store(RUN_FILE, store.load, store.save, lambda run: bool(run.checkpoint.cycles))


class Discovery:
    """A new or resumed run in an open folder. `asked` holds the settings that the user gave."""

    def __init__(
        self,
        source: Source,
        folder: RunFolder[StoredRun],
        asked: Mapping[str, Any],
        resume: bool,
        warn: Warn,
    ) -> None:
        found = folder.resume(source) if resume else None
        self._folder, self._warn, self._is_resumed = folder, warn, found is not None
        self._has_own_budget = "budget" in asked
        self.run = (
            _resumed(*found, asked)
            if found
            else StoredRun(source, Settings.of(**asked), Checkpoint())
        )

    @cached_property
    def game(self) -> Game:
        """A run that has cycles passed the checks of its own release, so it skips today's."""
        source, is_checked = self.run.theory, bool(self.run.checkpoint.cycles)
        if is_checked:
            game = make_game(on_board(Theory(source), self.run.checkpoint.board))
        else:
            game = make_game(checked_theory(source, self._slip))
        if not (is_checked or self._has_own_budget):
            self._make_room_for_goals(game)
        for line in prolog_notices(game, self.run.settings):
            self._warn(f"{source.label}: {line}")
        if not is_checked:
            check_play(game, self._slip)
        return game

    def _make_room_for_goals(self, game: Game) -> None:
        with suppress(TheoryError):  # The checks will say more of it.
            self.run = replace(self.run, settings=with_room_for_goals(game, self.run.settings))

    def _slip(self, place: str, cause: str) -> None:
        self._warn(f"{place}: {cause}")

    def give_features(self, features: Sequence[Feature]) -> None:
        """Set the extra candidates. A resumed run accepts only the features that it began with."""
        texts, settings = list(map(str, features)), self.run.settings
        if self._is_resumed and texts != settings.features:
            reason = "has its own" if settings.features else "was started with none"
            raise RunError(
                f"cannot resume with these --features: leave them out, as the run {reason}"
            )
        self.run = replace(self.run, settings=replace(settings, features=texts))

    def run_cycles(
        self, jobs: int, cluster: str | None, on_step: OnStep, on_cycle: OnCycle
    ) -> Evaluator:
        """Run the remaining cycles, and return the evaluator that holds the compiled features."""
        if not self._is_resumed:
            self._folder.save(self.run)  # Before any slow work, so that there is a run to resume.
        context = self._prepare(jobs, cluster)
        self._folder.save(self.run)
        total = self.run.settings.cycles
        for done in range(len(self.run.checkpoint.cycles), total):
            announce = partial(_announce, on_step, done, total)
            after = run_cycle(context, self.run.checkpoint, self.run.settings.seed, announce)
            self.run = replace(self.run, checkpoint=after)
            self._folder.save(self.run)
            _warn_of_expensive(self.run, self._warn)
            on_cycle(after.cycles[-1])
        return context.evaluator

    def _prepare(self, jobs: int, cluster: str | None) -> RunContext:
        """Start the workers, tie the run to any recorded games, and build the cycles' context."""
        prepare = partial(per_process, Theory, self.run.theory, None, ())
        executor = self._folder.enter_context(open_executor(jobs, cluster, prepare))
        game = self.game  # It may raise the budget.
        settings, checkpoint = self.run.settings, self.run.checkpoint
        records = _records(game, settings, self._warn)
        digest = None if records is None else hashlib.sha256(records.tobytes()).hexdigest()
        if checkpoint.cycles and digest != self.run.games_digest:
            raise RunError("cannot resume with these --games: the run was started with other games")
        symmetries = find_symmetries(game)
        if not checkpoint.cycles:
            checkpoint = first_checkpoint(game, settings, symmetries)
        config = config_for(game, settings, checkpoint, symmetries, records, executor, jobs)
        config = replace(config, given=list(map(game.theory.typed, settings.features)))
        _warn_of_unreached(settings, self._warn)
        self.run = replace(self.run, checkpoint=checkpoint, games_digest=digest)
        return RunContext(game, config, checkpoint.role_swap, executor, jobs)


def discover(
    source: Source,
    folder: Path,
    asked: Mapping[str, Any],
    *,
    resume: bool = False,
    jobs: int = 1,
    cluster: str | None = None,
    on_step: OnStep = ignore,
    on_cycle: OnCycle = ignore,
    on_warning: Warn = ignore,
) -> StoredRun:
    """Run the cycles alone, with no extra candidates before them and no notes after them."""
    with RunFolder(folder, STORE, on_warning) as opened:
        discovery = Discovery(source, opened, asked, resume, on_warning)
        discovery.run_cycles(jobs, cluster, on_step, on_cycle)
    return discovery.run


def _announce(on_step: OnStep, done: int, total: int, step: str) -> None:
    on_step(step, done, total)


def _resumed(run: StoredRun, theory: Source, asked: Mapping[str, Any]) -> StoredRun:
    settings = run.settings.resumed(**asked)
    settings = replace(settings, cycles=max(settings.cycles, len(run.checkpoint.cycles)))
    return replace(run, theory=theory, settings=settings)


def _warn_of_unreached(settings: Settings, warn: Warn) -> None:
    if (count := len(settings.features)) > (reached := GIVEN_A_CYCLE * settings.cycles):
        warn(f"a cycle tries {GIVEN_A_CYCLE} given features, so only {reached} of {count} will be")


def _warn_of_expensive(run: StoredRun, warn: Warn) -> None:
    new = (each for each in run.checkpoint.features if each.cycle == len(run.checkpoint.cycles))
    given = (record for record in new if record.transformation == GIVEN)
    if names := " ".join(record.name for record in given if record.cost > run.settings.budget):
        warn(f"these given features cost more than the budget, so cannot be chosen: {names}")


def _records(game: Game, settings: Settings, warn: Warn) -> Integers | None:
    if not settings.games:
        return None
    files = record_files(list(map(Path, settings.games)), warn)
    return np.vstack(list(read_games(game, files, warn)))
