"""The strong preset."""

import json

import numpy as np
import pytest

from tests.support import played_states, run, source
from zenith.analysis.table_entries import entry_formula, extreme_entries
from zenith.discovery.select.costs import MOST_TABLES, Costs
from zenith.discovery.select.elimination import eliminate
from zenith.engine.evaluator import prolog_counter
from zenith.engine.states.symmetries import renamed
from zenith.learning.least_squares import Sweep
from zenith.play.match import play_match
from zenith.play.players import random_player
from zenith.play.symmetry import find_symmetries
from zenith.runs.running import discover
from zenith.runs.stored_run import load
from zenith.runs.trained import TrainedModel

QUICK = {"preset": "strong", "instances": 1500}


def test_tables_are_chosen_and_paid_for(strong_run):
    state = load(strong_run).checkpoint
    assert 0 < len(state.function.tables) == state.cycles[-1].tables <= MOST_TABLES
    dearest = max(entry.cost for entry in state.function.features)
    assert dearest + max(t.cost for t in state.function.tables) <= state.cycles[-1].cost <= 5000


def test_it_plays_well(strong_run):
    trained = TrainedModel(strong_run)
    players = trained.player(trained.game), random_player
    assert play_match(trained.game, players, 400, 0, np.random.default_rng(0)).score > 0.85


def test_turning_the_board_changes_no_table_s_entries(strong_run):
    trained, states = TrainedModel(strong_run), played_states("tic_tac_toe")
    layout, copies = trained.game.layout, slice(len(trained.columns) - 1, -1)
    expected = np.sort(trained.evaluate(states)[:, copies])
    for permutation in find_symmetries(trained.game).permutations:
        turned = layout.permuted(states, renamed(layout, permutation, {}))
        assert (np.sort(trained.evaluate(turned)[:, copies]) == expected).all()


def test_an_entry_s_formula_holds_only_where_that_entry_is_selected(strong_run):
    trained, state = TrainedModel(strong_run), load(strong_run).checkpoint
    states, table = played_states("tic_tac_toe", 80), state.function.tables[0]
    selected = trained.evaluate(states)[:, len(trained.columns) - 1].astype(int)
    visits, met = trained.model.tables[0][0, :, -2], 0
    for entry in extreme_entries(state.function, table, 100)[0]:
        feature = trained.game.theory.feature(entry_formula(state.function, table, entry))
        holds = prolog_counter(trained.game.layout, feature)(states) == 1
        assert visits[selected[holds]] / visits.sum() == pytest.approx(entry.share)
        met += holds.sum()
    assert met > 0


def test_a_tight_budget_holds_for_tables_too(tmp_path):
    state = load(run(tmp_path / "run", "tic_tac_toe", cycles=1, budget=90, **QUICK)).checkpoint
    assert state.function.tables
    assert state.cycles[-1].cost <= 90


def test_a_resumed_run_is_the_same_whatever_the_jobs(strong_run, tmp_path):
    folder = run(tmp_path / "run", "tic_tac_toe", cycles=1, **QUICK)
    discover(source("tic_tac_toe"), folder, {"cycles": 2}, resume=True, jobs=2)
    assert json.loads((folder / "run.json").read_text()) == json.loads(
        (strong_run / "run.json").read_text()
    )


def test_a_theory_without_a_board_learns_without_tables(tmp_path):
    folder = run(tmp_path / "run", "heaps", cycles=1, **QUICK)
    assert load(folder).checkpoint.function.tables == ()
    assert np.ptp(TrainedModel(folder).scorer("first")(played_states("heaps"))) > 0


def test_tables_and_formulas_compete_for_the_budget_but_not_for_places():
    def chosen(worths, prices, budget, tables):
        sweep = Sweep(np.eye(len(worths))[None], np.array([worths], float))
        footprints = [{i: price} for i, price in enumerate(prices)]
        costs = Costs(footprints, [3] * len(worths), budget, tables=tables, most_formulas=1)
        return sorted(eliminate(sweep, costs, length_penalty=0))

    assert chosen([5, 4, 1], [10, 10, 10], 100, tables=1) == [0, 2]
    assert chosen([5, 4, 9], [10, 10, 10], 10, tables=1) == [2]
    assert chosen([5, 4, 1], [10, 10, 10], 10, tables=1) == [0]
    assert chosen([1, *range(1, 21)], [1] * 21, 100, tables=20) == [0, *range(5, 21)]
