"""Programs that are compiled to machine code, and the folder that keeps them."""

import numpy as np
import pytest

from tests.support import feature, played_states
from zenith.engine import cache
from zenith.engine.backend import _vm, kernels, libraries
from zenith.engine.backend.kernel_source import TARGETS, kernel_source
from zenith.engine.evaluator import Evaluator
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.rules.compiling import turn_program
from zenith.errors import SetupError


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.setenv(cache.FOLDER_VARIABLE, str(tmp_path))
    monkeypatch.setenv(kernels.MODE_VARIABLE, "always")
    monkeypatch.delenv("CC", raising=False)
    kernels._usage.cache_clear()
    return tmp_path / "kernels"


@pytest.fixture(scope="module")
def program(othello):
    return Evaluator(othello.layout).program([feature("othello", "owns(black, S)", "S")])


def kernel(program, states=1):
    """What a new process would run the program with."""
    kernels._usage.cache_clear()
    return kernels.kernel_for(program, b"", "portable", states)


def assert_counts_discs(program):
    kernels._usage.cache_clear()
    states = played_states("othello")
    assert np.array_equal(program.run(states)[:, 0], np.bitwise_count(states[:, 0]))


def test_a_kernel_is_kept_and_then_needs_no_compiler(program, folder, monkeypatch):
    assert kernel(program) is not None
    assert (len(list(folder.iterdir())), folder.stat().st_mode & 0o777) == (1, 0o700)
    monkeypatch.setenv("CC", "no-such-compiler")
    assert kernel(program) is not None


@pytest.mark.parametrize("compiler", ["no-such-compiler", "false", "true", "'unclosed"])
def test_without_a_working_compiler_the_interpreter_answers(program, folder, monkeypatch, compiler):
    monkeypatch.setenv("CC", compiler)
    assert_counts_discs(program)
    assert kernel(program) is None
    assert not list(folder.iterdir())


def test_a_kernel_is_compiled_only_once_the_work_repays_it(program, monkeypatch):
    monkeypatch.delenv(kernels.MODE_VARIABLE)
    assert kernel(program, 1_000_000) is None
    found = [kernels.kernel_for(program, b"", "portable", 1_000_000) for _ in range(3)]
    assert (found[0] is None, found[-1] is None) == (True, False)
    assert kernel(program, 1_000) is None
    assert kernel(program, 200_000) is not None


def test_kernels_can_be_turned_off(program, monkeypatch):
    monkeypatch.setenv(kernels.MODE_VARIABLE, "never")
    assert kernel(program, 10**12) is None
    monkeypatch.setenv(kernels.MODE_VARIABLE, "off")
    with pytest.raises(SetupError, match="auto, always, never"):
        kernel(program)


def test_a_damaged_kernel_is_compiled_again(program, folder):
    assert_counts_discs(program)
    kernels._usage.cache_clear()
    (library,) = folder.iterdir()
    whole = library.read_bytes()
    library.unlink()
    library.write_bytes(whole[: len(whole) // 2])
    assert_counts_discs(program)
    assert max(each.stat().st_size for each in folder.iterdir()) == len(whole)


def test_a_folder_that_others_can_write_is_not_used(program, folder, monkeypatch):
    kernel(program)
    folder.chmod(0o777)
    assert kernel(program) is not None
    monkeypatch.setenv("CC", "no-such-compiler")
    assert kernel(program) is None


def test_a_folder_that_cannot_be_made_is_no_obstacle(program, folder):
    folder.write_text("a file in the way")
    assert kernel(program) is not None


def test_the_folder_keeps_only_the_latest(program, othello, folder, monkeypatch):
    monkeypatch.setattr(libraries, "_MOST_KEPT", 1)
    kernel(program)
    (first,) = folder.iterdir()
    kernel(turn_program(Compiler(othello.layout)))
    (second,) = folder.iterdir()
    assert first != second


def test_a_kernel_is_refused_for_rows_of_another_shape(program):
    arrays = program.code, program.constants, np.zeros((1, 3), "u8"), np.zeros((1, 2), "u8")
    with pytest.raises(ValueError, match="out of range"):
        _vm.run(*arrays, program.registers, 1, 1, 0, False, kernel(program))


@pytest.mark.parametrize("path", ["avx512", "portable"])
def test_the_source_for_any_number_of_lanes_equals_the_interpreter(othello, monkeypatch, path):
    """Compiled without its flags, the source for AVX-512 runs on any processor."""
    monkeypatch.setenv(kernels.MODE_VARIABLE, "never")
    counted = feature("othello", "legal_move(black, S), score(white, N), N > 9", "S")
    program, states = Evaluator(othello.layout).program([counted]), played_states("othello")
    loaded = libraries.load(kernel_source(program, TARGETS[path]), (), may_compile=True)
    outputs = np.zeros((len(states), 1), np.uint64)
    arrays = program.code, program.constants, states, outputs
    _vm.run(*arrays, program.registers, 1, len(states), 0, False, loaded)
    assert loaded is not None
    assert np.array_equal(outputs, program.run(states))
