"""Discovering features: the work of `zenith run`."""

from pathlib import Path

from zenith import limits
from zenith.api.options import Paths, StrPath, absolute, given, listed, warn
from zenith.api.run import Run
from zenith.api.theory import TheoryLike, source_of
from zenith.errors import Warn
from zenith.methods.given_features import read_given_features
from zenith.parallel.interpreter import tuned_interpreter
from zenith.report.notes import save_notes
from zenith.runs.driver import RunFolder
from zenith.runs.running import STORE, Discovery, OnCycle
from zenith.runs.settings import OnStep, ignore, require_within
from zenith.runs.trained import TrainedModel


@tuned_interpreter()
def discover(
    theory: TheoryLike,
    out: StrPath,
    *,
    preset: str | None = None,
    seed: int | None = None,
    cycles: int | None = None,
    budget: int | None = None,
    instances: int | None = None,
    learner: str | None = None,
    games: Paths | None = None,
    features: Paths | None = None,
    jobs: int = 1,
    cluster: str | None = None,
    resume: bool = False,
    on_cycle: OnCycle | None = None,
    on_step: OnStep | None = None,
    on_warning: Warn | None = None,
) -> Run:
    """Discover features as `zenith run` does. An omitted setting is the preset's, or the run's own.

    `on_cycle` is given each cycle once it is saved. `on_step` is given the name of each step as it
    begins, with the cycles done and in all. If either raises, the finished cycles can be resumed.
    """
    require_within("jobs", jobs, 1, limits.JOBS)
    numbers = {"seed": seed, "cycles": cycles, "budget": budget, "instances": instances}
    asked = given({**numbers, "preset": preset, "learner": learner, "games": absolute(games)})
    on_step, on_warning = on_step or ignore, on_warning or warn
    with RunFolder(Path(out), STORE, on_warning) as folder:
        discovery = Discovery(source_of(theory), folder, asked, resume, on_warning)
        if paths := list(map(Path, listed(features))):
            discovery.give_features(read_given_features(paths, on_warning, discovery.game))
        evaluator = discovery.run_cycles(jobs, cluster, on_step, on_cycle or ignore)
        run = discovery.run
        on_step("appraising", run.settings.cycles, run.settings.cycles)
        save_notes(TrainedModel(folder.path, run, (discovery.game, evaluator)))
    return Run(folder.path, run)
