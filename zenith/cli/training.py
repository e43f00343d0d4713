"""What the commands under `zenith train` share."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from zenith.cli.common import print_lines, progress_bar, warn
from zenith.cli.long_work import resumable

if TYPE_CHECKING:
    from zenith.methods.training.learner import LearningPlayer, TrainingStep


def train_player(
    method: str, theory: str, out: Path, given: Mapping[str, Any], *, resume: bool, unit: str
) -> None:
    """Train with the options that are not None, and describe the player."""
    from zenith.gdl.loading import load_source
    from zenith.methods.training.running import train

    asked = {name: value for name, value in given.items() if value is not None}
    with resumable(out, "all but its last seconds are"), progress_bar(unit) as bar:

        def report(lesson: "TrainingStep") -> None:
            bar.update(unit, lesson.played, lesson.total)
            if lesson.news:
                print_lines([lesson.news])

        source = load_source(theory)
        learner = train(
            method, source, out, asked, resume=resume, on_lesson=report, on_warning=warn
        )
    print_lines(["", *learner.description(None)])


def show_trained(folder: Path, top: int | None, *, as_json: bool) -> None:
    from zenith.methods.training.folder import load

    learner: LearningPlayer = load(folder).learner
    summary = {"method": learner.method, **learner.summary(top)} if as_json else None
    print_lines([json.dumps(summary, indent=2)] if as_json else learner.description(top))
