import json
import pickle
import pkgutil
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline

import zenith as api
from tests.support import AFTER_F5, START, STORED

INDEXED = "findall(X, blank(X), Xs), nth0(0, Xs, S)"
"""A formula that does not compile."""


@pytest.fixture(scope="module")
def theory():
    return api.load_theory("othello")


@pytest.fixture(scope="module")
def run(mapped_run):
    return api.load_run(mapped_run)


def test_every_public_name_is_documented_and_every_error_is_a_zenith_error():
    manual = (Path(__file__).parents[2] / "docs" / "python.md").read_text()
    assert all(f"`{name}" in manual and getattr(api, name).__doc__ for name in api.__all__)
    errors = [getattr(api, name) for name in api.__all__ if name.endswith("Error")]
    assert all(issubclass(error, api.ZenithError) for error in errors)


def test_the_package_has_a_version_a_typing_marker_and_a_main_module(zenith):
    printed = subprocess.check_output([sys.executable, "-m", "zenith", "--version"], text=True)
    assert printed == zenith("--version")[1] == f"zenith {api.__version__}\n"
    assert Path(api.__file__).with_name("py.typed").is_file()


def test_states_come_as_lines_arrays_or_a_file(theory, tmp_path):
    (tmp_path / "states").write_text(f"# two\n{START}\n{AFTER_F5}\n", "utf-16")
    both = [START, AFTER_F5]
    for states in (
        both,
        iter(both),
        np.array(both),
        np.array(both, object)[:, None],
        tmp_path / "states",
    ):
        assert theory.count("owns(black, S)", states, ["S"]).tolist() == [2, 4]
    assert theory.count("[S] owns(black, S)", AFTER_F5, engine="prolog").tolist() == [4]
    assert theory.count("final", []).shape == (0,)


def test_what_does_not_compile_is_counted_by_prolog(theory):
    with pytest.warns(UserWarning, match="counted in Prolog: cannot compile") as caught:
        assert theory.count(f"[S] {INDEXED}", START).tolist() == [1]
    assert caught[0].filename == __file__


def test_no_public_name_could_be_shadowed_by_a_subpackage():
    assert not {module.name for module in pkgutil.iter_modules(api.__path__)} & set(api.__all__)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda t: t.count("own(X)", START), api.FormulaError, "unknown predicate"),
        (lambda t: t.count("final", [START, "XO"]), api.InputError, "state 1: a state is 64"),
        (lambda t: t.count("final", [START, 5]), api.InputError, "state 1 is not one line"),
        (lambda t: t.count("final", f"{START};\n{START}"), api.InputError, "not one line"),
        (lambda t: t.count("final", "boards.obf"), api.InputError, "pass a pathlib.Path"),
        (lambda t: t.count(INDEXED, START, "S", engine="native"), api.CompileError, "."),
        (lambda t: t.count("final", START, engine="c"), api.InputError, "native or prolog"),
        (lambda t: t.play(["f5", "a1"]), api.InputError, "move 2"),
        (lambda t: api.load_theory("chess"), api.InputError, "no such file"),
        (lambda t: api.load_run("nowhere"), api.RunError, "not a run"),
        (lambda t: api.discover(t, "nowhere", preset="best"), api.InputError, "must be one of"),
        (lambda t: api.discover(t, "nowhere", cycles=2.5), api.InputError, "whole number"),
    ],
)
def test_a_mistake_raises_its_own_kind_of_error(theory, call, error, message):
    with pytest.raises(error, match=message):
        call(theory)


def test_discovery_reports_progress_and_makes_the_command_s_run(zenith):
    cycles, steps = [], []
    options = {"cycles": np.int64(1), "instances": 500, "on_step": lambda *step: steps.append(step)}
    found = api.discover("tic_tac_toe", "one", on_cycle=cycles.append, **options)
    zenith("run", "tic_tac_toe", "--out", "other", "--cycles", 1, "--instances", 500)
    assert Path("one/run.json").read_bytes() == Path("other/run.json").read_bytes()
    assert (found.cycles, steps[0]) == (cycles, ("playing", 0, 1))


