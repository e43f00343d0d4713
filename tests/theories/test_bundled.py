"""One suite for every bundled theory. The engine's tests compare their moves with Prolog's."""

import numpy as np
import pytest

from tests.report.browser import assert_every_part_works, opened
from tests.support import THEORIES, assert_all_equal_prolog, game, played_states, run, source
from zenith.checking.check import checked_game
from zenith.checking.speed import left_to_prolog
from zenith.engine.states.notation import Notation
from zenith.logic.terms import skeleton, struct, variables
from zenith.play.perft import perft
from zenith.runs.stored_run import load
from zenith.theory.reference import Reference
from zenith.theory.source import bundled, find_source

PERFT = {
    "breakthrough": [22, 484, 11132, 256036],
    "connect_four": [7, 49, 343, 2401],
    "kalah": [6, 35, 185, 942, 4690, 23233, 114430],  # As OpenSpiel's mancala.
    "lose_tic_tac_toe": [9, 72, 504, 3024, 15120, 56160, 154944, 255168, 255168],
    "network_management": [19],  # Twelve detours, six blocks, and waiting.
    "nine_mens_morris": [24, 552, 12144, 255024],
    "othello": [4, 12, 56, 244],
    "qubic": [64, 64 * 63, 64 * 63 * 62],
    "tic_tac_toe": [9, 72, 504, 3024, 15120, 56160, 154944, 255168, 255168],
}
every_theory = pytest.mark.parametrize("name", bundled())


@every_theory
def test_has_no_fault_and_runs_wholly_in_c(name):
    assert not left_to_prolog(checked_game(source(name)))


@every_theory
def test_has_the_known_perft_values(name):
    assert [perft(game(name), depth) for depth, _ in enumerate(PERFT[name], 1)] == PERFT[name]


@every_theory
def test_the_playthrough_ends_as_written(name):
    moves, outcome, _, *picture = (
        (THEORIES / "playthroughs" / f"{name}.txt").read_text().splitlines()
    )
    compiled = game(name)
    state = compiled.initial
    for move in moves.split()[1:]:
        legal = {compiled.move_names[m].replace(" ", ""): m for m in compiled.moves(state).ids}
        state = compiled.play(state, np.array([legal[move]]))
    assert np.array_equal(state, Notation(compiled.layout).parse([" ".join(picture)]))
    assert not compiled.mobility(state).any()
    points = zip(compiled.theory.roles, compiled.outcomes(state)[0], strict=True)
    assert outcome == "outcome: " + ", ".join(f"{role} {n}" for role, n in points)


@every_theory
def test_the_preimage_of_each_fluent_holds(name):
    theory = game(name).theory

    def holding(goal, fluent, state):
        return set(theory.prolog.solve_in(goal, variables(fluent), [state])[0])

    for state in game(name).layout.unpack(played_states(name)[:6]):
        for move, after in list(Reference(theory).successors(state).items())[::3]:
            for fluent in map(skeleton, theory.rules.fluents):
                assert holding(struct("preimage", move, fluent), fluent, state) == holding(
                    fluent, fluent, after
                )


@pytest.mark.long
@pytest.mark.parametrize("name", sorted(bundled().keys() - {"othello"}))
def test_a_short_run_beats_random_equals_prolog_and_has_a_report(name, tmp_path):
    state = load(run(tmp_path / "run", name, cycles=2)).checkpoint
    features = [game(name).theory.feature(e.formula, e.variables) for e in state.features]
    assert_all_equal_prolog(name, features, played_states(name)[-8:])
    assert state.cycles[-1].wins > 2 * state.cycles[-1].losses
    if name == "network_management":
        assert "split-arith-calc" in {entry.transformation for entry in state.features}
    with opened(tmp_path / "run", tmp_path) as page:
        assert_every_part_works(page, state.function)


def test_qubic_has_76_lines():
    assert len(game("qubic").theory.answers(skeleton(("line", 4)))) == 2 * 76


def test_measuring_uses_starts_that_training_never_sees():
    network, rng = game("network_management"), np.random.default_rng(0)
    seen, unseen = (
        set(map(bytes, network.starts(5000, rng, unseen=flag))) for flag in (False, True)
    )
    assert len(unseen) > 500
    assert not seen & unseen


@pytest.mark.parametrize("spelling", ["tictactoe", "tic-tac-toe", "Tic Tac Toe"])
def test_a_bundled_name_may_be_spelt_loosely(spelling):
    assert find_source(spelling).label == "tic_tac_toe.pl"
