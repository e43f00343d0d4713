"""The optimiser changes a program's length, and nothing else."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.strategies import othello_features
from tests.support import feature, game, played_states, scattered_boards
from zenith.engine.backend.assembler import assemble
from zenith.engine.evaluator import Evaluator
from zenith.engine.ir.circuit import Circuit, Op, shifted
from zenith.errors import TooLargeError

NOT_FILE_A = 0xFEFEFEFEFEFEFEFE


def both_programs(circuit, roots):
    return [assemble(circuit, bitboards=roots, optimise=wanted) for wanted in (False, True)]


def assert_equal_on_noise(plain, optimised):
    a, b, c = np.random.default_rng(0).integers(2**64, size=(3, 100, 3 * plain.width), dtype="u8")
    inputs = np.vstack([a, a & b & c, a | b | c])
    assert np.array_equal(plain.run(inputs), optimised.run(inputs))


def ray(circuit, step, length, lanes):
    """A recursion along a direction, as the compiler unrolls it."""
    front, union = circuit.input(0), circuit.constant(0)
    for _ in range(length):
        front = circuit.both(circuit.mask(circuit.shift(front, step), lanes), circuit.input(1))
        union = circuit.either(union, front)
    return union


@st.composite
def circuits(draw):
    circuit = Circuit(draw(st.integers(1, 2)))
    nodes = list(map(circuit.input, range(3)))
    steps = st.sampled_from([1, -1, 8, -9, 63])
    masks = st.sampled_from([circuit.full, NOT_FILE_A, 2**70 - 256]) | st.integers(0, circuit.full)
    for _ in range(draw(st.integers(1, 25))):
        a, b = (draw(st.sampled_from(nodes[-6:] + nodes[:3])) for _ in range(2))
        op = draw(st.sampled_from([Op.OR, Op.AND, Op.SHIFT, Op.MASK, Op.AND_NOT, Op.ANY, None]))
        if op is None:
            nodes.append(ray(circuit, draw(steps), draw(st.integers(2, 7)), draw(masks)))
        else:
            immediates = {Op.SHIFT: steps, Op.MASK: masks, Op.ANY: st.just(0)}
            nodes.append(circuit.apply(op, a, draw(immediates.get(op, st.just(b)))))
    return circuit, nodes[-4:]


@given(circuits())
def test_any_circuit_keeps_its_outputs(case):
    assert_equal_on_noise(*both_programs(*case))


@given(st.lists(othello_features(), min_size=1, max_size=3))
def test_features_keep_their_values_when_optimised_together(features):
    evaluator = Evaluator(game("othello").layout)
    states = np.vstack([played_states("othello"), scattered_boards()])
    try:
        plain, optimised = (evaluator.program(features, optimise=each) for each in (False, True))
    except TooLargeError:
        assume(False)
    assert np.array_equal(plain.run(states), optimised.run(states))


@pytest.mark.parametrize("step", [1, -2, 7])
def test_a_ray_is_filled_by_doubling(step):
    circuit = Circuit(1)
    plain, optimised = both_programs(circuit, [ray(circuit, step, 8, circuit.full)])
    assert_equal_on_noise(plain, optimised)
    assert len(optimised.code) < len(plain.code)


def test_a_shift_is_factored_out_of_a_union():
    circuit = Circuit(1)
    a, b, c = (circuit.shift(circuit.input(slot), 3) for slot in range(3))
    plain, optimised = both_programs(circuit, [circuit.either(circuit.either(a, b), c)])
    assert_equal_on_noise(plain, optimised)
    assert sum(each.shift != 0 for each in optimised.instructions()) == 1


def test_a_mask_goes_if_nothing_reads_what_it_clears():
    circuit = Circuit(1)
    wide = circuit.without(circuit.mask(circuit.input(0), 0xFFFF), circuit.input(1))
    plain, optimised = both_programs(circuit, [circuit.mask(wide, shifted(0xF, 4))])
    assert_equal_on_noise(plain, optimised)
    assert 0xFFFF in plain.constants
    assert 0xFFFF not in optimised.constants


def test_work_is_shared_and_unused_work_is_dropped(othello):
    evaluator = Evaluator(othello.layout)
    moves = feature("othello", "legal_move(black, S)", "S")
    alone = len(evaluator.program([moves]).code)
    evaluator.compile(feature("othello", "legal_move(white, S)", "S"))
    together = evaluator.program([moves, feature("othello", "legal_move(black, T)", "T")])
    assert len(together.code) == alone + 1


def test_a_program_does_not_depend_on_what_was_compiled_before(othello):
    wanted = feature("othello", "legal_move(black, S), neighbor(S, _, T), blank(T)", "S")
    fresh, used = Evaluator(othello.layout), Evaluator(othello.layout)
    used.compile(feature("othello", "blank(T), neighbor(T, D, S), span(white, S, D, _)", "S"))
    assert fresh.footprint(wanted, None) == used.footprint(wanted, None)
