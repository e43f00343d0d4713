import json
import re
import shutil
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from tests.support import game, source
from zenith import limits
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.notation import Notation
from zenith.errors import RunError
from zenith.methods.mining import PATTERNS_FILE, folder, gathering, lcm
from zenith.methods.mining import cmim as stream
from zenith.methods.mining.gathering import gather
from zenith.methods.mining.running import mine
from zenith.methods.mining.settings import MiningSettings
from zenith.play.games import random_games
from zenith.runs.kinds import MINING_FILE

STORED = Path(__file__).with_name("stored")
SMALL = {"self_play": 600, "exact": True, "support": "25", "set_size": 8, "screen": False}
QUICK = "mine", "tic_tac_toe", "--out", "mined", "--self-play", 200, "--support", "10%"


@pytest.fixture(scope="module")
def short_tasks():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stream, "Miner", partial(lcm.Miner, work=2000))
        patch.setattr(stream, "_TASKS_A_STEP", 4)
        yield


@pytest.fixture(scope="module")
def mined(tmp_path_factory, short_tasks):
    mine(source("tic_tac_toe"), out := tmp_path_factory.mktemp("mined"), SMALL)
    return out


def test_the_formulas_and_weights_give_the_counts_and_the_accuracy_reported(mined):
    found, played = folder.load(mined).findings, game("tic_tac_toe")
    training, test, _ = gather(played, MiningSettings.of(**SMALL), lambda *_: None, pytest.fail)
    formulas = (mined / PATTERNS_FILE).read_text().splitlines()
    evaluate = Evaluator(played.layout).batch(list(map(played.theory.typed, formulas)))
    values = evaluate(training.states)
    assert values[training.won].sum(axis=0).tolist() == [each.won for each in found.patterns]
    assert values[~training.won].sum(axis=0).tolist() == [each.lost for each in found.patterns]
    sums = evaluate(test.states) @ [each.weight for each in found.patterns] + found.bias
    assert ((sums > 0) == test.won).mean() == found.marks["patterns"]["accuracy"]


def test_patterns_find_the_lines_that_base_features_cannot_express(tmp_path):
    played = game("tic_tac_toe")
    finals = random_games(played, 3000, np.random.default_rng(0)).finals
    lines = zip(map(Notation(played.layout).write, finals), played.outcomes(finals), strict=True)
    (tmp_path / "states").write_text("".join(f"{state} {x - o}\n" for state, (x, o) in lines))
    asked = {"states": [str(tmp_path / "states")], "support": "2%", "purity": 1}
    found = mine(source("tic_tac_toe"), tmp_path / "run", asked)
    drawn = {each.cells for each in found.patterns}
    assert {"XXX......", "X...X...X", ".O..O..O.", "..O.O.O.."} <= drawn
    assert found.marks["patterns"]["accuracy"] > found.marks["base_features"]["accuracy"] + 0.1


def test_it_resumes_to_the_same_result_whatever_the_jobs_and_holds_few_patterns(mined, tmp_path):
    pools = []

    def interrupt(step, done, total):
        if step == "patterns" and done > (pools[-1].closed + 500 if pools else 0):
            raise KeyboardInterrupt

    for attempt in range(4):
        with pytest.raises(KeyboardInterrupt):
            mine(source("tic_tac_toe"), tmp_path, SMALL, resume=attempt > 0, on_step=interrupt)
        pools.append(folder.load(tmp_path).flow)
    assert len(pools[-1].pool) < pools[-1].passed / 3
    mine(source("tic_tac_toe"), tmp_path, {}, resume=True, jobs=2)
    assert (tmp_path / MINING_FILE).read_bytes() == (mined / MINING_FILE).read_bytes()


def test_plain_selection_holds_all_the_patterns_up_to_a_limit(mined, tmp_path, monkeypatch):
    asked = SMALL | {"plain": True, "patterns": 3}
    plain, divided = mine(source("tic_tac_toe"), tmp_path / "a", asked), folder.load(mined).findings
    assert (plain.rounds, divided.rounds > 3, plain.passed) == (0, True, divided.closed)
    assert (len(plain.patterns), plain.patterns[0]) == (3, divided.patterns[0])
    monkeypatch.setattr(limits, "POOL_BYTES", 1000)
    with pytest.raises(RunError, match="raise --support, or leave out --plain"):
        mine(source("tic_tac_toe"), tmp_path / "b", asked)


