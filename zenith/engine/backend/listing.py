"""A program's instructions, as plain data."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Instruction(NamedTuple):
    """An operation on register `a`, and on register `b` once that is shifted and masked.

    A unary operation takes `b`. For INPUT `b` is a slot of the state, and for REPEAT it is the
    instruction to go back to.
    """

    op: int
    to: int
    """A register, or an output column."""
    a: int = 0
    b: int = 0
    shift: int = 0
    mask: int = 0
    """The mask's index among the constants. Constant 0 has every bit set."""


@dataclass(frozen=True)
class Listing:
    """A program's instructions and constants, which the C printer and the interpreter read."""

    code: NDArray[np.int32]
    """A row for each `Instruction`."""
    constants: NDArray[np.uint64]
    registers: int
    width: int
    outputs: int
    """Machine words written for each state."""

    def instructions(self) -> list[Instruction]:
        return list(map(Instruction._make, self.code.tolist()))
