"""Mining patterns: the work of `zenith mine`."""

import os
from pathlib import Path
from typing import TypedDict, Unpack

from zenith import limits
from zenith.api.options import Conversions, Paths, StrPath, absolute, given, require_known, warn
from zenith.api.results import MiningResult
from zenith.api.theory import TheoryLike, source_of
from zenith.errors import Warn
from zenith.methods.mining import running
from zenith.parallel.interpreter import tuned_interpreter
from zenith.runs.settings import OnStep, ignore, require_within


class MiningOptions(TypedDict, total=False):
    """The settings of `zenith mine`. None stands for the default, or the resumed run's own."""

    games: Paths | None
    states: Paths | None
    test: StrPath | None
    self_play: int | None
    player: StrPath | None
    where: str | None
    exact: bool | None
    positions: int | None
    support: int | str | None
    gain: float | None
    purity: float | None
    cut_off: float | None
    screen: bool | None
    plain: bool | None
    set_size: int | None
    patterns: int | None
    seed: int | None


_CONVERSIONS: Conversions = {
    "games": absolute,
    "states": absolute,
    "test": lambda path: str(Path(path).absolute()),
    "player": os.fspath,
    "support": str,
}


@tuned_interpreter()
def mine(
    theory: TheoryLike,
    out: StrPath,
    *,
    jobs: int = 1,
    cluster: str | None = None,
    resume: bool = False,
    on_step: OnStep | None = None,
    on_warning: Warn | None = None,
    **options: Unpack[MiningOptions],
) -> MiningResult:
    """Mine patterns by LCM and select among them by CMIM, as `zenith mine` does.

    The options are the command's: games, states, test, self_play, player, where, exact, positions,
    support, gain, purity, cut_off, screen, plain, set_size, patterns and seed.
    """
    require_known("mine", options, MiningOptions)
    require_within("jobs", jobs, 1, limits.JOBS)
    findings = running.mine(
        source_of(theory),
        Path(out),
        given(options, **_CONVERSIONS),
        resume=resume,
        jobs=jobs,
        cluster=cluster,
        on_step=on_step or ignore,
        on_warning=on_warning or warn,
    )
    return MiningResult(Path(out), findings)