def test_a_stored_run_goes_on_to_the_patterns_that_it_gave(tmp_path):
    """It was stored half done. Never make it again: add one for each new format."""
    copy = shutil.copytree(STORED / "1-half-done", tmp_path / "run")
    found = mine(folder.load(copy).theory, copy, {}, resume=True)
    expected = folder.load(STORED / "1-finished").findings
    assert (found.closed, found.marks) == (expected.closed, expected.marks)
    assert [p.formula for p in found.patterns] == [p.formula for p in expected.patterns]


def test_the_command_prints_each_pattern_as_a_formula_and_a_diagram(zenith):
    status, output, errors = zenith(*QUICK)
    patterns = json.loads(zenith("show", "mined", "--json")[1])["patterns"]
    assert (status, errors) == (0, "")
    pages = re.findall(r"^p\d+ .*\n  (.*)\n.*\n((?:  \d .*\n){3})", output, re.MULTILINE)
    drawn = [(formula, re.sub(r"[\d\s]", "", diagram)) for formula, diagram in pages]
    assert drawn == [(each["formula"], each["cells"]) for each in patterns] != []
    (formulas := Path("mined", PATTERNS_FILE)).unlink()
    assert zenith("show", "mined")[1] == zenith(*QUICK, "--resume")[1] == output
    assert formulas.read_text().splitlines() == [each["formula"] for each in patterns]
    assert "already holds a run" in zenith(*QUICK)[2]
    assert "started with --screen" in zenith(*QUICK, "--resume", "--no-screen")[2]


def test_it_says_so_if_nothing_is_selected_or_left_to_test_on(zenith):
    Path("states").write_text("X-------- O win\n-X------- O loss\n")
    options = "--states", "states", "--test", "states", "--support", 2
    status, output, errors = zenith("mine", "tic_tac_toe", "--out", "mined", *options)
    assert (status, "selected 0" in output, "no accuracy is given" in errors) == (0, True, True)
    assert "no frequent pattern says enough" in errors


def test_it_starts_again_if_self_play_gives_other_positions(tmp_path, monkeypatch):
    def interrupt(step, done, total):
        if step == "patterns":
            raise KeyboardInterrupt

    theory, asked, warnings = source("tic_tac_toe"), {"self_play": 200}, []
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        patch.setattr(gathering, "_EXPLORATION", 0.5)
        mine(theory, tmp_path / "run", asked, on_step=interrupt)
    resumed = mine(theory, tmp_path / "run", {}, resume=True, on_warning=warnings.append)
    assert any("mining starts again" in each for each in warnings)
    assert resumed == mine(theory, tmp_path / "fresh", asked)


def test_it_does_not_resume_on_other_positions(tmp_path):
    def interrupt(step, done, total):
        if step == "patterns":
            raise KeyboardInterrupt

    states = tmp_path / "states"
    states.write_text("X-------- O win\n-X------- O loss\n--X------ O win\n---X----- O loss\n")
    with pytest.raises(KeyboardInterrupt):
        mine(source("tic_tac_toe"), tmp_path / "run", {"states": [str(states)]}, on_step=interrupt)
    states.write_text(states.read_text() + "----X---- O win\n-----X--- O win\n")
    with pytest.raises(RunError, match="the positions differ"):
        mine(source("tic_tac_toe"), tmp_path / "run", {}, resume=True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--support", "0"], "--support must be a number of positions"),
        (["--support", "0.03"], "such as 3%"),
        (["--support", "101%"], "is more than the"),
        (["--cut-off", "0"], "--cut-off must be from 1e-06 to 1"),
        (["--purity", "nan"], "--purity must be from 0 to 1"),
        (["--set-size", "1"], "--set-size must be at least 2"),
        (["--self-play", "0"], "there are no games"),
        (["--where", "final"], "there is nothing to tell apart"),
        (["--where", "shell(ls)"], "unknown predicate shell/1"),
        (["--states", "absent"], "absent: cannot be read"),
    ],
)
def test_a_mistake_gets_a_message_and_leaves_no_folder(zenith, options, message):
    status, _, errors = zenith(*QUICK, *options)
    assert (status, message in errors, Path("mined").exists()) == (1, True, False), errors


def test_othello_needs_no_recorded_games(tmp_path):
    found = mine(source("othello"), tmp_path, {"self_play": 30, "support": "60%"})
    assert (found.base_features, found.positions > 1000) == (192, True)