def test_a_run_gives_what_the_commands_do(zenith, run, theory):
    scores = zenith("score", run.folder, "--states", "states.obf")[1].split()
    assert run.score([START, AFTER_F5]).tolist() == pytest.approx(list(map(float, scores)))
    counts = [theory.count(str(feature), AFTER_F5)[0] for feature in run.features]
    assert run.values(AFTER_F5).tolist() == [counts]
    explained = json.loads(zenith("explain", run.folder, "--moves", "f5", "--json")[1])["moves"]
    assert list(map(vars, run.explain(["f5"]))) == explained
    assert run.export("model.pl").read_text() == zenith("export", run.folder, "--to", "prolog")[1]
    with pytest.raises(api.InputError, match="already exists"):
        run.export("model.pl")


def test_a_run_is_printed_copied_and_written_out(tmp_path):
    run = pickle.loads(pickle.dumps(api.load_run(STORED / "1-default")))
    theory, names = pickle.loads(pickle.dumps(run.theory)), [each.name for each in run.features]
    assert repr(theory) == "<zenith.Theory tic_tac_toe.pl, for x, o>"
    assert repr(run).endswith(f"{len(names)} of {len(run.generated)} features active>")
    for text in (str(run), run.report(tmp_path / "page.html").read_text()):
        assert all(name in text for name in names)
    with pytest.raises(api.InputError, match="say whether it is to be c or prolog"):
        run.export(tmp_path / "model.txt")


def test_a_feature_knows_its_lineage_and_its_worth(run):
    goal, *_, last = run.features[0].derivation
    assert (goal, last) == (run["f1"], run.features[0])
    assert (goal.reading, repr(goal)) == (
        "Is 1 if black has won.",
        "<zenith.Feature f1: [] win(black)>",
    )
    assert last.worth > 0


def test_a_run_is_not_taken_for_a_sequence():
    with pytest.raises(TypeError, match="not iterable"):
        list(api.load_run(STORED / "1-default"))


def test_a_run_that_was_stopped_in_its_first_cycle_has_no_features(tmp_path):
    with pytest.raises(ZeroDivisionError):
        api.discover("tic_tac_toe", tmp_path, instances=100, on_step=lambda *_: 1 / 0)
    with pytest.raises(api.InputError, match="no feature f1: no cycle has finished"):
        api.load_run(tmp_path)["f1"]


def test_a_notebook_shows_markup_as_text(tmp_path):
    run = api.load_run(shutil.copytree(STORED / "1-default", tmp_path / "<i>"))
    assert "&lt;i&gt;" in run._repr_html_()
    feature = run.features[0]
    assert all(feature.name in shown._repr_html_() for shown in (run, feature))
    run._notes.readings[feature.name] = "<script>"
    assert all("&lt;script&gt;" in shown._repr_html_() for shown in (run, feature))


@pytest.mark.parametrize("as_path", [True, False])
def test_the_transformer_works_in_a_pipeline_and_under_clone(run, theory, as_path):
    states = theory.random_states(3)
    transformer = api.FeatureTransformer(run.folder if as_path else run, role="black")
    with pytest.raises(NotFittedError):
        transformer.transform(states)
    target = run.values(states, "black")[:, 0]
    pipeline = clone(make_pipeline(transformer, Ridge(1e-6))).fit(states, target)
    assert pipeline[:-1].get_feature_names_out().tolist() == [each.name for each in run.features]
    assert pickle.loads(pickle.dumps(pipeline)).score(states, target) > 0.999


def test_it_works_from_any_thread():
    theory = api.load_theory("tic_tac_toe")

    def count(row):
        return theory.count(f"[S] blank(S), {row} > 0", theory.play(), engine="prolog").item()

    with ThreadPoolExecutor(1) as other:
        assert [count(0), *other.map(count, [0, 1])] == [0, 0, 9]
