import re
import shutil
from collections import Counter
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from tests.support import (
    STORED,
    assert_all_equal_prolog,
    children,
    forms,
    game,
    played_states,
    run,
    scattered_boards,
    source,
)
from zenith.analysis.weights import feature_weights
from zenith.discovery.context import RunContext
from zenith.discovery.cycle import run_cycle
from zenith.discovery.generate.control import EXPENSIVE, quota_control
from zenith.discovery.generate.transformations import TRANSFORMATIONS, Kind
from zenith.discovery.train.learners import RegressionLearner
from zenith.engine.evaluator import Evaluator
from zenith.parallel.executor import SERIAL
from zenith.play.symmetry import find_symmetries
from zenith.runs.presets import config_for
from zenith.runs.running import discover
from zenith.runs.stored_run import load

BY_EVIDENCE = {
    "configuration-specialize",
    "conjoin",
    "conjoin-neighbor",
    "make-permanent",
    "reorder-terms",
    "usually-specialize",
    "variable-specialize",
}
"""The transformations whose children depend on the cycle's states or active features."""


@pytest.fixture(params=["default_run", "paper_run"])
def finished(request):
    return load(request.getfixturevalue(request.param))


def features(stored, name="othello"):
    return {
        e.name: game(name).theory.feature(e.formula, e.variables)
        for e in stored.checkpoint.features
    }


def test_the_generated_features_compile_and_equal_prolog(finished):
    states = np.vstack([played_states("othello")[-10:], scattered_boards()[2::5]])
    generated = features(finished).values()
    # Prolog takes a hundred times as long over a fixpoint.
    expensive = [each for each in generated if "permanent" in str(each)]
    assert_all_equal_prolog("othello", [f for f in generated if f not in expensive], states[::2])
    assert_all_equal_prolog("othello", expensive[::4], states[-2:])


def test_every_feature_descends_from_the_goal_as_its_record_says(finished):
    goal, *others = finished.checkpoint.features
    assert (goal.formula, goal.parent, goal.transformation) == ("win(black)", None, None)
    terms = features(finished)
    for entry in (e for e in others[::3] if e.transformation not in BY_EVIDENCE):
        siblings = children("othello", entry.transformation, terms[entry.parent])
        assert forms([terms[entry.name]]) <= forms(siblings)


def test_no_feature_is_generated_twice(finished):
    assert len(forms(features(finished).values())) == len(finished.checkpoint.features)


def test_self_play_foresees_unseen_games_and_beats_random(default_run):
    last = load(default_run).checkpoint.cycles[-1]
    assert last.held_out_accuracy > 0.58
    assert last.wins > 0.9 * (last.wins + last.draws + last.losses)


@pytest.mark.parametrize(("preset", "budget"), [("default", 280), ("paper", 1500)])
def test_the_active_set_keeps_to_the_budget(tmp_path, preset, budget):
    stored = load(run(tmp_path / "run", preset=preset, budget=budget, cycles=2))
    assert all(0 < cycle.cost <= budget for cycle in stored.checkpoint.cycles)
    evaluator, counted = (
        Evaluator(game("othello").layout),
        stored.checkpoint.function.counted(game("othello").theory),
    )
    shared = {}
    for each in counted:
        shared |= evaluator.footprint(each, None)
    compiled = sum(shared.values()) + 2 * (len(counted) - 1)  # Each weight is interpolated.
    inferences = sum(entry.cost for entry in stored.checkpoint.function.features)
    assert stored.checkpoint.cycles[-1].cost == (inferences if preset == "paper" else compiled)


def test_a_map_is_tied_by_the_symmetries_and_finds_the_corners(mapped_run):
    checkpoint = load(mapped_run).checkpoint
    corners = [["a1"], ["h1"], ["a8"], ["h8"]]
    mapped = [e for e in checkpoint.function.features if e.name in checkpoint.function.maps]
    (discs,) = (e.name for e in mapped if re.fullmatch(r"owns\(black, \w+\)", e.formula))
    regions = checkpoint.function.maps[discs].regions
    assert sorted(map(len, regions)) == [4] * 4 + [8] * 6
    assert regions[feature_weights(checkpoint.function, discs)[0, 2].argmax()] == corners


