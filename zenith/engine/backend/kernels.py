"""Deciding when a program has earned a kernel: machine code that takes the interpreter's place."""

import os
import shlex
from dataclasses import dataclass
from functools import lru_cache

from zenith.engine.backend import _vm, libraries
from zenith.engine.backend.kernel_source import TARGETS, kernel_source
from zenith.engine.backend.listing import Listing
from zenith.errors import SetupError

MODE_VARIABLE = "ZENITH_JIT"

# Each step is taken once it would have paid for itself. A step's time and the interpreter's both
# grow with the program's length, so the thresholds are numbers of states: when to look for a
# kernel in the cache, and when to compile one.
_THRESHOLDS = {"auto": (100_000, 3_000_000), "always": (0, 0), "never": (float("inf"),) * 2}
_SHORT = 400
"""A kernel of many more instructions overflows the processor's caches, and gains less."""
_LONGEST = 20_000
"""Words times instructions. Beyond this, a C compiler's time grows faster than the program."""


@dataclass
class _Record:
    states: int = 0
    steps_taken: int = 0
    kernel: object = None


def kernel_for(listing: Listing, digest: bytes, path: str, states: int) -> object:
    """The kernel to run some more states with, or None for the interpreter."""
    record = _record(digest, path, chosen := mode())
    record.states += max(states, _vm.GROUP)
    length = len(listing.code) * listing.width
    due = sum(
        record.states >= threshold * (1 + length / _SHORT) for threshold in _THRESHOLDS[chosen]
    )
    if record.kernel is None and due > record.steps_taken:
        record.steps_taken = due
        if length <= _LONGEST:
            target = TARGETS[path]
            source = kernel_source(listing, target)
            record.kernel = libraries.load(source, target.flags, may_compile=due > 1)
    return record.kernel


def mode() -> str:
    name = os.environ.get(MODE_VARIABLE) or "auto"
    if name not in _THRESHOLDS:
        raise SetupError(f"{MODE_VARIABLE} is {name}, but must be one of {', '.join(_THRESHOLDS)}")
    return name


def describe() -> str:
    if mode() == "never":
        return f"none, since {MODE_VARIABLE} is never"
    if not (command := libraries.compiler()):
        return "none: there is no C compiler, so the interpreter runs everything"
    folder = libraries.cache_folder()
    kept = f"kept in {folder}" if folder else "not kept, for want of a private folder"
    return f"compiled by {shlex.join(command)}, and {kept}"


@lru_cache(64)
def _record(digest: bytes, path: str, mode: str) -> _Record:
    """Equal programs share one, since a worker is sent the same program again and again."""
    return _Record()
