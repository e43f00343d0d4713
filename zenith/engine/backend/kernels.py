"""Just-in-time compilation: when to replace the interpreter by a kernel of machine code."""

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
class _Usage:
    states: int = 0
    steps_taken: int = 0
    kernel: object = None


def kernel_for(listing: Listing, digest: bytes, path: str, states: int) -> object:
    """The kernel to run some more states with, or None for the interpreter."""
    usage = _usage(digest, path, chosen := mode())
    usage.states += max(states, _vm.GROUP)
    length = len(listing.code) * listing.width
    due = sum(
        usage.states >= threshold * (1 + length / _SHORT) for threshold in _THRESHOLDS[chosen]
    )
    if usage.kernel is None and due > usage.steps_taken:
        usage.steps_taken = due
        if length <= _LONGEST:
            target = TARGETS[path]
            source = kernel_source(listing, target)
            usage.kernel = libraries.load(source, target.flags, may_compile=due > 1)
    return usage.kernel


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
def _usage(digest: bytes, path: str, mode: str) -> _Usage:
    """A program's usage, by digest, since a worker is sent equal programs again and again."""
    return _Usage()
