"""Running a compiled program in C, on the fastest instruction set that the processor has."""

import hashlib
import os
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Bitboards
from zenith.engine.backend import _vm
from zenith.engine.backend.kernels import kernel_for
from zenith.engine.backend.listing import Listing
from zenith.engine.ir.circuit import Op
from zenith.errors import SetupError
from zenith.parallel.threads import in_threads

_WORTH_A_THREAD = 10_000
"""The fewest states for which another thread is started."""
PATH_VARIABLE = "ZENITH_SIMD"
PATHS = _vm.paths()
"""The instruction sets that this processor has, the fastest first."""


@dataclass(frozen=True)
class Program(Listing):
    def run(self, inputs: Bitboards, jobs: int = 1) -> Bitboards:
        """A row of output for each row of input. C releases the GIL, so jobs are threads."""
        outputs = np.empty((len(inputs), self.outputs), np.uint64)
        self._fill(outputs, inputs, jobs)
        return outputs

    def counts(self, inputs: Bitboards, jobs: int = 1) -> NDArray[np.float32]:
        """Like `run`, but as floats, for a program whose outputs are all integers of 32 bits."""
        outputs = np.empty((len(inputs), self.outputs), np.float32)
        self._fill(outputs, inputs, jobs)
        return outputs

    def relaxed(self) -> "Program":
        """The program with every negation and comparison taken to succeed.

        For any input, the relaxed program sets each bit that some subset of the input would set.
        """
        code = self.code.copy()
        op, _, a, b, shift, mask = code.T
        for strict, lenient in (((Op.AND_NOT,), Op.MOVE), ((Op.LESS, Op.EQUAL), Op.EQUAL)):
            steps = np.isin(op, strict)
            op[steps], b[steps], shift[steps], mask[steps] = lenient, a[steps], 0, 0
        return replace(self, code=code)

    @cached_property
    def _digest(self) -> bytes:
        shape = np.array([*self.code.shape, self.width, self.outputs])
        return hashlib.sha256(b"".join(map(bytes, (shape, self.code, self.constants)))).digest()

    def _fill(self, outputs: Bitboards | NDArray[np.float32], inputs: Bitboards, jobs: int) -> None:
        path, as_floats = chosen_path(), outputs.dtype == np.float32
        kernel = kernel_for(self, self._digest, path, len(inputs))

        def fill(first: int) -> None:
            given = np.ascontiguousarray(inputs[first : first + step])
            arrays = self.code, self.constants, given, outputs[first : first + step]
            sizes = self.registers, self.width, len(given)
            _vm.run(*arrays, *sizes, PATHS.index(path), as_floats, kernel)

        step = max(-(-len(inputs) // jobs), _WORTH_A_THREAD)
        in_threads(fill, range(0, len(inputs), step), jobs)


def chosen_path() -> str:
    """The fastest instruction set, unless the environment names another."""
    name = os.environ.get(PATH_VARIABLE) or PATHS[0]
    if name not in PATHS:
        raise SetupError(f"{PATH_VARIABLE} is {name}, but this processor has {', '.join(PATHS)}")
    return name


def describe() -> str:
    return f"{chosen_path()} (this processor has {', '.join(PATHS)})"
