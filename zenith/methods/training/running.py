"""A training run: a player learns step by step, and is saved between steps."""

from collections.abc import Callable, Mapping
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from zenith.errors import RunError, Warn
from zenith.methods.training import learner as store
from zenith.methods.training.learner import LearningPlayer, Training, TrainingStep
from zenith.play.game import make_game
from zenith.runs.driver import RunFolder, Store, require_unused
from zenith.runs.kinds import PLAYER_FILE
from zenith.theory.source import Source
from zenith.theory.theory import Theory

_SAVE_SECONDS = 2


def train(
    method: str,
    source: Source,
    folder: Path,
    asked: Mapping[str, Any],
    *,
    resume: bool,
    on_step: Callable[[TrainingStep], None],
    on_warning: Warn,
) -> LearningPlayer:
    """Train a player into a folder. `asked` holds the settings that were given."""
    kind = Store(PLAYER_FILE, partial(_load, method), store.save, lambda _: True)
    with RunFolder(folder, kind, on_warning) as opened:
        if resume and (found := opened.resume(source)):
            learner, theory = found[0].learner, found[1]
            learner.resume(asked)
            game = make_game(Theory(theory))
        else:
            require_unused(folder)
            theory, game = source, make_game(Theory(source).screened(on_warning))
            learner = store.learner_class(method).new(game, asked, on_warning)
        # A learner refuses bad settings before its first step, so before a new folder is made.
        # It is saved only between steps, since within a step it is half changed.
        for step in opened.enter_context(closing(learner.training_steps(game, on_warning))):
            if step.played >= step.total:
                opened.save(Training(theory, learner))
            else:
                opened.save_periodically(Training(theory, learner), _SAVE_SECONDS)
            on_step(step)
    return learner


def _load(method: str, folder: Path) -> Training:
    training = store.load(folder)
    if (own := training.learner.method) != method:
        raise RunError(f"{folder}: its player is {own}'s; resume it with zenith train {own}")
    return training
