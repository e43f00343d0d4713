"""Pickles hold built-in types and a format number, and name only the restoring function."""

import pickle
import pickletools
import shutil

import pytest

import zenith as api
from tests.support import STORED
from zenith.api import pickling

KINDS = {
    "run": lambda run: run,
    "feature": lambda run: run.features[0],
    "theory": lambda run: run.theory,
    "transformer of a run": lambda run: api.FeatureTransformer(run).fit(),
    "transformer of a path": lambda run: api.FeatureTransformer(
        run.folder, role=run.theory.roles[0]
    ).fit(),
}


@pytest.mark.parametrize("name", ["1-default", "1-strong", "1-tree"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_pickle_names_no_class(kind, name):
    value = KINDS[kind](api.load_run(STORED / name))
    # Protocol 3 writes each global's module and name as one argument.
    pickled = pickle.dumps(value, 3)
    named = {name for op, name, _ in pickletools.genops(pickled) if op.name == "GLOBAL"}
    assert named == {"zenith.api.pickling restore"}
    assert repr(pickle.loads(pickled)) == repr(value)


def test_unpickled_objects_need_no_folder(tmp_path):
    run = api.load_run(shutil.copytree(STORED / "1-default", tmp_path / "run"))
    transformer, states = api.FeatureTransformer(run.folder).fit(), run.theory.random_states(2)
    pickled = pickle.dumps((run, run.features[0], transformer))
    shutil.rmtree(run.folder)
    copy, feature, restored = pickle.loads(pickled)
    assert feature is copy.features[0]
    assert (copy.settings, copy.cycles) == (run.settings, run.cycles)
    assert feature.reading == run.features[0].reading
    assert restored.get_params() == transformer.get_params()
    assert restored.transform(states).tolist() == transformer.transform(states).tolist()


def test_a_later_format_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(pickling, "FORMAT", 2)
        pickled = pickle.dumps(api.load_theory("tic_tac_toe"))
    with pytest.raises(api.RunError, match="has format 2, but this Zenith reads only 1"):
        pickle.loads(pickled)
