"""Stored files whose checksum is true, but whose contents are not what was written."""

import json
import random
import re
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

from zenith.errors import RunError
from zenith.methods.mining import folder as mining
from zenith.methods.training import learner as training
from zenith.runs import stored_run
from zenith.runs.checksummed_json import _checksum

TESTS = Path(__file__).parents[1]
STORES = {"run.json": stored_run, "mining.json": mining, "player.json": training}
SAMPLES = {
    "linear": "runs/stored/1-linear/run.json",
    "tree": "runs/stored/1-tree/run.json",
    "default": "runs/stored/1-default/run.json",
    "tabled": "runs/stored/1-strong/run.json",
    "mining": "methods/mining/stored/1-half-done/mining.json",
    "mined": "methods/mining/stored/1-finished/mining.json",
    "greene": "methods/greene/stored/1-half-done/player.json",
    "hoyle": "methods/hoyle/stored/1-twelve-contests/player.json",
}
MUTATIONS = 150
DELETE, RENAME = object(), object()
VALUES = [None, True, -1, 0, 7, 2**70, 0.5, float("nan"), "", "x", "1 2", "AAAA", [], [[]], {}]
PYTHON = re.compile(r"Error|Exception|Expected|Invalid|`|\$|\[\.\.\.\]|NoneType|<class|too deep")


def contents_of(sample):
    data = json.loads((TESTS / SAMPLES[sample]).read_text())
    return {key: value for key, value in data.items() if key not in ("format", "checksum")}


def load(sample, contents, folder):
    name = Path(SAMPLES[sample]).name
    data = {"format": 1, "checksum": _checksum(contents), **contents}
    (folder / name).write_text(json.dumps(data))
    return STORES[name].load(folder)


def change(data, path, value):
    parent, key = reduce(getitem, path[:-1], data), path[-1]
    if value is RENAME and isinstance(parent, dict):
        parent[f"{key}f"] = parent.pop(key)
    elif value is RENAME:
        parent.append(parent[key])
    elif value is DELETE:
        del parent[key]
    else:
        parent[key] = value


def random_path(data, rng):
    key = rng.choice(list(data) if isinstance(data, dict) else range(len(data)))
    goes_on = isinstance(data[key], dict | list) and data[key] and rng.random() < 0.85
    return [key, *(random_path(data[key], rng) if goes_on else [])]


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_mutated_file_loads_or_is_refused_in_plain_words(sample, tmp_path):
    rng, text, refused = random.Random(sample), json.dumps(contents_of(sample)), []
    for _ in range(MUTATIONS):
        data = json.loads(text)
        path = ["learner", *random_path(data["learner"], rng)] if "learner" in data else None
        path = path if path and rng.random() < 0.9 else random_path(data, rng)
        change(data, path, rng.choice([*VALUES, *[DELETE, RENAME] * 3]))
        try:
            load(sample, data, tmp_path)
        except RunError as error:
            refused.append(str(error).partition(".json: the run is damaged: ")[2])
    assert len(refused) > MUTATIONS / 3
    assert [cause for cause in refused if not cause or PYTHON.search(cause)] == []


@pytest.mark.parametrize(
    ("sample", "place", "value", "message"),
    [
        ("linear", "features/3/cost", "1", "features[3].cost should be an integer"),
        ("linear", "features/3/cost", DELETE, "features[3].cost is missing"),
        ("linear", "theory", [], "theory should be an object"),
        ("linear", "settings/preset", "best", "settings.preset cannot be 'best'"),
        ("linear", "settings/seed", -1, "settings is invalid: --seed must be at least 0"),
        ("linear", "active/0", "g1", "active names 'g1', which is not among the features"),
        ("linear", "pool", {"f1": 1, "f2": "", "f3": 1}, "pool['f2'] should be an integer"),
        ("linear", "model/weights/0/0/0", DELETE, "model.weights should have the shape"),
        ("tree", "model/below/0", 0, "model.below[0] should be a later node"),
        ("tabled", "model/packed/0", "?", "model.packed[0] is not valid Base64"),
        ("tabled", "model/packed/0", "AAAA", "model is invalid: packed[0] cannot be decompressed"),
        ("tabled", "model/packed/0", "", "model.packed[0] should hold"),
        ("mining", "flow/pool/words", "AAAA", "flow.pool.words should hold whole rows"),
        ("mined", "findings/marks/patterns/f1", "", "findings.marks['patterns']['f1'] should be a"),
        ("greene", "method", "samuel", "method should be greene or hoyle"),
        ("greene", "learner/experience/wins", -1, "learner.experience.wins should be at least 0"),
        ("hoyle", "learner/lines/0", "z", "learner.lines[0] is not written in the expected form"),
    ],
)
def test_a_message_names_the_key_and_the_cause(sample, place, value, message, tmp_path):
    path = [int(key) if key.isdigit() else key for key in place.split("/")]
    change(data := contents_of(sample), path, value)
    with pytest.raises(RunError, match=re.escape(f".json: the run is damaged: {message}")):
        load(sample, data, tmp_path)


@pytest.mark.parametrize("name", STORES)
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1]", "the file should be an object"),
        ("null", "the file should be an object"),
        ("{}", "format is missing"),
        pytest.param("9" * 5000, "a value is too large or too deep", id="long"),
        pytest.param("[" * 100_000, "a value is too large or too deep", id="deep"),
    ],
)
def test_a_file_that_is_no_run_at_all_is_refused(name, text, message, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(RunError, match=f"{name}: the run is damaged: {message}$"):
        STORES[name].load(tmp_path)


@pytest.mark.parametrize(
    "path",
    sorted(path for name in STORES for path in TESTS.glob(f"release_1/stored/*/{name}")),
    ids=lambda path: path.parent.name,
)
def test_a_loaded_file_is_saved_as_the_same_bytes(path, tmp_path):
    store, data = STORES[path.name], json.loads(path.read_text())
    if data.get("method") == "hoyle":  # This player is older than two of the board's keys.
        data["learner"]["board"] |= {"coordinates": [], "extra_templates": []}
        data["checksum"] = _checksum({key: data[key] for key in ("theory", "method", "learner")})
    store.save(tmp_path, store.load(path.parent))
    assert (tmp_path / path.name).read_text() == json.dumps(data, indent=1) + "\n"
