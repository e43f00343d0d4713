"""Runs that earlier releases stored. Never make them again: add one for each new format."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.support import squeezed
from zenith.engine.states.notation import Notation
from zenith.learning.models import value_function
from zenith.report.text.overview import overview
from zenith.runs.running import discover
from zenith.runs.stored_run import load
from zenith.runs.trained import TrainedModel

STORED = Path(__file__).with_name("stored")
every_run = pytest.mark.parametrize("name", sorted(path.name for path in STORED.iterdir()))


@every_run
def test_a_stored_run_rates_states_as_it_did(name):
    expected, trained = (
        json.loads((STORED / name / "ratings.json").read_text()),
        TrainedModel(STORED / name),
    )
    states = Notation(trained.game.layout).parse(list(expected))
    roles, siblings = np.arange(len(states)) % 2, np.zeros(len(states), int)
    ratings = value_function(trained.model, trained.evaluate, trained.perspective)(
        states, roles, siblings
    )
    assert ratings.tolist() == pytest.approx(list(expected.values()), abs=1e-5)


@every_run
@pytest.mark.long
def test_a_stored_run_shows_and_resumes(name, tmp_path):
    folder = shutil.copytree(STORED / name, tmp_path / name)
    before = load(folder)
    assert squeezed(before.checkpoint.function.features[0].formula) in squeezed(
        "".join(overview(before))
    )
    after = discover(before.theory, folder, {"cycles": before.settings.cycles + 1}, resume=True)
    assert after.checkpoint.cycles[:-1] == before.checkpoint.cycles
