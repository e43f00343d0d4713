import re
import shutil
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from tests.support import (
    assert_all_equal_prolog,
    children,
    forms,
    game,
    played_states,
    run,
    scattered_boards,
    source,
)
from zenith.discovery.columns import columns
from zenith.discovery.control import EXPENSIVE
from zenith.discovery.cycle import Discovery
from zenith.discovery.learners import RegressionLearner
from zenith.discovery.transformations import TRANSFORMATIONS, Kind
from zenith.engine.evaluator import Evaluator
from zenith.report.weights import weights
from zenith.runs.folder import load
from zenith.runs.presets import method_for
from zenith.runs.running import discover


@pytest.fixture(params=["default_run", "paper_run"])
def finished(request):
    return load(request.getfixturevalue(request.param))


def features(stored, name="othello"):
    return {
        e.name: game(name).theory.feature(e.formula, e.variables) for e in stored.state.features
    }


def test_the_generated_features_compile_and_equal_prolog(finished):
    states = np.vstack([played_states("othello")[-10:], scattered_boards()[2::5]])
    generated = features(finished).values()
    # Prolog takes a hundred times as long over a fixpoint.
    dear = [each for each in generated if "permanent" in str(each)]
    assert_all_equal_prolog("othello", [f for f in generated if f not in dear], states[::2])
    assert_all_equal_prolog("othello", dear[::4], states[-2:])


def test_every_feature_descends_from_the_goal_as_its_record_says(finished):
    goal, *others = finished.state.features
    assert (goal.formula, goal.parent, goal.transformation) == ("win(black)", None, None)
    terms = features(finished)
    for entry in (e for e in others[::3] if not TRANSFORMATIONS[e.transformation].by_evidence):
        siblings = children("othello", entry.transformation, terms[entry.parent])
        assert forms([terms[entry.name]]) <= forms(siblings)


def test_no_feature_is_generated_twice(finished):
    assert len(forms(features(finished).values())) == len(finished.state.features)


def test_self_play_foresees_unseen_games_and_beats_random(default_run):
    last = load(default_run).state.cycles[-1]
    assert last.held_out_accuracy > 0.58
    assert last.wins > 0.9 * (last.wins + last.draws + last.losses)


@pytest.mark.parametrize(("preset", "budget"), [("default", 280), ("paper", 1500)])
def test_the_active_set_keeps_to_the_budget(tmp_path, preset, budget):
    stored = load(run(tmp_path / "run", preset=preset, budget=budget, cycles=2))
    assert all(0 < cycle.cost <= budget for cycle in stored.state.cycles)
    evaluator, counted = (
        Evaluator(game("othello").layout),
        columns(game("othello").theory, stored.state),
    )
    shared = {}
    for each in counted:
        shared |= evaluator.footprint(each, None)
    compiled = sum(shared.values()) + 2 * (len(counted) - 1)  # Each weight is interpolated.
    inferences = sum(entry.cost for entry in stored.state.active_features())
    assert stored.state.cycles[-1].cost == (inferences if preset == "paper" else compiled)


def test_a_map_is_tied_by_the_symmetries_and_finds_the_corners(mapped_run):
    state = load(mapped_run).state
    corners = [["a1"], ["h1"], ["a8"], ["h8"]]
    mapped = [e for e in state.active_features() if e.name in state.maps]
    (discs,) = (e.name for e in mapped if re.fullmatch(r"owns\(black, \w+\)", e.formula))
    regions = state.maps[discs].regions
    assert sorted(map(len, regions)) == [4] * 4 + [8] * 6
    assert regions[weights(state, discs)[0, 2].argmax()] == corners


def test_the_paper_preset_has_one_weight_a_feature(paper_run):
    state = load(paper_run).state
    assert np.shape(state.model.weights) == (1, 1, len(state.active))
    assert not any(TRANSFORMATIONS[entry.transformation].extra for entry in state.features[1:])


def test_the_paper_preset_regresses_to_the_frame_case(paper_run):
    features = load(paper_run).state.features
    regressed = {entry.formula for entry in features if entry.transformation == "regress-formula"}
    assert "legal_move(black, Move), owns(black, Disc)" in regressed


def test_the_paper_preset_follows_the_three_control_rules(paper_run):
    stored = load(paper_run)
    costs = {entry.name: entry.cost for entry in stored.state.features}
    fired = Counter()
    for entry in stored.state.features[1:]:
        kind = TRANSFORMATIONS[entry.transformation].kind
        fired[kind] += 1
        if kind not in (Kind.DECOMPOSITION, Kind.UNFOLDING):
            is_expensive = costs[entry.parent] > EXPENSIVE * stored.settings.budget
            assert is_expensive == (kind != Kind.REGRESSION)
    assert set(fired) == set(Kind) - {Kind.COMBINATION, Kind.ORDERING}


@pytest.mark.long
def test_the_paper_preset_keeps_a_reserve_of_twenty_and_plays_ten_games(paper_run, tmp_path):
    # It takes three cycles to generate so many.
    folder = shutil.copytree(paper_run, tmp_path / "run")
    state = discover(source("othello"), folder, {"cycles": 3}, resume=True).state
    assert len(set(state.pool.values())) == len(state.active) + 20
    assert {(c.opponent, c.wins + c.draws + c.losses) for c in state.cycles} == {("orfeo", 10)}


def test_a_game_that_is_not_othello_is_learnt_from_its_rules(tmp_path):
    stored = load(run(tmp_path / "run", "heaps", cycles=2))
    counted = list(features(stored, "heaps").values())
    assert_all_equal_prolog("heaps", counted, played_states("heaps")[-12:])
    assert len(stored.state.model.weights) == 2
    assert stored.state.cycles[-1].wins > 110


@pytest.mark.long
def test_a_model_that_loses_to_the_last_does_not_replace_it(tmp_path):
    first = load(run(tmp_path, "connect_four", cycles=1))
    compiled, state = game("connect_four"), first.state
    method = method_for(compiled, first.settings, state, None)

    class Contrary(RegressionLearner):
        def fit(self, values, instances):
            model = super().fit(values, instances)
            return replace(model, weights=np.negative(model.weights).tolist())

    kept = state.active, state.maps, state.model
    cycle = Discovery(
        compiled, replace(method, learner=Contrary(*method.learner)), state, 0
    ).advance()
    assert (state.active, state.maps, state.model) == kept
    assert (cycle.retained, cycle.cost) == (True, state.cycles[0].cost)
    assert not Discovery(compiled, method, state, 0).advance().retained


def test_three_roles_and_no_board_are_learnt_with_weights_for_each(tmp_path):
    state = load(run(tmp_path, "lamps", cycles=2)).state
    assert (len(state.model.weights), state.maps) == (3, {})
    assert state.cycles[-1].score > 0.5  # Random play gets a third.
