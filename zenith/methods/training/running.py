"""Starting to train or resuming, and saving on the way."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path
from typing import Any

from zenith.errors import RunError, Warn
from zenith.methods.training import folder as store
from zenith.methods.training.folder import Training
from zenith.methods.training.learner import LearningPlayer, TrainingStep
from zenith.play.game import make_game
from zenith.runs.kinds import PLAYER_FILE
from zenith.runs.locking import begun, has_begun, locked, require_unused, resumed_theory
from zenith.theory.source import Source
from zenith.theory.theory import Theory

_SAVE_SECONDS = 2
_WORK_TO_SAVING = 10
"""However much there is to store, saving takes a small share of the time."""


def train(
    method: str,
    source: Source,
    folder: Path,
    asked: Mapping[str, Any],
    *,
    resume: bool = False,
    on_lesson: Callable[[TrainingStep], None] = lambda lesson: None,
    on_warning: Warn = lambda message: None,
) -> LearningPlayer:
    """Train a player into a folder. `asked` holds the settings that were given."""
    resume = resume and has_begun(folder, on_warning)
    with ExitStack() as stack:
        if resume:
            stack.enter_context(locked(folder))
            theory, learner = _resumed(method, source, folder, asked, on_warning)
            game = make_game(Theory(theory))
        else:
            require_unused(folder)
            theory, game = source, make_game(Theory(source).screened(on_warning))
            learner = store.learner_class(method).new(game, asked, on_warning)
        lessons = stack.enter_context(closing(learner.lessons(game, on_warning)))
        first = next(lessons)  # Whatever can be refused is, before a new folder is made.
        if not resume:
            stack.enter_context(begun(folder, PLAYER_FILE, lambda: True))
        for lesson in _saving(chain([first], lessons), folder, Training(theory, learner)):
            on_lesson(lesson)
    return learner


def _resumed(
    method: str, source: Source, folder: Path, asked: Mapping[str, Any], warn: Warn
) -> Training:
    training = store.load(folder)
    if (own := training.learner.method) != method:
        raise RunError(f"{folder}: its player is {own}'s; resume it with zenith train {own}")
    theory = resumed_theory(source, training.theory, folder, warn)
    training.learner.resume(asked)
    return training._replace(theory=theory)


def _saving(
    lessons: Iterator[TrainingStep], folder: Path, training: Training
) -> Iterator[TrainingStep]:
    """Only a pause is saved, since within a lesson the learner is half changed."""
    due = 0.0
    for lesson in lessons:
        if (started := time.monotonic()) >= due or lesson.played >= lesson.total:
            store.save(folder, training)
            due = started + max(_SAVE_SECONDS, _WORK_TO_SAVING * (time.monotonic() - started))
        yield lesson
