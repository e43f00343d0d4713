"""Training a player by Greene's method or by Hoyle's: the work of `zenith train`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal, TypedDict, Unpack

from zenith.api.options import (
    Conversions,
    GreeneTeacher,
    Paths,
    Start,
    StrPath,
    absolute,
    given,
    listed,
    require_known,
    warn,
)
from zenith.api.results import TrainedPlayer
from zenith.api.theory import TheoryLike, source_of
from zenith.errors import InputError, Warn
from zenith.methods.training import running
from zenith.methods.training.learner import TrainingStep
from zenith.parallel.interpreter import tuned_interpreter
from zenith.runs.settings import OnStep, ignore, require_choice


class GreeneOptions(TypedDict, total=False):
    """The settings of `zenith train greene`. None stands for the default, or the run's own."""

    games: int | None
    burst: int | None
    teacher: str | None
    start: str | None
    records: Paths | None
    lookahead: int | None
    corner_front_end: bool | None
    seed: int | None


class HoyleOptions(TypedDict, total=False):
    """The settings of `zenith train hoyle`. None stands for the default, or the run's own."""

    contests: int | None
    expert: Paths | None
    patterns: bool | None
    min_weight: float | None
    seed: int | None


class TrainingOptions(GreeneOptions, HoyleOptions):
    """The settings of either method."""


_METHODS = {"greene": (GreeneOptions, "games"), "hoyle": (HoyleOptions, "contests")}
"""Each method's options, and its unit of progress."""
_CONVERSIONS: Conversions = {
    "teacher": partial(require_choice, "teacher", GreeneTeacher),
    "start": partial(require_choice, "start", Start),
    "records": absolute,
    "expert": lambda players: listed(players) or None,
}


@tuned_interpreter()
def train(
    method: Literal["greene", "hoyle"],
    theory: TheoryLike,
    out: StrPath,
    *,
    resume: bool = False,
    on_step: OnStep | None = None,
    on_report: Callable[[str], object] | None = None,
    on_warning: Warn | None = None,
    **options: Unpack[TrainingOptions],
) -> TrainedPlayer:
    """Train a player as `zenith train` does. `on_report` is given each line of progress.

    Greene, for Othello, takes games, burst, teacher, start, records, lookahead, corner_front_end
    and seed. Hoyle takes contests, expert, patterns, min_weight and seed.
    """
    if method not in _METHODS:
        raise InputError(f"the method must be one of {', '.join(_METHODS)}, not {method!r}")
    known, unit = _METHODS[method]
    require_known("train", options, known)

    def report(step: TrainingStep) -> None:
        (on_step or ignore)(unit, step.played, step.total)
        if step.news and on_report:
            on_report(step.news)

    source, asked, tell = source_of(theory), given(options, **_CONVERSIONS), on_warning or warn
    if method == "greene" and source.text != source_of("othello").text:
        raise InputError(f"Greene's method needs the bundled Othello theory, not {source.label}")
    learner = running.train(
        method, source, Path(out), asked, resume=resume, on_step=report, on_warning=tell
    )
    return TrainedPlayer(Path(out), learner)
