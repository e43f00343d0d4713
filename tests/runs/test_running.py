import shutil

import numpy as np
import pytest

from tests.support import run, source, wthor_bytes
from zenith.errors import RunError
from zenith.othello.players import orfeo
from zenith.othello.records import transcript_lines
from zenith.play.games import play_alone, random_games
from zenith.runs import stored_run as store
from zenith.runs.kinds import RUN_FILE, THEORY_FILE
from zenith.runs.running import discover
from zenith.theory.source import Source


def stored(folder):
    return (folder / RUN_FILE).read_bytes()


@pytest.fixture
def copied(paper_run, tmp_path):
    return shutil.copytree(paper_run, tmp_path / "copy")


@pytest.mark.long
def test_an_interrupted_run_resumes_to_the_same_result_whatever_the_jobs(default_run, tmp_path):
    def interrupt(step, done, total):
        if (step, done) == ("selecting", total - 1):
            raise KeyboardInterrupt

    whole = default_run
    with pytest.raises(KeyboardInterrupt):
        discover(source("othello"), tmp_path, vars(store.load(whole).settings), on_step=interrupt)
    assert store.load(tmp_path).checkpoint.cycles == store.load(whole).checkpoint.cycles[:-1]
    discover(source("othello"), tmp_path, {}, resume=True, jobs=2)
    assert stored(tmp_path) == stored(whole)


def test_another_seed_gives_another_run(paper_run, tmp_path):
    other = store.load(run(tmp_path / "run", preset="paper", cycles=1, seed=1))
    assert other.checkpoint.cycles[0] != store.load(paper_run).checkpoint.cycles[0]


def test_a_run_keeps_its_theory(paper_run):
    assert (paper_run / THEORY_FILE).read_text() == source("othello").text
    assert store.load(paper_run).theory.text == source("othello").text


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "theory.pl").write_text("mine")
    with pytest.raises(RunError, match="already has files"):
        run(tmp_path, cycles=1)
    assert (tmp_path / "theory.pl").read_text() == "mine"


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"instances": 500}, "--instances 3000"),
        ({"seed": 5}, "--seed 5"),
        ({"preset": "default"}, "--preset paper"),
        ({"budget": 9}, "--budget"),
    ],
)
def test_resuming_with_other_settings_is_refused(copied, asked, message):
    with pytest.raises(RunError, match=message):
        discover(source("othello"), copied, asked, resume=True)


def test_a_run_goes_on_with_its_own_copy_of_a_bundled_theory_that_has_changed(tmp_path):
    older, warnings = Source("tic_tac_toe.pl", source("tic_tac_toe").text + "older.\n"), []
    discover(older, tmp_path, {"cycles": 1, "instances": 100})
    run = discover(source("tic_tac_toe"), tmp_path, {}, resume=True, on_warning=warnings.append)
    assert run.theory == older
    assert "goes on with its own" in warnings[0]


def test_a_budget_that_no_feature_fits_leaves_nothing_behind(tmp_path):
    with pytest.raises(RunError, match=r"no feature fits a budget of 1: the cheapest costs \d+"):
        run(tmp_path / "run", preset="paper", budget=1)
    assert not list(tmp_path.iterdir())


@pytest.mark.long
def test_recorded_games_teach_the_choices_of_their_players(othello, tmp_path):
    rng = np.random.default_rng(0)
    starts = random_games(othello, 60, rng, plies=4)
    rest = play_alone(othello, starts.finals, orfeo(othello), rng)
    games = list(transcript_lines(othello, np.hstack([starts.transcripts(), rest.transcripts()])))
    path = tmp_path / "games.wtb"
    path.write_bytes(wthor_bytes(games))
    folder = run(tmp_path / "run", games=[str(path)], cycles=2)
    assert store.load(folder).checkpoint.cycles[-1].held_out_accuracy > 0.75
    path.write_bytes(wthor_bytes(games[1:]))
    with pytest.raises(RunError, match="other games"):
        discover(source("othello"), folder, {}, resume=True)
