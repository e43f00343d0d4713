"""The public objects refuse changes, and read as ordinary lists and attributes do."""

import copy
import json
import operator
import pickle
from dataclasses import asdict

import pytest

import zenith as api
from tests.support import STORED

LISTS = {
    "features": lambda run: run.features,
    "generated": lambda run: run.generated,
    "cycles": lambda run: run.cycles,
    "derivation": lambda run: run.features[0].derivation,
    "roles": lambda run: run.theory.roles,
    "recorded games": lambda run: run.settings.games,
    "given features": lambda run: run.settings.features,
}
CHANGES = [
    *(operator.methodcaller(name) for name in ("pop", "clear", "sort", "reverse")),
    *(operator.methodcaller(name, []) for name in ("append", "extend", "remove")),
    operator.methodcaller("insert", 0, None),
    lambda items: operator.setitem(items, slice(None), []),
    lambda items: operator.delitem(items, slice(None)),
]


@pytest.fixture(scope="module")
def run():
    return api.load_run(STORED / "1-default")


@pytest.mark.parametrize("name", LISTS)
def test_a_list_refuses_every_change(run, name):
    items = LISTS[name](run)
    before = list(items)
    for change in CHANGES:
        with pytest.raises(TypeError, match="read-only"):
            change(items)
    assert operator.iadd(items, (1,)) == [*before, 1]
    assert operator.imul(items, 2) == before * 2
    assert items == before


@pytest.mark.parametrize("name", LISTS)
def test_a_list_reads_as_a_list_and_its_copies_can_be_changed(run, name):
    items = LISTS[name](run)
    plain = list(items)
    assert (isinstance(items, list), repr(items)) == (True, repr(plain))
    assert json.dumps(items, default=str) == json.dumps(plain, default=str)
    assert sorted(items, key=str) == sorted(plain, key=str)
    copies = [items[:], operator.add(items, []), operator.add([], items), items.copy()]
    copies += [copy.copy(items), copy.deepcopy(items), pickle.loads(pickle.dumps(items))]
    assert [(type(each), each) for each in copies] == [(list, plain)] * len(copies)


def test_no_attribute_can_be_set_deleted_or_added(run):
    for value in (run, run.theory, run.features[0], run.settings, run.cycles[0]):
        public = [name for name in dir(value) if not name.startswith("_")]
        for name in [*public, "misspelt"]:
            with pytest.raises(AttributeError, match="cannot"):
                setattr(value, name, None)
            with pytest.raises(AttributeError, match="cannot"):
                delattr(value, name)


def test_a_feature_and_its_weights_are_read_only_after_pickling_too(run):
    feature = run.features[0]
    for each in (feature, copy.deepcopy(feature), pickle.loads(pickle.dumps(feature))):
        assert (each, each.weights.tolist()) == (feature, feature.weights.tolist())
        with pytest.raises(ValueError, match="read-only"):
            each.weights[0] = 0
        with pytest.raises(AttributeError, match="cannot set 'active': a Feature is read-only"):
            each.active = False


def test_the_settings_are_still_the_stored_ones(run):
    stored = json.loads((run.folder / "run.json").read_text())["settings"]
    assert json.loads(json.dumps(asdict(run.settings))).items() >= stored.items()