def test_the_paper_preset_has_one_weight_a_feature(paper_run):
    checkpoint = load(paper_run).checkpoint
    assert np.shape(checkpoint.function.model.weights) == (1, 1, len(checkpoint.function.names))
    assert not any(TRANSFORMATIONS[entry.transformation].extra for entry in checkpoint.features[1:])


def test_the_paper_preset_regresses_to_the_frame_case(paper_run):
    features = load(paper_run).checkpoint.features
    regressed = {entry.formula for entry in features if entry.transformation == "regress-formula"}
    assert "legal_move(black, Move), owns(black, Disc)" in regressed


def test_the_paper_preset_follows_the_three_control_rules(paper_run):
    stored = load(paper_run)
    costs = {entry.name: entry.cost for entry in stored.checkpoint.features}
    fired = Counter()
    for entry in stored.checkpoint.features[1:]:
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
    checkpoint = discover(source("othello"), folder, {"cycles": 3}, resume=True).checkpoint
    assert len(set(checkpoint.pool.values())) == len(checkpoint.function.names) + 20
    assert {(c.opponent, c.wins + c.draws + c.losses) for c in checkpoint.cycles} == {("orfeo", 10)}


def test_a_game_that_is_not_othello_is_learnt_from_its_rules(tmp_path):
    stored = load(run(tmp_path / "run", "heaps", cycles=2))
    counted = list(features(stored, "heaps").values())
    assert_all_equal_prolog("heaps", counted, played_states("heaps")[-12:])
    assert len(stored.checkpoint.function.model.weights) == 2
    assert stored.checkpoint.cycles[-1].wins > 110


@pytest.mark.long
def test_a_model_that_loses_to_the_last_does_not_replace_it(tmp_path):
    first = load(run(tmp_path, "connect_four", cycles=1))
    compiled, before = game("connect_four"), first.checkpoint
    config = config_for(compiled, first.settings, before, find_symmetries(compiled))

    class Contrary(RegressionLearner):
        def fit(self, values, instances):
            model = super().fit(values, instances)
            return replace(model, weights=np.negative(model.weights).tolist())

    def after(learner):
        context = RunContext(compiled, replace(config, learner=learner), before.role_swap)
        return run_cycle(context, before, 0)

    kept = after(Contrary(*config.learner))
    assert kept.function == before.function
    assert (kept.cycles[-1].retained, kept.cycles[-1].cost) == (True, before.cycles[0].cost)
    assert not after(config.learner).cycles[-1].retained


@pytest.mark.parametrize("workers", [3, 40])
def test_a_cycle_is_the_same_for_any_number_of_workers_and_leaves_its_input_alone(workers):
    compiled, stored = game("tic_tac_toe"), load(STORED / "1-default")
    before, settings = stored.checkpoint, replace(stored.settings, instances=500)
    config = config_for(compiled, settings, before, find_symmetries(compiled))
    config = replace(config, control=quota_control(30))
    many = SimpleNamespace(size=workers, map=SERIAL.map)
    alone, shared = (
        run_cycle(RunContext(compiled, config, before.role_swap, executor), before, 0)
        for executor in (SERIAL, many)
    )
    assert len(alone.features) >= len(before.features) + 30
    assert repr(alone) == repr(shared)
    assert repr(before) == repr(load(STORED / "1-default").checkpoint)


def test_three_roles_and_no_board_are_learnt_with_weights_for_each(tmp_path):
    checkpoint = load(run(tmp_path, "lamps", cycles=2)).checkpoint
    assert (len(checkpoint.function.model.weights), checkpoint.function.maps) == (3, {})
    assert checkpoint.cycles[-1].score > 0.5  # Random play gets a third.
