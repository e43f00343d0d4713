import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import both_values, feature, game, played_states
from zenith.engine.backend import _vm
from zenith.engine.backend.assembler import assemble
from zenith.engine.backend.kernels import MODE_VARIABLE
from zenith.engine.backend.listing import Instruction
from zenith.engine.backend.program import PATH_VARIABLE, Program
from zenith.engine.evaluator import Evaluator
from zenith.engine.ir.circuit import Circuit, Op, shifted
from zenith.errors import SetupError


@pytest.mark.parametrize("jit", ["never", "always"])
@pytest.mark.parametrize("path", ["avx512", "avx2", "portable"])
@pytest.mark.parametrize(
    ("name", "formula", "variables"),
    [
        ("othello", "legal_move(P, S), score(P, N), score(white, M), N * 2 - M > 9", "S"),
        ("bridges", "joined(P, X, Y), \\+ stone(_, 8, P)", "X Y"),
    ],
)
def test_every_instruction_set_equals_prolog(monkeypatch, path, jit, name, formula, variables):
    if path not in _vm.paths():
        pytest.skip(f"this processor has no {path}")
    case = game(name).layout, feature(name, formula, variables), played_states(name)
    monkeypatch.setenv(PATH_VARIABLE, path)
    monkeypatch.setenv(MODE_VARIABLE, jit)
    run, kernels = _vm.run, []
    monkeypatch.setattr(_vm, "run", lambda *given: kernels.append(given[-1]) or run(*given))
    native, prolog = both_values(*case)
    assert [kernel is not None for kernel in kernels] == [jit == "always"]
    assert native == prolog
    assert any(prolog)


def test_an_instruction_set_that_is_absent_is_refused(monkeypatch, othello):
    monkeypatch.setenv(PATH_VARIABLE, "mmx")
    with pytest.raises(SetupError, match="portable"):
        othello.moves(othello.initial)


@given(st.integers(0, 2**192 - 1), st.integers(-191, 191))
def test_shifts_carry_between_words(bits, distance):
    circuit = Circuit(3)
    program = assemble(circuit, bitboards=[circuit.shift(circuit.input(0), distance)])
    row = np.frombuffer(bits.to_bytes(24, "little"), np.uint64)[None]
    assert int.from_bytes(program.run(row).tobytes(), "little") == shifted(bits, distance) % 2**192


@pytest.mark.parametrize("count", [0, 1, 31, 32, 33, 255, 256, 257, 600])
def test_any_number_of_states_can_be_run(othello, count):
    assert othello.mobility(othello.initial.repeat(count, axis=0)).sum() == 4 * count


def test_jobs_do_not_change_the_values(othello):
    states, counted = (
        np.tile(played_states("othello"), (400, 1)),
        [feature("othello", "span(P, A, _, B), flips(_, A, C)", "P B C")],
    )
    alone, shared = (Evaluator(othello.layout, jobs).batch(counted)(states) for jobs in (1, 3))
    assert np.array_equal(alone, shared)


@pytest.mark.parametrize(
    "instruction",
    [
        Instruction(Op.INPUT, 0, b=1),
        Instruction(Op.AND, 2),
        Instruction(Op.OR, 0, b=-1),
        Instruction(Op.MOVE, 0, mask=1),
        Instruction(Op.MOVE, 0, shift=64),
        Instruction(Op.MOVE, 0, shift=-64),
        Instruction(Op.STORE, 1),
        Instruction(Op.REPEAT, 0, b=1),
        Instruction(Op.VARIABLE, 0),
        Instruction(Op.SHIFT, 0),
    ],
)
def test_an_instruction_that_leaves_its_memory_is_refused(instruction):
    program = Program(np.array([instruction], np.int32), np.zeros((1, 1), np.uint64), 2, 1, 1)
    with pytest.raises(ValueError, match="out of range"):
        program.run(np.zeros((1, 1), np.uint64))


@given(
    st.lists(
        st.tuples(st.sampled_from([op for op in Op if op != Op.REPEAT]), *[st.integers(-1, 3)] * 5),
        max_size=4,
    )
)
def test_no_program_writes_outside_its_output(code):
    outputs = np.full((5, 2), 7, np.uint64)
    arrays = np.array(code, np.int32), np.ones((2, 2), np.uint64), np.ones((3, 4), np.uint64)
    with contextlib.suppress(ValueError):
        _vm.run(*arrays, outputs[1:4], 3, 2, 3, 0)
    assert (outputs[[0, 4]] == 7).all()
