"""Making a run, for Python callers."""

import os
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from zenith import limits
from zenith.api.run import Run
from zenith.api.theory import Theory
from zenith.discovery.records import CycleReport
from zenith.gdl.loading import load_source
from zenith.methods.offering import offered
from zenith.parallel.interpreter import tuned_interpreter
from zenith.report.notes import keep_notes
from zenith.runs import running
from zenith.runs.settings import require_within

_Path = str | os.PathLike[str]


@tuned_interpreter()
def discover(
    theory: Theory | _Path,
    out: _Path,
    *,
    preset: str | None = None,
    seed: int | None = None,
    cycles: int | None = None,
    budget: int | None = None,
    instances: int | None = None,
    learner: str | None = None,
    games: _Path | Sequence[_Path] | None = None,
    features: _Path | Sequence[_Path] | None = None,
    jobs: int = 1,
    cluster: str | None = None,
    resume: bool = False,
    on_cycle: Callable[[CycleReport], object] | None = None,
    on_step: Callable[[str, int, int], object] | None = None,
) -> Run:
    """Do what `zenith run` does. A setting that is left out is the preset's, or the run's own.

    `on_cycle` is given each cycle once it is saved. `on_step` is given the name of each step as it
    begins, with the cycles done and in all. If either raises, the finished cycles can be resumed.
    """
    require_within("jobs", jobs, 1, limits.JOBS)
    given = {
        "preset": preset,
        "seed": seed,
        "cycles": cycles,
        "budget": budget,
        "instances": instances,
        "learner": learner,
        "games": [str(each.absolute()) for each in _paths(games)] or None,
    }
    finished = running.discover(
        theory._source if isinstance(theory, Theory) else load_source(os.fspath(theory)),
        Path(out),
        {name: value for name, value in given.items() if value is not None},
        resume=resume,
        jobs=jobs,
        cluster=cluster,
        on_step=on_step or (lambda *_: None),
        on_cycle=on_cycle or (lambda _: None),
        on_warning=_warn,
        features=partial(offered, _paths(features), _warn) if features else None,
        appraise=keep_notes,
    )
    return Run(Path(out), finished)


def _paths(given: _Path | Sequence[_Path] | None) -> list[Path]:
    return list(map(Path, [given] if isinstance(given, str | os.PathLike) else given or ()))


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)
